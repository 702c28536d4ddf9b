import { toHex } from '@iroha-ts/codec';
import { generatePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { ROSE, TEST_ACCOUNTS } from '@iroha-ts/genesis';
import { formatAccountId, formatAssetDefinitionId } from '@iroha-ts/model';
import { stringify } from 'smol-toml';
import { loopbackAddress } from '../ports.js';
import type { NetworkOptions } from './create-network.js';
import {
  type AccountDescription,
  CLIENT_CONFIG_FILE,
  DESCRIPTION_FILE,
  type NetworkDescription,
  type PeerDescription,
} from './description.js';
import { type LocalGenesis, signLocalGenesis } from './local-genesis.js';
import type { LocalNetwork } from './local-network.js';
import { mergeSettings, peerConfig, type PlannedPeer, SIGNED_GENESIS_FILE } from './peer-config.js';
import { adminUrl, loopbackUrl, peerName } from './peer-processes.js';
import { type NetworkShape, peerCount, peerPorts, planePorts } from './shape.js';

function planPeer(shape: NetworkShape, index: number): PlannedPeer {
  const privateKey = generatePrivateKey('bls_normal');
  return {
    index,
    name: peerName(index),
    role: index < shape.validators ? 'validator' : 'observer',
    publicKey: nativeCrypto.signer(privateKey).publicKey,
    privateKey,
    pop: nativeCrypto.bls.provePossession(privateKey),
    ports: peerPorts(shape, index),
  };
}

function describePeer(peer: PlannedPeer, shape: NetworkShape): PeerDescription {
  const { name, role, publicKey, pop, ports } = peer;
  const planes = planePorts(shape, peer.index);
  return {
    name,
    role,
    public_key: publicKey,
    pop: toHex(pop),
    torii_urls: [loopbackUrl(ports.torii), ...ports.extraToriis.map(loopbackUrl)],
    network_address: loopbackAddress(ports.network),
    admin_urls: {
      sumeragi: loopbackUrl(ports.sumeragi.admin),
      executor: loopbackUrl(ports.executor.admin),
      kura: loopbackUrl(ports.kura.admin),
      ...Object.fromEntries(shape.planes.map((plane) => [plane, adminUrl(planes[plane])])),
    },
    ...(shape.planes.includes('soradns') && {
      dns_address: loopbackAddress(planes.dns),
      doh_address: loopbackAddress(planes.doh),
    }),
  };
}

function describe(
  genesis: LocalGenesis,
  peers: readonly PlannedPeer[],
  shape: NetworkShape,
): NetworkDescription {
  const account = (name: 'alice' | 'bob'): AccountDescription => ({
    id: formatAccountId(TEST_ACCOUNTS[name].id, genesis.chainDiscriminant),
    public_key: TEST_ACCOUNTS[name].publicKey,
    private_key: TEST_ACCOUNTS[name].privateKey,
  });
  return {
    version: 1,
    chain: genesis.chain,
    chain_discriminant: genesis.chainDiscriminant,
    peers: peers.map((peer) => describePeer(peer, shape)),
    accounts: { alice: account('alice'), bob: account('bob') },
    rose: formatAssetDefinitionId(ROSE.id),
  };
}

function clientConfig(description: NetworkDescription, shape: NetworkShape): string {
  const { public_key, private_key } = description.accounts.alice;
  return stringify({
    chain: description.chain,
    torii_url: `${loopbackUrl(peerPorts(shape, 0).torii)}/`,
    account: {
      domain: 'wonderland.universal',
      public_key,
      private_key,
      chain_discriminant: description.chain_discriminant,
    },
    transaction: { status_timeout_ms: 30_000 },
  });
}

/** Makes the keys of a new network, and gives each of its files by path. */
export function networkFiles(
  network: LocalNetwork,
  options: NetworkOptions,
): Map<string, string | Uint8Array> {
  const { shape } = network.saved;
  const peers = Array.from({ length: peerCount(shape) }, (_, index) => planPeer(shape, index));
  const genesis = signLocalGenesis(options.genesis, peers);
  const { hosting = false } = options;
  const plan = { chain: genesis.chain, genesisPublicKey: genesis.publicKey, peers, hosting };
  const description = describe(genesis, peers, shape);
  const peerFiles = peers.map((peer): [string, string] => {
    const extra = options.peerSettings?.(peer, peers) ?? {};
    const config = mergeSettings(peerConfig(network, plan, peer), extra);
    return [`${peer.name}/peer.toml`, stringify(config)];
  });
  return new Map<string, string | Uint8Array>([
    ['genesis.localnet.json', genesis.manifest],
    [SIGNED_GENESIS_FILE, genesis.signed],
    ...peerFiles,
    [CLIENT_CONFIG_FILE, clientConfig(description, shape)],
    [DESCRIPTION_FILE, `${JSON.stringify(description, null, 2)}\n`],
  ]);
}
