// What the network says of itself while the load runs.
import { setTimeout as sleep } from 'node:timers/promises';
import type { ToriiClient } from '@iroha-ts/client';
import { type NamedProcess, readUsage, type Usage } from './process-usage.js';
import type { Schedule } from './tally.js';
import type { Target } from './target.js';

export interface ProcessFigures {
  readonly name: string;
  /** The mean over the measured time. One is a whole core. */
  readonly cores: number;
  /** Resident memory when measuring began, and then after each minute and at the end. */
  readonly memory_mib: readonly number[];
}

export interface Watched {
  /** For each second of the run, warm-up included. Null where the peer gave no answer. */
  readonly queue_depths: readonly (number | null)[];
  /** The most that any peer counted after the warm-up. Null if none answered at both ends. */
  readonly view_changes: number | null;
  /** Empty for a network on other machines. */
  readonly processes: readonly ProcessFigures[];
}

const MIB = 1024 * 1024;
const MEMORY_INTERVAL_S = 60;

/** One for each peer, or undefined where it gave no answer. */
type Counts = readonly (number | undefined)[];

function viewChanges(peers: readonly ToriiClient[]): Promise<Counts> {
  const read = async (peer: ToriiClient): Promise<number | undefined> =>
    (await peer.status()).sumeragi?.view_change_install_total;
  return Promise.all(peers.map((peer) => read(peer).catch(() => undefined)));
}

/** An overloaded network may not answer, and that must not read as a count of zero. */
export function largestRise(start: Counts, end: Counts): number | null {
  const rises = end.flatMap((last, peer) => {
    const first = start[peer];
    return first === undefined || last === undefined ? [] : last - first;
  });
  return rises.length === 0 ? null : Math.max(0, ...rises);
}

function figuresOf(
  processes: readonly NamedProcess[],
  samples: readonly Map<string, Usage>[],
  seconds: number,
): ProcessFigures[] {
  return processes.flatMap(({ name }) => {
    const own = samples.flatMap((sample) => sample.get(name) ?? []);
    const [first, last] = [own[0], own.at(-1)];
    if (!first || !last) return [];
    const memory_mib = own.map(({ residentBytes }) => Math.round(residentBytes / MIB));
    return [{ name, cores: (last.cpuSeconds - first.cpuSeconds) / seconds, memory_mib }];
  });
}

/** Asks one peer each second, in turn, so that watching costs the network little. */
export async function watch(
  { peers, local }: Target,
  { warmupSeconds, durationSeconds }: Schedule,
  signal: AbortSignal,
): Promise<Watched> {
  const startedAtMs = performance.now();
  const processes = local ? [...local.processes, { name: 'bench', pid: process.pid }] : [];
  const depths: Promise<number | null>[] = [];
  const samples: Map<string, Usage>[] = [];
  let before = Promise.resolve<Counts>([]);
  for (let second = 0; second <= warmupSeconds + durationSeconds; second++) {
    await sleep(Math.max(0, startedAtMs + second * 1000 - performance.now()));
    signal.throwIfAborted();
    const measured = second - warmupSeconds;
    if (measured === 0) before = viewChanges(peers);
    const isSampled = measured % MEMORY_INTERVAL_S === 0 || measured === durationSeconds;
    if (local && measured >= 0 && isSampled) samples.push(readUsage(processes));
    const peer = peers[second % peers.length];
    if (second === 0 || !peer) continue;
    const depth = peer.status({ signal }).then(({ queue_size }) => queue_size);
    depths.push(depth.catch(() => null));
  }
  const [start, end] = await Promise.all([before, viewChanges(peers)]);
  return {
    queue_depths: await Promise.all(depths),
    view_changes: largestRise(start, end),
    processes: figuresOf(processes, samples, durationSeconds),
  };
}
