import { comparePositions, matchingItems, type Position, type QueryPlan } from '@iroha-ts/iroha2';
import { type Batch, NO_REST, type Rest, weightOf } from './batch.js';
import { MAX_PAGES_PER_REQUEST, type RowReader } from './rows.js';

/** The matches of a query, in Iroha 2's order. It has every one that has existed since `height`. */
export interface SortedList {
  readonly height: number;
  readonly items: readonly unknown[];
  readonly bytes: number;
}

const MAX_SORTED_BYTES = 16 * 1024 * 1024;
const MAX_KEPT_BYTES = 64 * 1024 * 1024;
const MAX_KEPT_LISTS = 256;

/** Reads and sorts a list. Undefined if it has more than `scale` times what may be sorted. */
export async function sortList(
  read: RowReader,
  plan: QueryPlan,
  maxRows: number,
  scale: number,
): Promise<SortedList | undefined> {
  const items: unknown[] = [];
  let [rows, bytes, height] = [0, 0, Infinity];
  let cursor: string | null = null;
  // A page may be short, if its rows are large or the executor's scan was cut.
  for (let pages = 0; pages < scale * (MAX_PAGES_PER_REQUEST + maxRows / 1000); pages++) {
    const page = await read({ cursor, limit: Infinity, sortKey: null, count: pages === 0 });
    const matches = page.items.filter((item) => item !== undefined && plan.matches(item));
    items.push(...matches);
    rows += page.items.length;
    bytes += weightOf(matches);
    height = Math.min(height, page.height);
    cursor = page.next;
    if (Math.max(rows, page.leastTotal) > scale * maxRows || bytes > scale * MAX_SORTED_BYTES)
      break;
    if (cursor === null) return { height, bytes, items: matchingItems(plan, items) };
  }
  return undefined;
}

/** `height` is that of the list which the query began with. */
export function fillFromSorted(
  batch: Batch,
  { items }: SortedList,
  plan: QueryPlan,
  { height, after }: { height: number; after: Position | null },
): Rest {
  const positionAt = (index: number): Position => plan.position?.(items[index]) ?? [];
  let start = 0;
  for (let end = after ? items.length : 0; after && start < end;) {
    const middle = (start + end) >>> 1;
    if (comparePositions(positionAt(middle), after) > 0) end = middle;
    else start = middle + 1;
  }
  const end = start + batch.takeFrom(items, start);
  if (end === items.length) return NO_REST;
  const place = { kind: 'Sorted', value: { height, after: positionAt(end - 1) } } as const;
  return { place, known: items.length - end };
}

/** Lists that cursors are going through. Losing one costs only another read. */
export class KeptLists {
  private readonly lists = new Map<string, SortedList>();
  private bytes = 0;

  get(key: string, height: number): SortedList | undefined {
    const list = this.lists.get(key);
    return list && list.height >= height ? list : undefined;
  }

  /** Those that were kept longest ago make room. */
  keep(key: string, list: SortedList): void {
    this.forget(key);
    this.lists.set(key, list);
    this.bytes += list.bytes;
    for (const oldest of this.lists.keys()) {
      if (this.bytes <= MAX_KEPT_BYTES && this.lists.size <= MAX_KEPT_LISTS) return;
      this.forget(oldest);
    }
  }

  forget(key: string): void {
    this.bytes -= this.lists.get(key)?.bytes ?? 0;
    this.lists.delete(key);
  }
}
