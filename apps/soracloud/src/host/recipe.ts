// How a revision, with its service's config and secrets, becomes a process.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { encodeUtf8 } from '@iroha-ts/codec';
import { type Json, type RevisionSpec, valueOfJson } from '@iroha-ts/model';
import { leaseVolumeVariables } from '@iroha-ts/soracloud';
import {
  BUNDLE_DIR,
  FILES_DIR,
  LEASE_DIR,
  type ReplicaFile,
  type ReplicaSpec,
  type VolumeSpec,
} from '../driver.js';

export interface Bindings {
  readonly configs: ReadonlyMap<string, Json>;
  readonly secrets: ReadonlyMap<string, Uint8Array>;
}

export interface Recipe {
  readonly spec: Omit<ReplicaSpec, 'id' | 'bundle' | 'output'>;
  readonly bundleDigest: string;
  /** As the replica sees it. */
  readonly entrypoint: string;
  readonly healthPath: string | null;
  /** The `Host` of a health check. */
  readonly hostName: string;
  readonly startGraceMs: number;
  /** How long a candidate must stay healthy, and how often it may fail to. */
  readonly trial: { readonly windowMs: number; readonly failures: number };
  /** Changes with the config and the secrets, which are all that can change in a run. */
  readonly fingerprint: string;
}

const DEFAULT_PORT = 8080;

function variableOf(value: Json | undefined): string {
  const parsed = value === undefined ? '' : valueOfJson(value);
  return typeof parsed === 'string' && !parsed.includes('\0') ? parsed : (value ?? '');
}

function filesOf({ container }: RevisionSpec, { configs, secrets }: Bindings): ReplicaFile[] {
  const exported = container.config_exports.filter(({ target }) => target.kind === 'File');
  return [
    ...[...configs].map(([name, value]) => ({
      path: `config/${name}`,
      content: encodeUtf8(value),
    })),
    ...[...secrets].map(([name, content]) => ({ path: `secrets/${name}`, content })),
    ...exported.map(({ config_name, target }) => ({
      path: `exports/${target.value}`,
      content: encodeUtf8(configs.get(config_name) ?? ''),
    })),
  ];
}

function environmentOf(
  { container, service }: RevisionSpec,
  { configs }: Bindings,
  port: number,
): Record<string, string> {
  const exported = container.config_exports
    .filter(({ target }) => target.kind === 'Env')
    .map(
      ({ config_name, target }) => [target.value, variableOf(configs.get(config_name))] as const,
    );
  const volumes = service.lease_volumes.flatMap(({ volume_name, mount_path }) => {
    const { dir, mountPath } = leaseVolumeVariables(volume_name);
    return [[dir, `${LEASE_DIR}/${volume_name}`] as const, [mountPath, mount_path] as const];
  });
  return {
    HOME: '/tmp',
    TMPDIR: '/tmp',
    ...Object.fromEntries([...container.env, ...exported, ...volumes]),
    PORT: String(port),
    SORACLOUD_SERVICE_NAME: service.service_name,
    SORACLOUD_SERVICE_VERSION: service.service_version,
    SORACLOUD_CONFIG_DIR: `${FILES_DIR}/config`,
    SORACLOUD_SECRETS_DIR: `${FILES_DIR}/secrets`,
    SORACLOUD_EXPORTS_DIR: `${FILES_DIR}/exports`,
  };
}

function volumesOf({ service }: RevisionSpec): VolumeSpec[] {
  return service.lease_volumes.map((volume) => ({
    name: volume.volume_name,
    isRoot: volume.kind === 'PersistentRootLeaseVolume',
    mountPath: volume.mount_path,
    storageClass: volume.storage_class,
    maxBytes: volume.max_total_bytes,
  }));
}

function fingerprintOf(files: readonly ReplicaFile[]): string {
  const hash = createHash('sha256');
  for (const { path, content } of files) hash.update(`${path} ${content.length} `).update(content);
  return hash.digest('hex');
}

export function recipeOf(revision: RevisionSpec, lease: string, bindings: Bindings): Recipe {
  const { container, service } = revision;
  const { resources, lifecycle } = container;
  const port = service.route?.service_port ?? DEFAULT_PORT;
  const entrypoint = posix.resolve(BUNDLE_DIR, container.entrypoint);
  const files = filesOf(revision, bindings);
  return {
    spec: {
      service: service.service_name,
      lease,
      version: service.service_version,
      command: [...(/\.[cm]?js$/.test(entrypoint) ? ['node'] : []), entrypoint, ...container.args],
      env: environmentOf(revision, bindings, port),
      files,
      port,
      volumes: volumesOf(revision),
      limits: {
        cpuMillis: resources.cpu_millis,
        memoryBytes: resources.memory_bytes,
        scratchBytes: resources.ephemeral_storage_bytes,
        openFiles: resources.max_open_files,
        tasks: resources.max_tasks,
      },
      stopGraceMs: 1000 * lifecycle.stop_grace_secs,
    },
    bundleDigest: container.bundle_hash ?? '',
    entrypoint,
    healthPath: lifecycle.healthcheck_path,
    hostName: service.route?.host ?? 'localhost',
    startGraceMs: 1000 * lifecycle.start_grace_secs,
    trial: {
      windowMs: 1000 * service.rollout.health_window_secs,
      failures: service.rollout.automatic_rollback_failures,
    },
    fingerprint: fingerprintOf(files),
  };
}
