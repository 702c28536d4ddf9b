import { statSync } from 'node:fs';
import { join } from 'node:path';
import {
  type AnyType,
  CodecError,
  didYouMean,
  fromJson,
  isJsonObject,
  struct,
  type Type,
  withPath,
} from '@iroha-ts/codec';
import { SORACLOUD_SCHEMA_VERSION } from '@iroha-ts/model';
import { parseManifestText } from '@iroha-ts/soracloud';
import { readInputFile } from '../../terminal/input-file.js';
import { type Findings, OFFLINE } from './findings.js';

function firstFault(type: AnyType, json: unknown): CodecError[] {
  try {
    fromJson(type, json, OFFLINE);
    return [];
  } catch (error) {
    if (error instanceof CodecError) return [error];
    throw error;
  }
}

const under = (segment: string | number, faults: CodecError[]): CodecError[] =>
  faults.map((fault) => withPath(fault, segment) as CodecError);

/** A decoder stops at the first fault. This asks it about each member, and so finds them all. */
function faultsOf(type: AnyType, json: unknown): CodecError[] {
  const own = firstFault(type, json);
  const inner = own.length > 0 ? faultsWithin(type, json) : [];
  return inner.length > 0 ? inner : own;
}

function faultsWithin({ shape }: AnyType, json: unknown): CodecError[] {
  if (shape.kind === 'vec' && Array.isArray(json) && json.length <= shape.max) {
    return json.flatMap((item, index) => under(index, faultsOf(shape.element, item)));
  }
  if (shape.kind === 'map' && isJsonObject(json)) {
    return Object.entries(json).flatMap(([key, value]) =>
      under(key, [...firstFault(shape.key, key), ...faultsOf(shape.value, value)]),
    );
  }
  if (shape.kind === 'struct' && isJsonObject(json)) {
    const names = shape.fields.map(({ name }) => name);
    const unknown = (key: string): CodecError[] =>
      under(key, [new CodecError('invalid_value', `unknown field${didYouMean(key, names)}`)]);
    return [
      ...Object.keys(json).flatMap((key) => (names.includes(key) ? [] : unknown(key))),
      ...shape.fields.flatMap(({ name, type }) =>
        Object.hasOwn(json, name)
          ? under(name, faultsOf(type, json[name]))
          : firstFault(struct({ [name]: type }), {}),
      ),
    ];
  }
  if (shape.kind === 'set') return faultsWithin(shape.list, json);
  return shape.kind !== 'json' && 'inner' in shape ? faultsWithin(shape.inner, json) : [];
}

/** Another version may have other fields, so they are not judged. */
function versionFault(json: unknown): CodecError[] | undefined {
  const version = isJsonObject(json) ? json.schema_version : undefined;
  if (typeof version !== 'number' || version === SORACLOUD_SCHEMA_VERSION) return undefined;
  const reason = `this release reads version ${SORACLOUD_SCHEMA_VERSION}, not ${version}`;
  return under('schema_version', [new CodecError('unsupported', reason)]);
}

/** Undefined if the file cannot be read as that type, and then each bad field is a problem. */
export async function readManifestFile<T>(
  findings: Findings,
  type: Type<T>,
  file: string,
  namedAt = { file, field: '' },
): Promise<T | undefined> {
  const bytes = await findings.attempt(namedAt, () => readInputFile(file));
  if (bytes === undefined) return undefined;
  const json = await findings.attempt({ file, field: '' }, () => parseManifestText(bytes));
  if (json === undefined) return undefined;
  const faults = versionFault(json) ?? faultsOf(type, json);
  for (const { path, reason } of faults) findings.problem({ file, field: path }, reason);
  return faults.length === 0 ? fromJson(type, json, OFFLINE) : undefined;
}

/** A folder stands for the app manifest in it. */
export function manifestFileOf(path: string): string {
  try {
    return statSync(path).isDirectory() ? join(path, 'app_manifest.json') : path;
  } catch {
    return path;
  }
}
