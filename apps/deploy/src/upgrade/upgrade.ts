import { setTimeout as sleep } from 'node:timers/promises';
import { type Patience, waitUntilClear } from '../patience.js';
import type { Fleet, PeerState, Standing } from './fleet.js';

/** A busy peer fails a probe now and then, and under one load all of them may do so at once. */
const LOOKS_UNTIL_DOWN = 30;

const isOutdated = ({ pods }: PeerState): boolean => pods.some((pod) => pod.isOutdated);

/** Replaces every outdated pod. It stops at the first peer that does not come back. */
export async function upgrade(fleet: Fleet, patience: Patience): Promise<void> {
  const { log } = patience;
  let peers: PeerState[] = [];
  /** These must come back. A plane that has been down all along holds nobody up. */
  const working = new Map<string, string>();
  const until = (
    findObstacle: () => Promise<string | undefined> | string | undefined,
  ): Promise<void> =>
    waitUntilClear(patience, async () => {
      peers = await fleet.peers();
      for (const { name, readyPlanes } of peers) {
        for (const plane of readyPlanes) working.set(plane, name);
      }
      return findObstacle();
    });
  const replace = async (name: string): Promise<void> => {
    const pods = peers.find((peer) => peer.name === name)?.pods ?? [];
    for (const pod of pods.filter((each) => each.isOutdated)) await fleet.replace(pod);
  };

  await until(() => undefined);
  const outdated = peers.filter(isOutdated);
  const down = new Set(outdated.filter(({ isUp }) => !isUp).map(({ name }) => name));
  for (let look = 1; look < LOOKS_UNTIL_DOWN && down.size > 0; look++) {
    await sleep(patience.intervalMs);
    await until(() => undefined);
    for (const { name, isUp } of peers) if (isUp) down.delete(name);
  }
  // Taking these costs nothing, and the new revision may be what mends them.
  for (const name of down) {
    log(`replacing ${name}, which was already down`);
    await replace(name);
  }
  for (const { name } of outdated.filter((peer) => !down.has(peer.name))) {
    await until(async () => {
      const absent = absentVoters(await fleet.standing(name), peers);
      return absent && `${name} cannot be spared while ${absent.join(', ')} cannot vote`;
    });
    log(`replacing ${name}`);
    await replace(name);
    await until(() => {
      const peer = peers.find((each) => each.name === name);
      if (!peer?.isUp || isOutdated(peer)) return `${name} is not ready`;
      const [away] =
        [...working].find(([plane, of]) => of === name && !peer.readyPlanes.includes(plane)) ?? [];
      return away && `${away} is not ready`;
    });
    log(`${name} has caught up`);
  }
  log('every pod is up to date');
}

/**
 * The validators whose absence means that this peer must stay, if there are any. A network that
 * needs this peer even with everyone present, as one of three does, pauses while it is replaced.
 */
function absentVoters(standing: Standing, peers: readonly PeerState[]): string[] | undefined {
  const { validators, public_key: own } = standing;
  if (!validators.some(({ public_key }) => public_key === own)) return undefined;
  const local = new Map(peers.map((peer) => [peer.publicKey, peer]));
  const others = validators.filter(({ public_key }) => public_key !== own);
  const absent = others.filter(
    ({ public_key, in_step }) => !in_step || local.get(public_key)?.isUp === false,
  );
  const remaining = weightOf(others) - weightOf(absent);
  if (absent.length === 0 || 3n * remaining > 2n * weightOf(validators)) return undefined;
  return absent.map(({ public_key }) => local.get(public_key)?.name ?? public_key);
}

function weightOf(validators: Standing['validators']): bigint {
  return validators.reduce((total, { weight }) => total + weight, 0n);
}
