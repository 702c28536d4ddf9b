// A secret is encrypted with XChaCha20-Poly1305 under a random key, which is sealed to each host.
import { checkLimit, string, struct } from '@iroha-ts/codec';
import type { PublicKey } from '@iroha-ts/crypto';
import {
  AccountId,
  MAX_BINDING_BYTES,
  MAX_KEYS_PER_HOST,
  preimage,
  type SecretEnvelope,
  type SecretRecipient,
  SORACLOUD_SCHEMA_VERSION,
  type WrappedKey,
} from '@iroha-ts/model';
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import { randomBytes } from '@noble/hashes/utils.js';
import { hostPublicKey, openBox, sealBox } from './sealed-box.js';

/**
 * An envelope opens only for what it was sealed for. The owner is part of that, because blocks keep
 * every envelope, and a stranger may take the name of a service that was removed.
 */
export interface SecretBinding {
  readonly chain: string;
  readonly owner: AccountId;
  readonly service_name: string;
  readonly name: string;
}

export interface HostIdentity {
  readonly host: PublicKey;
  readonly secretKey: Uint8Array;
}

const associatedData = preimage(
  'SoracloudSecret',
  struct({ chain: string, owner: AccountId, service_name: string, name: string }),
);

export function sealSecret(
  plaintext: Uint8Array,
  binding: SecretBinding,
  recipients: readonly SecretRecipient[],
): SecretEnvelope {
  checkLimit(plaintext.length, MAX_BINDING_BYTES, 'bytes');
  const [dataKey, nonce] = [randomBytes(32), randomBytes(24)];
  return {
    schema_version: SORACLOUD_SCHEMA_VERSION,
    nonce,
    ciphertext: xchacha20poly1305(dataKey, nonce, associatedData(binding)).encrypt(plaintext),
    keys: recipients.map((recipient) => wrap(dataKey, recipient, null)),
  };
}

/** Undefined while the envelope has no key for this host that opens it. */
export function openSecret(
  envelope: SecretEnvelope,
  binding: SecretBinding,
  identity: HostIdentity,
): Uint8Array | undefined {
  return unlock(envelope, binding, identity)?.plaintext;
}

/** The keys that this host has yet to pass on to the others. None if it cannot open the secret. */
export function rewrapSecret(
  envelope: SecretEnvelope,
  binding: SecretBinding,
  identity: HostIdentity,
  assigned: readonly SecretRecipient[],
): WrappedKey[] {
  // A faulty host may advertise another's key, and the ledger takes one for it from each sender.
  const byKey = new Map(
    assigned
      .filter((recipient) => owesKey(envelope, identity.host, recipient))
      .map((recipient) => [recipient.encryption_key, recipient]),
  );
  const owed = [...byKey.values()];
  const unlocked = owed.length > 0 ? unlock(envelope, binding, identity) : undefined;
  return unlocked ? owed.map((recipient) => wrap(unlocked.dataKey, recipient, identity.host)) : [];
}

/** By encryption key alone, since a host keeps that when its peer key is replaced. */
export function keysFor({ keys }: SecretEnvelope, recipient: SecretRecipient): WrappedKey[] {
  return keys.filter(({ encryption_key }) => encryption_key === recipient.encryption_key);
}

/** Nobody else can check a key that a host passed on, so that excuses no other host. */
export function owesKey(
  envelope: SecretEnvelope,
  host: PublicKey,
  recipient: SecretRecipient,
): boolean {
  const given = keysFor(envelope, recipient).map(({ wrapped_by }) => wrapped_by);
  const isServed = given.includes(null) || given.includes(host);
  return recipient.host !== host && !isServed && given.length < MAX_KEYS_PER_HOST;
}

function wrap(
  dataKey: Uint8Array,
  { host, encryption_key }: SecretRecipient,
  wrapped_by: PublicKey | null,
): WrappedKey {
  return { host, encryption_key, wrapped_by, wrapped: sealBox(dataKey, encryption_key) };
}

function unlock(
  envelope: SecretEnvelope,
  binding: SecretBinding,
  { host, secretKey }: HostIdentity,
): { dataKey: Uint8Array; plaintext: Uint8Array } | undefined {
  const bound = associatedData(binding);
  for (const { wrapped } of keysFor(envelope, { host, encryption_key: hostPublicKey(secretKey) })) {
    const dataKey = openBox(wrapped, secretKey);
    if (!dataKey) continue;
    try {
      const cipher = xchacha20poly1305(dataKey, envelope.nonce, bound);
      return { dataKey, plaintext: cipher.decrypt(envelope.ciphertext) };
    } catch {
      // A false key. Another host may have passed on the true one.
    }
  }
  return undefined;
}
