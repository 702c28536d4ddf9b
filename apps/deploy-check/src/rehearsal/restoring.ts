import assert from 'node:assert/strict';
import { waitFor } from '@iroha-ts/testing';
import { ofKind } from '../manifest.js';
import type { RehearsedNetwork } from './rehearsed-network.js';
import { PATIENCE, payUntilVoting, requireNoDoubleSignature, signaturesOf } from './voting.js';

/** peer2 votes after its backup, and is then restored to a record that has forgotten those votes. */
export async function backUpAndRestore(network: RehearsedNetwork): Promise<string> {
  const { cluster, release } = network;
  const [cronJob] = ofKind(release.manifests, 'CronJob');
  assert(cronJob);
  const report = await cluster.runToEnd(cronJob);
  const [, backedUp, file = ''] = /backed up to height (\d+): (\S+)/.exec(report) ?? [];
  const signatures = await signaturesOf(network, 'peer2');
  const hasVoted = async (): Promise<boolean> => {
    await network.pay('peer2');
    return (await signaturesOf(network, 'peer2')) > signatures;
  };
  await waitFor(hasVoted, 'peer2 to vote after its backup', PATIENCE);
  const { blocks: height } = await network.client('peer2').status();

  await network.upgrade({ peers: { peer2: { maintenance: true } } });
  const pod = network.pod('peer2', 'maintenance');
  await pod.exec(['irohad', 'restore', '--file', file, '--replace']);
  const verdict = await pod.exec(['irohad', 'verify']);
  assert.match(verdict, new RegExp(`^ok: replayed blocks 1 to ${backedUp ?? ''},`));
  assert.match(await pod.exec(['cat', '/var/lib/iroha/da/FORMAT']), /blobs/);

  await (
    await network.apply({ peers: { peer2: { maintenance: false } } })
  ).jobs;
  const abstention = (): string | undefined =>
    /signs nothing through height (\d+)/.exec(network.pod('peer2', 'sumeragi').problem ?? '')?.[1];
  const through = Number(await waitFor(abstention, 'peer2 to abstain', PATIENCE));
  assert(through > height, `it abstains through ${through}, but may have voted at ${height + 1}`);
  await waitFor(() => network.pod('peer2', 'torii').isReady, "peer2's Torii", PATIENCE);
  await network.pay('peer2');
  assert.equal(await signaturesOf(network, 'peer2'), 0, 'it signed while it abstained');

  await payUntilVoting(network, 'peer2');
  await requireNoDoubleSignature(network);
  await release.test();
  return `restored from height ${height} to ${backedUp ?? ''}, peer2 abstained through ${through} and then voted`;
}
