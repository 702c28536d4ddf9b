import assert from 'node:assert/strict';
import { waitFor } from '@iroha-ts/testing';
import type { RehearsedNetwork } from './rehearsed-network.js';

export const PATIENCE = { timeoutMs: 180_000, intervalMs: 200 };

export function signaturesOf(
  network: RehearsedNetwork,
  peer: string,
  release?: string,
): Promise<number> {
  return network.metric(network.pod(peer, 'sumeragi', release), 'sumeragi_signatures_made_total');
}

/** Only blocks end an abstention. */
export async function payUntilVoting(
  network: RehearsedNetwork,
  peer: string,
  release?: string,
): Promise<void> {
  const isVoting = async (): Promise<boolean> => {
    await network.pay('peer0');
    return (await signaturesOf(network, peer, release)) > 0;
  };
  await waitFor(isVoting, `${peer} to vote`, PATIENCE);
  await network.cluster.settled();
}

export async function requireNoDoubleSignature(network: RehearsedNetwork): Promise<void> {
  for (const pod of network.pods(undefined, 'sumeragi')) {
    assert.equal(await network.metric(pod, 'sumeragi_evidence_total'), 0, pod.name);
  }
}
