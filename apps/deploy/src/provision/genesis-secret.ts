import { generatePrivateKey, parsePublicKey, type PublicKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  type GenesisManifest,
  type OpenedGenesis,
  openSignedGenesis,
  parseManifest,
  signManifest,
  withGenesisAccount,
  withTopology,
} from '@iroha-ts/genesis';
import { accountIdOf } from '@iroha-ts/model';
import { stringify } from 'smol-toml';
import { foundingManifest } from './founding-manifest.js';
import type { NetworkRecord } from './network-record.js';
import { type KeyedPeer, newKey, privateKeyIn, requireGenerated } from './peer-secrets.js';
import type { Plan } from './plan.js';
import { ensureSecret, type NewSecretData, type SecretStore } from './secret-store.js';

const SIGNED_FILE = 'genesis.signed.nrt';

/** Finds or makes the signed genesis, and refuses one that is not this network's. */
export async function ensureGenesis(
  store: SecretStore,
  plan: Plan,
  peers: readonly KeyedPeer[],
  known: NetworkRecord | undefined,
): Promise<OpenedGenesis> {
  const secret = await ensureSecret(store, plan.genesis.name, () => {
    requireGenerated(plan.genesis);
    if (known) throw new Error(`it held genesis ${known.genesis_hash} and is gone; restore it`);
    return newGenesis(store, plan, peers);
  });
  const publicKey = secret.parsed('public_key', 'a public key', parsePublicKey);
  const genesis = openSignedGenesis(secret.bytes(SIGNED_FILE), publicKey, nativeCrypto);
  requireChain(plan, genesis.constants.chain, `the genesis in the Secret ${secret.name}`);
  if (known && known.genesis_hash !== genesis.hash) {
    throw new Error(
      `the Secret ${secret.name} has genesis ${genesis.hash}, ` +
        `but this network began with ${known.genesis_hash}`,
    );
  }
  return genesis;
}

function requireChain({ chain }: Plan, found: string, where: string): void {
  if (found !== chain) throw new Error(`chain is "${chain}", but ${where} is for "${found}"`);
}

/** The key that signs is never stored: it has no use afterwards. */
async function newGenesis(
  store: SecretStore,
  plan: Plan,
  peers: readonly KeyedPeer[],
): Promise<NewSecretData> {
  const key = generatePrivateKey('ed25519');
  const manifest = await manifestOf(store, plan, nativeCrypto.signer(key).publicKey);
  requireChain(plan, manifest.chain, 'the manifest');
  const topology = peers
    .filter(({ role }) => role === 'validator')
    .map(({ publicKey, pop }) => ({ peer: publicKey, pop }));
  const { bytes, publicKey } = signManifest(withTopology(manifest, topology), key, nativeCrypto);
  return { [SIGNED_FILE]: bytes, public_key: publicKey };
}

async function manifestOf(
  store: SecretStore,
  { chain, genesis: { manifest_base64, admin, asset } }: Plan,
  genesisKey: PublicKey,
): Promise<GenesisManifest> {
  if (manifest_base64 !== undefined) {
    const manifest = parseManifest(Buffer.from(manifest_base64, 'base64'));
    return withGenesisAccount(manifest, accountIdOf(genesisKey));
  }
  if (admin === undefined) throw new Error('the plan has neither a manifest nor an administrator');
  if ('public_key' in admin) return foundingManifest(chain, genesisKey, admin.public_key, asset);
  const secret = await ensureSecret(store, admin.name, () => {
    const account = newKey('ed25519');
    return { ...account, 'client.toml': stringify({ chain, torii_url: admin.torii_url, account }) };
  });
  const { publicKey } = nativeCrypto.signer(privateKeyIn(secret));
  return foundingManifest(chain, genesisKey, publicKey, asset);
}
