import { CodecError, quote } from '@iroha-ts/codec';
import {
  type ContainerManifest,
  type ServiceManifest,
  SORACLOUD_SCHEMA_VERSION,
} from '@iroha-ts/model';

export interface ManifestPair {
  readonly container: ContainerManifest;
  readonly service: ServiceManifest;
}

export interface Finding {
  /** Such as `service.lease_volumes[0].mount_path`. It starts with `container.` or `service.`. */
  readonly path: string;
  readonly message: string;
  /** The value is sound, and asks for something that this release does not do. */
  readonly isUnsupported: boolean;
}

export function errorOf({ path, message, isUnsupported }: Finding): CodecError {
  const error = new CodecError(isUnsupported ? 'unsupported' : 'invalid_value', message);
  error.path = path;
  error.message = `${path}: ${message}`;
  return error;
}

/** Collects all that is wrong, so that one run can report it. */
export class Findings {
  readonly all: Finding[] = [];

  add(path: string, message: string | undefined): void {
    if (message !== undefined) this.all.push({ path, message, isUnsupported: false });
  }

  refuse(path: string, feature: string): void {
    const message = `this release does not support ${feature}`;
    this.all.push({ path, message, isUnsupported: true });
  }

  version(path: string, version: number): void {
    if (version !== SORACLOUD_SCHEMA_VERSION) this.refuse(path, `schema version ${version}`);
  }

  range(path: string, value: number, min: number, max: number): void {
    if (value < min || value > max) this.add(path, `must be from ${min} to ${max}, not ${value}`);
  }

  /** Null stands for an element that has no such value. */
  distinct(pathAt: (at: number) => string, values: readonly (string | null)[]): void {
    values.forEach((value, at) => {
      if (value === null || values.indexOf(value) === at) return;
      this.add(pathAt(at), `${quote(value)} is given twice`);
    });
  }
}
