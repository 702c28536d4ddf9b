// The last minute of blocks, and the rate of transactions in them.
import type { BlockSummaryReply, ReadOptions, ToriiClient } from '@iroha-ts/client';

export const WINDOW_MS = 60_000;
const BAR_MS = 2000;
/** Kept however old they are, so that an idle chain still shows some. */
export const SHOWN_BLOCKS = 8;
const PAGE_BLOCKS = 200;
const MAX_BLOCKS = 1000;

type Blocks = readonly BlockSummaryReply[];

function withinWindow(blocks: Blocks): Blocks {
  const fromMs = (blocks[0]?.creation_time_ms ?? 0) - WINDOW_MS - BAR_MS;
  return blocks
    .filter(({ creation_time_ms }, index) => index < SHOWN_BLOCKS || creation_time_ms >= fromMs)
    .slice(0, MAX_BLOCKS);
}

/** Newest first. It reads only down to the newest one that is known. */
export async function readRecentBlocks(
  { history }: Pick<ToriiClient, 'history'>,
  options: ReadOptions,
  known: Blocks = [],
): Promise<Blocks> {
  const [top] = known;
  const fresh: BlockSummaryReply[] = [];
  const gap = top ? (options.minHeight ?? 0) - top.height : Infinity;
  let limit = Math.min(Math.max(gap, 0) + SHOWN_BLOCKS, PAGE_BLOCKS);
  for (let cursor: string | undefined; ; limit = PAGE_BLOCKS) {
    const { items, next_cursor } = await history.blocks({ ...options, limit, cursor });
    const join = items.findIndex(({ hash }) => hash === top?.hash);
    if (join >= 0) return withinWindow([...fresh, ...items.slice(0, join), ...known]);
    fresh.push(...items);
    const kept = withinWindow(fresh);
    if (next_cursor === null || kept.length < fresh.length) return kept;
    cursor = next_cursor;
  }
}

/** Transactions a second in each whole bar before `nowMs`, oldest first. */
export function ratesOf(blocks: Blocks, nowMs: number): number[] {
  const counts = new Array<number>(WINDOW_MS / BAR_MS).fill(0);
  const firstBar = Math.floor(nowMs / BAR_MS) - counts.length;
  for (const { creation_time_ms, transaction_count } of blocks) {
    const bar = Math.floor(creation_time_ms / BAR_MS) - firstBar;
    if (bar >= 0 && bar < counts.length) counts[bar] = (counts[bar] ?? 0) + transaction_count;
  }
  return counts.map((count) => (count * 1000) / BAR_MS);
}
