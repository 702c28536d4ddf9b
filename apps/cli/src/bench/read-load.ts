import { randomInt } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ToriiClient } from '@iroha-ts/client';
import type { Funds } from './funds.js';
import { type Latencies, latenciesOf, type Schedule } from './tally.js';

/** The reads that were due after the warm-up. */
export interface ReadFigures {
  readonly answered: number;
  /** Refused, broken off, or not sent because too many were still waiting. */
  readonly failed: number;
  readonly latency_ms: Latencies | null;
}

const MAX_WAITING = 256;
/** One read in this many is a page of accounts. The others are one account's balance. */
const READS_PER_PAGE = 10;
const PAGE_ITEMS = 20;

/** Reads at the schedule's rate across the peers, whatever the answers are. */
export async function offerReads(
  peers: readonly ToriiClient[],
  { payers, definition }: Funds,
  { rate, warmupSeconds, durationSeconds }: Schedule,
  signal: AbortSignal,
): Promise<ReadFigures> {
  // Each waiting read listens to it.
  setMaxListeners(0, signal);
  const startedAtMs = performance.now();
  const waiting = new Set<Promise<unknown>>();
  const latencies: number[] = [];
  let due = 0;
  for (let index = 0; index < rate * (warmupSeconds + durationSeconds); index++) {
    const dueAtMs = startedAtMs + (index * 1000) / rate;
    if (dueAtMs > performance.now()) await sleep(dueAtMs - performance.now());
    signal.throwIfAborted();
    const isCounted = index >= rate * warmupSeconds;
    if (isCounted) due++;
    const peer = peers[randomInt(peers.length)];
    const payer = payers[randomInt(payers.length)];
    if (!peer || !payer || waiting.size >= MAX_WAITING) continue;
    const answer =
      index % READS_PER_PAGE === 0
        ? peer.list('accounts', { limit: PAGE_ITEMS, signal })
        : peer.balance(payer.id, definition, { signal });
    const read = answer
      .then(() => isCounted && latencies.push(performance.now() - dueAtMs))
      .catch(() => undefined)
      .finally(() => waiting.delete(read));
    waiting.add(read);
  }
  await Promise.all(waiting);
  const answered = latencies.length;
  return { answered, failed: due - answered, latency_ms: latenciesOf(latencies) };
}
