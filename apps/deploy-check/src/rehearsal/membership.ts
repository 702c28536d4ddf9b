import assert from 'node:assert/strict';
import { Release } from '../cluster/release.js';
import { NAMESPACE, RELEASE } from '../helm.js';
import { PEER } from '../manifest.js';
import { listedPeer, register, unregister } from './peer-commands.js';
import { NO_PLANES } from './plane-values.js';
import type { RehearsedNetwork } from './rehearsed-network.js';
import { payUntilVoting, requireNoDoubleSignature } from './voting.js';

const GUEST = 'guest';

export async function removeValidator(network: RehearsedNetwork): Promise<string> {
  const validators = network.pods(undefined, 'sumeragi').length - 1;
  const name = `peer${validators}`;
  await unregister(network, listedPeer(network, name));
  network.dropValuesOf(name);
  await network.upgrade({ validators });
  await network.pay('peer0');
  assert(network.pods().every(({ plan }) => plan.labels[PEER] !== name));
  const sumeragi = network.pod('peer0', 'sumeragi');
  assert.equal(await network.metric(sumeragi, 'sumeragi_validators'), validators);
  return `${name} is gone, and ${validators} validators commit`;
}

/** A second release, of the profile `join`, knows only the genesis and one peer of the first. */
export async function joinFromOutside(network: RehearsedNetwork): Promise<string> {
  const { cluster, helm, portValues } = network;
  const genesis = [...cluster.objects.files('Secret', `${RELEASE}-genesis`)];
  const files = genesis.map(([key, bytes]) => [key, bytes.toString('latin1')] as const);
  cluster.objects.putSecret('iroha-genesis', Object.fromEntries(files));
  const host = listedPeer(network, 'peer0');
  const port = network.pod('peer0', 'sumeragi').port('p2p');
  const values = {
    ...NO_PLANES,
    chain: `${NAMESPACE}-${RELEASE}`,
    network: { trustedPeers: [`${host.public_key}@${host.address}`] },
    sumeragi: { publicAddress: `${GUEST}-peer0-p2p.${NAMESPACE}.svc:${port}` },
  };
  const release = new Release(cluster);
  const { jobs } = await release.apply(await helm.render(['join', portValues, values], GUEST));
  await jobs;

  const guest = listedPeer(network, 'peer0', GUEST);
  await network.upgrade({ network: { allowedObservers: [guest.public_key] } });
  await register(network, guest);
  await payUntilVoting(network, 'peer0', GUEST);
  await network.pay(network.pod('peer0', 'torii', GUEST));
  await requireNoDoubleSignature(network);
  assert.match(await release.test(), /every peer has block/);
  return 'the validator of a second release caught up, was registered, votes and takes a transfer';
}
