import { randomBytes } from 'node:crypto';
import type { PublicKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import type { NetworkRecord } from './network-record.js';
import { newKey, privateKeyIn, requireGenerated } from './peer-secrets.js';
import type { Plan } from './plan.js';
import { ensureSecret, type SecretStore } from './secret-store.js';

/** A service key that is gone is simply made again, since its plane then registers the new one. */
export async function ensureServiceKeys(store: SecretStore, { peers }: Plan): Promise<void> {
  const holders = new Map<PublicKey, string>();
  for (const planned of peers.flatMap(({ service_keys }) => service_keys)) {
    const secret = await ensureSecret(store, planned.name, () => {
      requireGenerated(planned);
      return newKey('ed25519');
    });
    const key = privateKeyIn(secret);
    if (key.algorithm !== 'ed25519') {
      throw new Error(`the Secret ${secret.name} has a ${key.algorithm} key, not an ed25519 one`);
    }
    const { publicKey } = nativeCrypto.signer(key);
    const twin = holders.get(publicKey);
    if (twin) throw new Error(`${twin} and ${secret.name} have one key; each plane needs its own`);
    holders.set(publicKey, secret.name);
  }
}

function checkGovernanceKey(text: string): void {
  if (!/^[\da-f]{64}$/i.test(text)) throw new Error('not a key');
}

/** Gives every Secret that has held such a key. What a lost one sealed could never be read again. */
export async function ensureGovernanceKey(
  store: SecretStore,
  { da_governance: planned }: Plan,
  known: NetworkRecord | undefined,
): Promise<string[]> {
  const earlier = known?.governance_secrets ?? [];
  if (planned === undefined) return earlier;
  const secret = await ensureSecret(store, planned.name, () => {
    requireGenerated(planned);
    if (earlier.includes(planned.name)) {
      throw new Error(
        'it held the DA governance key and is gone; restore it, or name daGovernance.existingSecret',
      );
    }
    return { governance_key: randomBytes(32).toString('hex') };
  });
  secret.parsed('governance_key', '64 hex digits', checkGovernanceKey);
  return [...new Set([...earlier, planned.name])];
}
