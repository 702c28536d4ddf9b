import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { natsAccess } from '../backends/nats-server.js';
import { LocalnetError } from '../errors.js';
import { awaitHealth } from './health.js';
import { deleteJournal } from './journal.js';
import { LocalNetwork, namesOf, withNetworkLock } from './local-network.js';
import { isPlane, type PeerProcess, type ProgramLocator, servicesOf } from './peer-processes.js';
import type { NetworkShape } from './shape.js';
import { FREE_THE_PORT, Startup } from './start-processes.js';

/** The process table's name for the command that holds a network in the foreground. */
export const FOREGROUND = 'foreground';

const LIVE_TIMEOUT_MS = 120_000;
/** A peer may be unable to become ready until others start, so this wait is short. */
const READY_TIMEOUT_MS = 20_000;

/** Stops every process. Gives the names of those that were running. */
export function bringDown(dir: string): Promise<string[]> {
  return withNetworkLock(LocalNetwork.open(dir).dir, () => {
    const network = LocalNetwork.open(dir);
    network.processes.forget(FOREGROUND);
    return network.stop(network);
  });
}

/** Drains a target. Gives the names of the processes that were running. */
export function stopTarget(dir: string, target: string): Promise<string[]> {
  const network = LocalNetwork.open(dir);
  return network.stop(network.select(target));
}

/** SIGKILL for a target. Gives the names of the processes that were running. */
export async function killTarget(dir: string, target: string): Promise<string[]> {
  const network = LocalNetwork.open(dir);
  const names = namesOf(network.select(target));
  const killed = await Promise.all(names.map((name) => network.processes.kill(name)));
  return names.filter((_, index) => killed[index]);
}

export interface StartResult {
  readonly started: readonly string[];
  /** Set when the target runs but is not ready, and says why. */
  readonly waiting?: string;
}

export async function startTarget(
  dir: string,
  target: string,
  locate: ProgramLocator,
): Promise<StartResult> {
  const network = LocalNetwork.open(dir);
  const selection = network.select(target);
  const { check, missing } = await withNetworkLock(network.dir, async () => {
    const startup = new Startup(network, selection);
    await startup.launch(locate);
    return startup;
  });
  const { peers } = selection;
  const silent = await awaitHealth(peers, { probe: 'livez', timeoutMs: LIVE_TIMEOUT_MS, check });
  if (silent) throw silent;

  const siblings = network.peers.filter(({ peer }) => peer === peers[0]?.peer);
  const absent = namesOf(network.notRunning({ backends: network.backends, peers: siblings }));
  const timeoutMs = absent.length === 0 ? READY_TIMEOUT_MS : 0;
  const late = await awaitHealth(peers, { probe: 'readyz', timeoutMs, check });
  return { started: namesOf(missing), waiting: late?.message };
}

/** Each service but Torii may have a Postgres schema of its own name, and a plane a folder too. */
function schemasOf({ program }: PeerProcess, shape: NetworkShape): string[] {
  return (program === 'irohad' ? servicesOf(shape) : [program]).filter(
    (service) => service !== 'torii',
  );
}

/** Stops a peer or one of its services and drops its data. Gives the services that had any. */
export function wipeTarget(dir: string, target: string): Promise<string[]> {
  const network = LocalNetwork.open(dir);
  const selection = network.select(target);
  const peer = selection.peers[0]?.peer;
  if (peer === undefined) {
    const message = `${target} holds the data of every peer; name one peer, or delete the folder`;
    throw new LocalnetError('bad_target', message);
  }
  return withNetworkLock(network.dir, async () => {
    const schemas = selection.peers.flatMap((member) => schemasOf(member, network.saved.shape));
    const borrowed = network.notRunning({ backends: network.backends, peers: [] });
    await network.requireFreePorts(borrowed, FREE_THE_PORT);
    await network.stop(selection);
    try {
      for (const backend of network.backends) await backend.start();
      await network.postgres.dropSchemas(network.tenant(peer, 'postgres'), schemas);
      for (const plane of schemas.filter(isPlane)) {
        rmSync(join(network.dir, peer, plane), { recursive: true, force: true });
      }
      if (schemas.includes('sumeragi')) {
        await deleteJournal(natsAccess(network.nats.port, network.tenant(peer, 'nats')));
      }
    } finally {
      await network.stop(borrowed);
    }
    return schemas;
  });
}
