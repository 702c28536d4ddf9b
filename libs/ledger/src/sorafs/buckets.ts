// A long list is indexed in 256 parts, by the first two hex digits of each key. A block can then
// take a few of its keys without listing them all.
import type { IndexView } from '../state/index-view.js';

const BUCKETS = Array.from({ length: 256 }, (_, at) => at.toString(16).padStart(2, '0'));

export function bucketOf(key: string): string {
  return key.slice(0, 2);
}

/** The first keys that sort after `after`, among the terms that are `prefix` and a bucket. */
export function keysAfter(
  index: Pick<IndexView<unknown>, 'keys'>,
  prefix: string,
  after: string,
  limit: number,
): string[] {
  const found: string[] = [];
  for (const bucket of BUCKETS) {
    if (found.length >= limit) break;
    if (bucket < bucketOf(after)) continue;
    const later = index.keys(prefix + bucket).filter((key) => key > after);
    found.push(...later.slice(0, limit - found.length));
  }
  return found;
}
