// Readers of files that people write. They check shapes; `manifestProblems` has the rules.
import {
  checkLimit,
  CodecError,
  fromJson,
  isJsonObject,
  type JsonValue,
  parseJsonFile,
  type Type,
  utf8Length,
  withPath,
} from '@iroha-ts/codec';
import {
  ContainerManifest,
  DEFAULT_CHAIN_DISCRIMINANT,
  type Json,
  jsonOf,
  MAX_BINDING_BYTES,
  SecretEnvelope,
  ServiceManifest,
  SORACLOUD_SCHEMA_VERSION,
} from '@iroha-ts/model';
import { AppManifest } from './app-manifest.js';

export const MAX_MANIFEST_FILE_BYTES = 1024 * 1024;
/** No manifest has an account address. */
const CONTEXT = { chainDiscriminant: DEFAULT_CHAIN_DISCRIMINANT };

type Content = Uint8Array | string;

export function parseManifestText(content: Content): JsonValue {
  checkLimit(content.length, MAX_MANIFEST_FILE_BYTES, 'bytes');
  return parseJsonFile(content);
}

export function readContainerManifest(content: Content): ContainerManifest {
  return readVersioned(ContainerManifest, parseManifestText(content));
}

export function readServiceManifest(content: Content): ServiceManifest {
  return readVersioned(ServiceManifest, parseManifestText(content));
}

export function readAppManifest(content: Content): AppManifest {
  return readVersioned(AppManifest, parseManifestText(content));
}

export function readConfigValue(content: Content): Json {
  const value = jsonOf(parseManifestText(content));
  checkLimit(utf8Length(value), MAX_BINDING_BYTES, 'bytes');
  return value;
}

/** Undefined if the file is no envelope. Such a file may be a plaintext, so no error quotes it. */
export function readSecretEnvelope(content: Content): SecretEnvelope | undefined {
  let json;
  try {
    json = parseManifestText(content);
  } catch (error) {
    if (error instanceof CodecError) return undefined;
    throw error;
  }
  if (!isJsonObject(json) || !('schema_version' in json && 'ciphertext' in json)) return undefined;
  if ('key_id' in json) {
    throw new CodecError(
      'unsupported',
      'this envelope is sealed to a key_id, which no host can open; give the plaintext instead, and it is sealed to the hosts before it is sent',
    );
  }
  return readVersioned(SecretEnvelope, json);
}

/** The version comes first, since a later one may have fields that this release does not know. */
function readVersioned<T>(type: Type<T>, json: JsonValue): T {
  const version = isJsonObject(json) ? json.schema_version : undefined;
  if (typeof version === 'number' && version !== SORACLOUD_SCHEMA_VERSION) {
    const reason = `this release reads version ${SORACLOUD_SCHEMA_VERSION}, not ${version}`;
    throw withPath(new CodecError('unsupported', reason), 'schema_version');
  }
  return fromJson(type, json, CONTEXT);
}
