import assert from 'node:assert/strict';
import { RELEASE } from '../helm.js';
import type { RehearsedNetwork } from './rehearsed-network.js';

export type ListedPeer = Readonly<Record<'name' | 'address' | 'public_key' | 'pop', string>>;

/** A peer as `kubectl logs job/<release>-provision` lists it. */
export function listedPeer(
  { cluster }: RehearsedNetwork,
  name: string,
  release = RELEASE,
): ListedPeer {
  const job = cluster.history.findLast((pod) => pod.name === `${release}-provision`);
  const { peers } = JSON.parse(job?.log() ?? '') as { peers: ListedPeer[] };
  const peer = peers.find((each) => each.name === name);
  assert(peer, `${name} has no key`);
  return peer;
}

export function register(network: RehearsedNetwork, peer: ListedPeer): Promise<void> {
  return ledgerPeer(network, ['register', '--key', peer.public_key, '--pop', peer.pop]);
}

export function unregister(network: RehearsedNetwork, peer: ListedPeer): Promise<void> {
  return ledgerPeer(network, ['unregister', '--key', peer.public_key]);
}

/** Runs `iroha ledger peer` as the administrator, in the way that the notes give. */
async function ledgerPeer(network: RehearsedNetwork, args: readonly string[]): Promise<void> {
  const config = network.cluster.objects.secretText(`${RELEASE}-admin`, 'client.toml');
  const command = ['iroha', '--config', '-', 'ledger', 'peer', ...args];
  assert.match(await network.pod('peer0', 'torii').exec(command, config), /"Applied"/);
}
