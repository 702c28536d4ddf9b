// What Torii asks the executor. Ids are text as users give it, since only the state knows aliases.
import {
  type AnyType,
  bool,
  enumeration,
  type Frame,
  type Infer,
  option,
  safeU64,
  string,
  struct,
  u32,
  unit,
  unitEnum,
  vec,
} from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { StakingSummary } from '../records/staking.js';
import { ResolverDirectoryView } from '../soradns/directory.js';
import { ownFrame } from '../versioned.js';
import { COLLECTION_NAMES, type CollectionName, COLLECTIONS, type ItemOf } from './collections.js';
import { Filter } from './filter.js';
import { Cursor, DEFAULT_PAGE_ITEMS, FieldName, pageOf, type QueryPage, Sort } from './page.js';
import { AccessView, CatalogView, DirectoryView, ParametersView } from './views.js';

export const MAX_QUERIES = 8;
export const MAX_DIRECTORY_IDS = 10_000;

const collection = unitEnum(COLLECTION_NAMES);

export const ListQuery = struct({
  collection,
  /** The objects that the list belongs to. Unlike a filter's values, they have to exist. */
  within: vec(struct({ field: FieldName, id: string }), { max: 2 }),
  filter: option(Filter),
  sort: option(Sort),
  /** Sorts metadata by its JSON text, so that 10 comes before 9. */
  text_order: bool,
  limit: u32,
  offset: u32,
  cursor: option(Cursor),
  /** Asks for `total` even where that takes a scan. */
  count: bool,
});
export type ListQuery = Infer<typeof ListQuery>;

export const Query = enumeration({
  Get: { collection, id: string },
  List: ListQuery,
  Parameters: unit,
  Catalog: unit,
  Staking: unit,
  /** Refused unless the reader may see anything at all. */
  Access: unit,
  Directory: {
    accounts: vec(AccountId, { max: MAX_DIRECTORY_IDS }),
    definitions: vec(AssetDefinitionId, { max: MAX_DIRECTORY_IDS }),
  },
  ResolverDirectory: unit,
});
export type Query = Infer<typeof Query>;

/** `Account` is one whose signature the caller has checked. `Peer` is the caller itself. */
export const QueryReader = enumeration({ Anonymous: unit, Account: AccountId, Peer: unit });
export type QueryReader = Infer<typeof QueryReader>;

export const THE_PEER: QueryReader = { kind: 'Peer' };

export function readerOf(account: AccountId | null): QueryReader {
  return account === null ? { kind: 'Anonymous' } : { kind: 'Account', value: account };
}

/** Queries that are answered from one snapshot. */
export const QueryBatch = struct({
  reader: QueryReader,
  min_height: safeU64,
  queries: vec(Query, { max: MAX_QUERIES }),
});
export type QueryBatch = Infer<typeof QueryBatch>;
export const QueryBatchFrame = ownFrame('QueryBatch', QueryBatch);

export interface GetOf<Name extends CollectionName> {
  readonly kind: 'Get';
  readonly value: { readonly collection: Name; readonly id: string };
}

export interface ListOf<Name extends CollectionName> {
  readonly kind: 'List';
  readonly value: ListQuery & { readonly collection: Name };
}

export function getQuery<Name extends CollectionName>(name: Name, id: string): GetOf<Name> {
  return { kind: 'Get', value: { collection: name, id } };
}

export function listQuery<Name extends CollectionName>(
  name: Name,
  options: Partial<Omit<ListQuery, 'collection'>> = {},
): ListOf<Name> {
  const { within = [], filter = null, sort = null, text_order = false, count = false } = options;
  const { limit = DEFAULT_PAGE_ITEMS, offset = 0, cursor = null } = options;
  const value = {
    collection: name,
    within,
    filter,
    sort,
    text_order,
    limit,
    offset,
    cursor,
    count,
  };
  return { kind: 'List', value };
}

const VIEWS = {
  Parameters: ParametersView,
  Catalog: CatalogView,
  Staking: StakingSummary,
  Access: AccessView,
  Directory: DirectoryView,
  ResolverDirectory: ResolverDirectoryView,
};

export type AnswerOf<Asked> =
  Asked extends GetOf<infer Name>
    ? ItemOf<Name>
    : Asked extends ListOf<infer Name>
      ? QueryPage<ItemOf<Name>>
      : Asked extends { readonly kind: infer Kind extends keyof typeof VIEWS }
        ? Infer<(typeof VIEWS)[Kind]>
        : never;

const answerFrames = new Map<string, Frame<unknown>>();

/** Each kind of answer has a frame of its own, so one can never be read as another. */
export function answerFrameOf(query: Query): Frame<unknown> {
  const [name, type] = answerTypeOf(query);
  let frame = answerFrames.get(name);
  if (!frame) answerFrames.set(name, (frame = ownFrame(`Answer::${name}`, type)));
  return frame;
}

function answerTypeOf(query: Query): [name: string, type: AnyType] {
  if (query.kind !== 'Get' && query.kind !== 'List') return [query.kind, VIEWS[query.kind]];
  const name = query.value.collection;
  return [`${query.kind}::${name}`, query.kind === 'Get' ? COLLECTIONS[name].item : pageOf(name)];
}
