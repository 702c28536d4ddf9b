import { randomBytes } from 'node:crypto';
import {
  type Algorithm,
  formatPrivateKey,
  generatePrivateKey,
  parsePrivateKey,
  type PrivateKey,
  type PublicKey,
} from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { tokenField } from '@iroha-ts/platform';
import { keySecretsOf, type NetworkRecord } from './network-record.js';
import type { PlannedPeer, PlannedSecret } from './plan.js';
import { ensureSecret, type Secret, type SecretStore } from './secret-store.js';

export interface KeyedPeer extends PlannedPeer {
  readonly publicKey: PublicKey;
  readonly pop: Uint8Array;
}

export function requireGenerated({ generate }: PlannedSecret): void {
  if (!generate) throw new Error('it does not exist; create it first');
}

export function newKey(algorithm: Algorithm): { private_key: string; public_key: PublicKey } {
  const key = generatePrivateKey(algorithm);
  return { private_key: formatPrivateKey(key), public_key: nativeCrypto.signer(key).publicKey };
}

export function privateKeyIn(secret: Secret): PrivateKey {
  return secret.parsed('private_key', 'a private key as multihash hex', parsePrivateKey);
}

const newPassword = (): string => randomBytes(24).toString('hex');

function parsePassword(text: string): string {
  if (!/^[!-&(-~]+$/.test(text)) throw new Error('a bundled store would read it otherwise');
  return text;
}

/** A fault that is found here stops the upgrade before any pod is replaced. */
function checkCredentials(secret: Secret): void {
  for (const key of ['internal_token', 'operator_token']) {
    secret.parsed(key, 'a token of 16 or more visible characters', (text) =>
      tokenField.parse(text),
    );
  }
  secret.parsed('receipt_key', 'a private key as multihash hex', parsePrivateKey);
  // A peer with external stores needs neither.
  for (const key of ['postgres_password', 'nats_password'].filter((each) => secret.has(each))) {
    secret.parsed(key, 'ASCII with no space or single quote', parsePassword);
  }
}

/** Finds or makes a peer's key and credentials. `known` is what an earlier run recorded. */
export async function ensurePeer(
  store: SecretStore,
  peer: PlannedPeer,
  known: NetworkRecord | undefined,
): Promise<KeyedPeer> {
  const secret = await ensureSecret(store, peer.key.name, () => {
    requireGenerated(peer.key);
    if (keySecretsOf(known).includes(peer.key.name)) {
      throw new Error(
        `it held the key of ${peer.name} and is gone; restore it, or raise key.generation`,
      );
    }
    return newKey('bls_normal');
  });
  const key = privateKeyIn(secret);
  if (key.algorithm !== 'bls_normal') {
    throw new Error(`the Secret ${secret.name} has an ${key.algorithm} key, not a bls_normal one`);
  }
  const credentials = await ensureSecret(store, peer.credentials.name, () => {
    requireGenerated(peer.credentials);
    return {
      internal_token: newPassword(),
      operator_token: newPassword(),
      receipt_key: newKey('ed25519').private_key,
      postgres_password: newPassword(),
      nats_password: newPassword(),
    };
  });
  checkCredentials(credentials);
  const { publicKey } = nativeCrypto.signer(key);
  return { ...peer, publicKey, pop: nativeCrypto.bls.provePossession(key) };
}
