// How long single reads take on an idle peer.
import { randomInt } from 'node:crypto';
import type { ToriiClient } from '@iroha-ts/client';
import type { Hash } from '@iroha-ts/crypto';
import type { Funds } from './funds.js';

/** Median milliseconds, by the kind of read. */
export type ReadTimes = Readonly<Record<string, number>>;

const ROUNDS = 200;
const PAGE_ITEMS = 20;

function anyOf<T>(items: readonly T[]): T {
  return items[randomInt(items.length)] as T;
}

/** The median of `rounds` timings. */
export async function medianMs(rounds: number, time: () => Promise<number>): Promise<number> {
  const times: number[] = [];
  while (times.length < rounds) times.push(await time());
  return times.sort((a, b) => a - b)[rounds >> 1] ?? NaN;
}

export async function elapsedMs(action: () => Promise<unknown>): Promise<number> {
  const startedAtMs = performance.now();
  await action();
  return performance.now() - startedAtMs;
}

async function timeEach(reads: Record<string, () => Promise<unknown>>): Promise<ReadTimes> {
  const times: Record<string, number> = {};
  for (const [name, read] of Object.entries(reads)) {
    // The first round has the peer compile the route.
    await medianMs(ROUNDS, () => elapsedMs(read));
    times[name] = await medianMs(ROUNDS, () => elapsedMs(read));
  }
  return times;
}

export function timeHistoryReads(
  peer: ToriiClient,
  hashes: readonly Hash[],
  signal: AbortSignal,
): Promise<ReadTimes> {
  return timeEach({
    'Status by hash': () => peer.transactionStatus(anyOf(hashes), { signal }),
    'Page of blocks': () => peer.history.blocks({ limit: PAGE_ITEMS, signal }),
  });
}

export function timeStateReads(
  peer: ToriiClient,
  funded: readonly Funds[],
  signal: AbortSignal,
): Promise<ReadTimes> {
  const holdings = funded.flatMap(({ payers, definition }) =>
    payers.map(({ id }) => ({ id, definition })),
  );
  let cursor: string | undefined;
  return timeEach({
    'Balance by id': () => {
      const { id, definition } = anyOf(holdings);
      return peer.balance(id, definition, { signal });
    },
    'Page of accounts': async () => {
      const page = await peer.list('accounts', { limit: PAGE_ITEMS, cursor, signal });
      cursor = page.next_cursor ?? undefined;
    },
  });
}
