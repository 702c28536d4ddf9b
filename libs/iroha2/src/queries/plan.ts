import type { CryptoSuite } from '@iroha-ts/crypto';
import * as v2 from '../wire/index.js';
import { comparePositions, isSortable, type Position, positionIn } from './order.js';
import { compilePredicate, compileSelector, predicateCost } from './predicate.js';
import { queryFailed, QueryFailure } from './query-failure.js';

export const DEFAULT_FETCH_SIZE = 100;
export const MAX_FETCH_SIZE = 10_000;
export const MAX_PREDICATE_COST = 256;

/** Each selector may repeat a whole item in the reply. */
const MAX_SELECTORS = 16;

export interface QueryPlan<Item = unknown> {
  readonly offset: number;
  /** Infinity if there is none. */
  readonly limit: number;
  readonly fetchSize: number;
  /** The metadata key that orders the items, if the query asks for one and can be sorted. */
  readonly sortKey: string | null;
  readonly matches: (item: Item) => boolean;
  /** Null for blocks, headers and transactions, which the caller lists newest first. */
  readonly position: ((item: Item) => Position) | null;
  /** One column for each selector. Throws a QueryFailure if a selected metadata key is missing. */
  readonly select: (items: readonly Item[]) => v2.QueryOutputBatchBox[];
}

/** Checks a query's limits and compiles it. One that is past a limit throws a QueryFailure. */
export function planQuery<Box extends v2.QueryBox>(
  { query, params }: { readonly query: Box; readonly params: v2.QueryParams },
  crypto: CryptoSuite,
  maxPredicateCost = MAX_PREDICATE_COST,
): QueryPlan<v2.QueryItem<Box['kind']>> {
  const { predicate, selector } = query.value;
  checkComplexity(predicateCost(predicate), maxPredicateCost, 'tests and connectives');
  checkComplexity(selector.length, MAX_SELECTORS, 'selectors');
  const fetchSize = Number(params.fetch_size.fetch_size ?? DEFAULT_FETCH_SIZE);
  if (fetchSize > MAX_FETCH_SIZE) {
    throw queryFailed({ kind: 'FetchSizeTooBig' }, `fetch_size may be at most ${MAX_FETCH_SIZE}`);
  }
  const subject: v2.Subject = v2.QUERY_SUBJECTS[query.kind];
  const columns = selector.map((each) => compileSelector(subject, each, crypto));
  const sortKey = isSortable(query.kind) ? params.sorting.sort_by_metadata_key : null;
  return {
    offset: Number(params.pagination.offset),
    limit: Number(params.pagination.limit ?? Infinity),
    fetchSize,
    sortKey,
    matches: compilePredicate(subject, predicate, crypto),
    position: positionIn<Box['kind']>(query.kind, sortKey),
    select: (items) => columns.map((column) => column(items)),
  };
}

function checkComplexity(actual: number, max: number, unit: string): void {
  if (actual <= max) return;
  const message = `the query has ${actual} ${unit}; the limit is ${max}`;
  throw new QueryFailure({ kind: 'TooComplex' }, message);
}

/** The items that match, in the query's order, and only those past `after` if it is given. */
export function matchingItems<Item>(
  { matches, position }: QueryPlan<Item>,
  items: readonly Item[],
  after?: Position,
): Item[] {
  const matching = items.filter(matches);
  if (position === null) return matching;
  return matching
    .map((item) => ({ item, at: position(item) }))
    .filter(({ at }) => after === undefined || comparePositions(at, after) > 0)
    .sort((left, right) => comparePositions(left.at, right.at))
    .map(({ item }) => item);
}
