import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Pod } from '../cluster/pod.js';
import { PEER } from '../manifest.js';
import { listedPeer, register, unregister } from './peer-commands.js';
import type { RehearsedNetwork } from './rehearsed-network.js';
import { payUntilVoting, requireNoDoubleSignature } from './voting.js';

const FOUNDERS = ['peer0', 'peer1', 'peer2', 'peer3'];
const SAMPLE_MS = 20;
const PAYMENT_INTERVAL_MS = 1000;

/** One upgrade restarts every Sumeragi and storing plane and the whole of peer1, and brings a fifth validator. */
export async function upgradeAndGrow(network: RehearsedNetwork): Promise<string> {
  const isSingle = ({ plan }: Pod): boolean => plan.owner.kind === 'StatefulSet';
  const before = network.pods().filter(isSingle);
  const outOfService = (): string[] => {
    const away = before.filter(({ name }) => {
      const pod = network.cluster.pods.get(name);
      return !pod?.hasBeenReady || pod.isTerminating;
    });
    return [...new Set(away.map(({ plan }) => plan.labels[PEER] ?? ''))];
  };
  let mostAway = 0;
  const sampler = setInterval(
    () => (mostAway = Math.max(mostAway, outOfService().length)),
    SAMPLE_MS,
  );
  sampler.unref();

  const { jobs } = await network.apply({
    validators: 5,
    peers: { peer1: { podAnnotations: { 'example.org/restart': '1' } } },
  });
  const progress = { isDone: false, payments: 0 };
  const log = jobs.finally(() => (progress.isDone = true));
  const payThroughout = async (): Promise<void> => {
    for (; !progress.isDone; progress.payments++) {
      await network.pay(outOfService().includes('peer3') ? 'peer0' : 'peer3');
      await Promise.race([log, sleep(PAYMENT_INTERVAL_MS)]);
    }
  };
  const [text] = await Promise.all([log, payThroughout()]);
  clearInterval(sampler);
  assert.deepEqual(text.match(/\w+(?= has caught up)/g), FOUNDERS, text);
  assert.equal(mostAway, 1, 'the most validators that were out of service at once');
  assert.equal(before.filter(({ hasExited }) => hasExited).length, 13);

  await network.cluster.settled();
  await register(network, listedPeer(network, 'peer4'));
  await payUntilVoting(network, 'peer4');
  await requireNoDoubleSignature(network);
  return `peers went one at a time while ${progress.payments} transfers were applied; a fifth validator votes`;
}

export async function rotateKey(network: RehearsedNetwork): Promise<string> {
  const old = listedPeer(network, 'peer1');
  const oldPod = network.pod('peer1', 'sumeragi');
  const { jobs } = await network.apply({ peers: { peer1: { key: { generation: 2 } } } });
  await Promise.race([oldPod.exited, jobs]);
  const renewed = listedPeer(network, 'peer1');
  assert.notEqual(renewed.public_key, old.public_key);
  await unregister(network, old);
  await register(network, renewed);
  await payUntilVoting(network, 'peer1');
  await jobs;
  return 'peer1 votes with a new key';
}
