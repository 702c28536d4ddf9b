import { type JsonContext, stringifyJson, type Type } from '@iroha-ts/codec';
import {
  type AccountId,
  type AssetDefinitionId,
  CatalogView,
  type CollectionName,
  COLLECTIONS,
  type Filter,
  formatAccountId,
  formatAssetDefinitionId,
  ID_PARTS,
  type ItemOf,
  ListRequest,
  type ListSelection,
  type Numeric,
  pageOf,
  ParametersView,
  parseAccountId,
  parseAssetDefinitionId,
  parseSort,
  Portfolio,
  type QueryPage,
  type Rwa,
  type RwaId,
  type SearchMatch,
  SearchReply,
  type Sort,
  UaidBindings,
  ZERO,
} from '@iroha-ts/model';
import { ClientError, ToriiError } from './errors.js';
import { itemsOf, pagesOf } from './paging.js';
import { segment } from './path-segment.js';
import { type ReadOptions, Transport, type TransportOptions } from './transport.js';

export interface PageOptions extends ReadOptions {
  /** The size of a page. Default: 100. */
  readonly limit?: number;
  /** The `next_cursor` of the page before. */
  readonly cursor?: string;
}

export interface ListOptions<Name extends CollectionName> extends PageOptions {
  /** Fields that must have these values, such as `{ owned_by: 'alice@wonderland.universal' }`. */
  readonly where?: ListSelection<Name>;
  readonly filter?: Filter | null;
  /** As text: `quantity`, or `metadata.rank:desc`. */
  readonly sort?: Sort | string;
  readonly offset?: number;
  /** Asks for `total` even where that takes a scan. */
  readonly count?: boolean;
}

/** Reads the ledger's objects. Ids are text as users write it, so an alias serves for an address. */
export class LedgerReader {
  /** What the model's JSON and address functions need to know about this network. */
  readonly context: JsonContext;
  protected readonly transport: Transport;

  constructor(options: TransportOptions) {
    this.transport = new Transport(options);
    this.context = this.transport.context;
  }

  /** The greatest height seen. Give it to another client as `minHeight`, to show it these writes. */
  get seenHeight(): number {
    return this.transport.height;
  }

  address(account: AccountId): string {
    return formatAccountId(account, this.context.chainDiscriminant);
  }

  /** Rejects with a 404, such as `domain_not_found`, if there is none. */
  async get<Name extends CollectionName>(
    collection: Name,
    id: string,
    options: ReadOptions = {},
  ): Promise<ItemOf<Name>> {
    const path = [pathOf(collection), ...partsOf(collection, id).map(segment)].join('/');
    return this.transport.read(path, COLLECTIONS[collection].item as Type<ItemOf<Name>>, options);
  }

  /** Undefined if there is none. */
  async find<Name extends CollectionName>(
    collection: Name,
    id: string,
    options: ReadOptions = {},
  ): Promise<ItemOf<Name> | undefined> {
    try {
      return await this.get(collection, id, options);
    } catch (error) {
      const isMissing = error instanceof ToriiError && /(?<!^route)_not_found$/.test(error.code);
      if (isMissing) return undefined;
      throw error;
    }
  }

  /** One page. Only a null `next_cursor` says that it is the last. */
  async list<Name extends CollectionName>(
    collection: Name,
    options: ListOptions<Name> = {},
  ): Promise<QueryPage<ItemOf<Name>>> {
    const { where, filter = null, sort, limit = null, offset = null, signal, minHeight } = options;
    const request: ListRequest = {
      filter,
      select: null,
      sort: sort === undefined ? null : [typeof sort === 'string' ? parseSort(sort) : sort],
      pagination: { limit, offset },
      fetch_size: null,
      cursor: options.cursor ?? null,
      count: options.count ?? false,
    };
    const content = stringifyJson(ListRequest, request, this.context);
    return this.transport.read(`${pathOf(collection)}/query`, pageOf(collection), {
      query: where,
      body: { type: 'application/json', content },
      signal,
      minHeight,
    });
  }

  /** Every page, each read when it is asked for. */
  pages<Name extends CollectionName>(
    collection: Name,
    options: ListOptions<Name> = {},
  ): AsyncGenerator<QueryPage<ItemOf<Name>>, void> {
    return pagesOf((cursor) => this.list(collection, { ...options, cursor }), options.cursor);
  }

  /** Every item of every page. */
  items<Name extends CollectionName>(
    collection: Name,
    options: ListOptions<Name> = {},
  ): AsyncGenerator<ItemOf<Name>, void> {
    return itemsOf((cursor) => this.list(collection, { ...options, cursor }), options.cursor);
  }

  /** The account's global balance of one asset. A 404 if the account or the asset is unknown. */
  async balance(
    account: AccountId,
    definition: AssetDefinitionId,
    options: ReadOptions = {},
  ): Promise<Numeric> {
    const asset = formatAssetDefinitionId(definition);
    const where = { account_id: this.address(account), asset };
    for await (const held of this.items('assets', { ...options, where })) {
      if (held.scope.kind === 'Global') return held.quantity;
    }
    return ZERO;
  }

  rwa(id: RwaId, options: ReadOptions = {}): Promise<Rwa> {
    return this.get('rwas', id, options);
  }

  /** The id behind an address or a label, such as `alice@wonderland.universal`. */
  async resolveAccount(addressOrLabel: string, options: ReadOptions = {}): Promise<AccountId> {
    if (addressOrLabel.includes('@'))
      return (await this.get('accounts', addressOrLabel, options)).id;
    return parseAccountId(addressOrLabel, this.context.chainDiscriminant);
  }

  /** The id behind an address or an alias. Only an alias costs a request. */
  async resolveDefinition(
    addressOrAlias: string,
    options: ReadOptions = {},
  ): Promise<AssetDefinitionId> {
    if (!addressOrAlias.includes('#')) return parseAssetDefinitionId(addressOrAlias);
    return (await this.get('definitions', addressOrAlias, options)).id;
  }

  /** All that has this height, hash, address, label, alias or name. */
  async search(text: string, options: ReadOptions = {}): Promise<readonly SearchMatch[]> {
    const request = { ...options, query: { q: text } };
    return (await this.transport.read('v1/search', SearchReply, request)).matches;
  }

  parameters(options: ReadOptions = {}): Promise<ParametersView> {
    return this.transport.read('v1/parameters', ParametersView, options);
  }

  /** The chain's dataspaces and lanes. */
  catalog(options: ReadOptions = {}): Promise<CatalogView> {
    return this.transport.read('v1/catalog', CatalogView, options);
  }

  /** One page of the balances of a UAID's account, by dataspace. */
  async portfolio(
    uaid: string,
    { limit, cursor, ...options }: PageOptions = {},
  ): Promise<Portfolio> {
    const path = `v1/accounts/${segment(uaid)}/portfolio`;
    return this.transport.read(path, Portfolio, { ...options, query: { limit, cursor } });
  }

  /** Every page of `portfolio`. */
  portfolioPages(uaid: string, options: PageOptions = {}): AsyncGenerator<Portfolio, void> {
    return pagesOf((cursor) => this.portfolio(uaid, { ...options, cursor }), options.cursor);
  }

  /** A UAID's account, and one page of the dataspaces where it has an active manifest. */
  async uaidBindings(
    uaid: string,
    { limit, cursor, ...options }: PageOptions = {},
  ): Promise<UaidBindings> {
    const path = `v1/space-directory/uaids/${segment(uaid)}`;
    return this.transport.read(path, UaidBindings, { ...options, query: { limit, cursor } });
  }

  /** Every page of `uaidBindings`. */
  uaidBindingPages(uaid: string, options: PageOptions = {}): AsyncGenerator<UaidBindings, void> {
    return pagesOf((cursor) => this.uaidBindings(uaid, { ...options, cursor }), options.cursor);
  }
}

function pathOf(collection: CollectionName): string {
  return COLLECTIONS[collection].path.slice(1);
}

function partsOf(collection: CollectionName, id: string): string[] {
  const names = ID_PARTS[collection];
  if (!names) return [id];
  const slash = id.indexOf('/');
  if (slash >= 0) return [id.slice(0, slash), id.slice(slash + 1)];
  throw new ClientError('bad_option', `an id among ${collection} is <${names.join('>/<')}>`);
}
