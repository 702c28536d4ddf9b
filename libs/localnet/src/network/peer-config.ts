import { formatPrivateKey, type PrivateKey, type PublicKey } from '@iroha-ts/crypto';
import { natsAccess } from '../backends/nats-server.js';
import { postgresUrl } from '../backends/postgres-server.js';
import { loopbackAddress as address } from '../ports.js';
import type { LocalNetwork } from './local-network.js';
import { planeConfig } from './plane-config.js';
import { newSecret } from './saved-network.js';
import type { PeerPorts, ServicePorts } from './shape.js';

export const SIGNED_GENESIS_FILE = 'genesis.signed.nrt';

export interface PlannedPeer {
  readonly index: number;
  readonly name: string;
  readonly role: 'validator' | 'observer';
  readonly publicKey: PublicKey;
  readonly privateKey: PrivateKey;
  readonly pop: Uint8Array;
  readonly ports: PeerPorts;
}

export interface Settings {
  readonly [key: string]: unknown;
}

/** Extra `peer.toml` settings for one peer. Tables are merged; any other value replaces ours. */
export type PeerSettings = (peer: PlannedPeer, peers: readonly PlannedPeer[]) => Settings;

export interface ChainPlan {
  readonly chain: string;
  readonly genesisPublicKey: PublicKey;
  readonly peers: readonly PlannedPeer[];
  readonly hosting: boolean;
}

function listeners({ grpc, admin }: ServicePorts): Settings {
  return { address: address(grpc), admin_address: address(admin) };
}

function isTable(value: unknown): value is Settings {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function mergeSettings(base: Settings, extra: Settings): Settings {
  const merged = Object.entries(extra).map(([key, value]): [string, unknown] => {
    const own = base[key];
    return [key, isTable(own) && isTable(value) ? mergeSettings(own, value) : value];
  });
  return { ...base, ...Object.fromEntries(merged) };
}

/** The content of one peer's `peer.toml`. */
export function peerConfig(network: LocalNetwork, plan: ChainPlan, peer: PlannedPeer): Settings {
  const { name, ports } = peer;
  const peersThatAre = (role: PlannedPeer['role']): readonly PlannedPeer[] =>
    plan.peers.filter((each) => each.role === role);
  return {
    chain: plan.chain,
    public_key: peer.publicKey,
    private_key: formatPrivateKey(peer.privateKey),
    trusted_peers: peersThatAre('validator').map(
      (each) => `${each.publicKey}@${address(each.ports.network)}`,
    ),
    telemetry_profile: 'full',
    genesis: { public_key: plan.genesisPublicKey, file: `../${SIGNED_GENESIS_FILE}` },
    network: {
      address: address(ports.network),
      allowed_observers: peersThatAre('observer').map((each) => each.publicKey),
    },
    internal: { token: newSecret() },
    nats: natsAccess(network.nats.port, network.tenant(name, 'nats')),
    postgres: { url: postgresUrl(network.postgres.port, network.tenant(name, 'postgres')) },
    // Everything is on loopback, where a benchmark is one client.
    torii: {
      address: address(ports.torii),
      open_operator_routes: true,
      rate_limit: { per_second: 0, subscriptions: 0 },
    },
    sumeragi: { ...listeners(ports.sumeragi), role: peer.role },
    executor: listeners(ports.executor),
    kura: listeners(ports.kura),
    ...planeConfig(network.saved.shape, peer.index, plan.hosting),
  };
}
