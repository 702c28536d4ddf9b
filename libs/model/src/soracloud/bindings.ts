// A service's config entries and secrets.
import {
  boundedBytes,
  fixedBytes,
  type Infer,
  named,
  option,
  safeU64,
  struct,
  u32,
  vec,
  withBase64,
} from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { HashType, PublicKeyType } from '../ids/crypto-types.js';
import { Json } from '../values/json.js';
import { SchemaVersion } from './container.js';
import { BindingName, EncryptionKey, SoracloudName } from './names.js';
import { MAX_SERVICE_REPLICAS } from './service.js';

/** Of a config entry's JSON, and of a secret's plaintext. */
export const MAX_BINDING_BYTES = 16 * 1024;
export const SECRET_TAG_BYTES = 16;
/** A faulty host may pass on a false key, so each of the others passes on its own. */
export const MAX_KEYS_PER_HOST = MAX_SERVICE_REPLICAS;

const recipient = { host: PublicKeyType, encryption_key: EncryptionKey };

export const SecretRecipient = named('SecretRecipient', struct(recipient));
export type SecretRecipient = Infer<typeof SecretRecipient>;

/** A secret's data key, which only the holder of `encryption_key` can read. */
export const WrappedKey = named(
  'WrappedKey',
  struct({
    ...recipient,
    /** The host that passed it on. Null if it is from the owner. */
    wrapped_by: option(PublicKeyType),
    wrapped: fixedBytes(80),
  }),
);
export type WrappedKey = Infer<typeof WrappedKey>;

export const SecretEnvelope = named(
  'SecretEnvelope',
  struct({
    schema_version: SchemaVersion,
    nonce: fixedBytes(24),
    ciphertext: withBase64(boundedBytes(MAX_BINDING_BYTES + SECRET_TAG_BYTES)),
    keys: vec(WrappedKey, { max: MAX_SERVICE_REPLICAS * MAX_KEYS_PER_HOST }),
  }),
);
export type SecretEnvelope = Infer<typeof SecretEnvelope>;

const entry = {
  service_name: SoracloudName,
  name: BindingName,
  owned_by: AccountId,
  /** The service's `bindings_generation` when it was set. */
  generation: safeU64,
  updated_at_ms: safeU64,
};

export const ServiceConfig = struct({ ...entry, value: Json });
export type ServiceConfig = Infer<typeof ServiceConfig>;

export const ServiceSecret = struct({ ...entry, envelope: SecretEnvelope });
export type ServiceSecret = Infer<typeof ServiceSecret>;

export const ConfigStatus = named(
  'ConfigStatus',
  struct({ ...entry, value_bytes: u32, value_hash: HashType }),
);
export type ConfigStatus = Infer<typeof ConfigStatus>;

export const SecretStatus = named(
  'SecretStatus',
  struct({
    ...entry,
    value_bytes: u32,
    /** The service's hosts that have been given its key. */
    hosts: vec(PublicKeyType),
    /** Those that have not. If no other host has it, the owner has to set the secret again. */
    awaiting_hosts: vec(PublicKeyType),
  }),
);
export type SecretStatus = Infer<typeof SecretStatus>;
