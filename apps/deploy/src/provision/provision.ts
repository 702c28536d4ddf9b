import { toHex } from '@iroha-ts/codec';
import { stringify } from 'smol-toml';
import { parseJson } from '../parse-json.js';
import { ensureGenesis } from './genesis-secret.js';
import { keySecretsOf, NetworkRecord, RECORD_FILE } from './network-record.js';
import { ensurePeer, type KeyedPeer } from './peer-secrets.js';
import type { Plan } from './plan.js';
import { ensureGovernanceKey, ensureServiceKeys } from './plane-secrets.js';
import type { SecretStore } from './secret-store.js';

/**
 * Makes what the plan needs and the store lacks. Each step stores its result before the next uses
 * it, so a run that is cut short anywhere can be repeated.
 */
export async function provision(store: SecretStore, plan: Plan): Promise<NetworkRecord> {
  const stored = await store.read(plan.network);
  const recorded = stored?.[RECORD_FILE];
  const known = recorded && parseJson(NetworkRecord, recorded, `the Secret ${plan.network}`);

  const peers: KeyedPeer[] = [];
  for (const planned of plan.peers) {
    const peer = await ensurePeer(store, planned, known);
    const twin = peers.find(({ publicKey }) => publicKey === peer.publicKey);
    if (twin) throw new Error(`${twin.name} and ${peer.name} have one key, and would sign twice`);
    // Peers are replaced one at a time, so the other would still be running with it.
    const holder = known?.peers.find(({ public_key }) => public_key === peer.publicKey);
    if (holder && holder.name !== peer.name) {
      throw new Error(
        `${peer.name} would take the key that ${holder.name} runs with, and both could sign: ` +
          `take it from ${holder.name} in an upgrade of its own first`,
      );
    }
    peers.push(peer);
  }
  await ensureServiceKeys(store, plan);
  const governanceSecrets = await ensureGovernanceKey(store, plan, known);
  const genesis = await ensureGenesis(store, plan, peers, known);

  const record: NetworkRecord = {
    version: 1,
    chain: plan.chain,
    genesis_hash: genesis.hash,
    peers: peers.map(({ name, role, address, key, publicKey, pop }) => ({
      name,
      role,
      address,
      key_secret: key.name,
      public_key: publicKey,
      pop: toHex(pop),
    })),
    retired_key_secrets: keySecretsOf(known).filter((name) =>
      peers.every(({ key }) => key.name !== name),
    ),
    governance_secrets: governanceSecrets,
  };
  const settings = {
    trusted_peers: [
      ...peers
        .filter(({ role }) => role === 'validator')
        .map(({ publicKey, address }) => `${publicKey}@${address}`),
      ...plan.trusted_peers,
    ],
    genesis: { public_key: genesis.constants.genesis_public_key, expected_hash: genesis.hash },
    // A validator that is not registered yet can then catch up first.
    network: {
      allowed_observers: [...peers.map(({ publicKey }) => publicKey), ...plan.allowed_observers],
    },
  };
  const files = peers.map(
    ({ name, publicKey }) =>
      [`${name}.toml`, stringify({ public_key: publicKey, ...settings })] as const,
  );
  const data = { ...Object.fromEntries(files), [RECORD_FILE]: JSON.stringify(record, null, 2) };
  await (stored ? store.replace(plan.network, data) : store.create(plan.network, data));
  return record;
}
