// What the state is indexed by. An entry's terms are columns of its own row, so they change with it.
// They are stored: adding or changing one needs a migration that fills it in.
import {
  accountKey,
  parseHoldingKey,
  parseMetadataKey,
  type StateEntry,
  type Table,
  tables,
} from '@iroha-ts/ledger';
import {
  type AccountId,
  domainOfDefinition,
  formatDaSlot,
  nftIdParts,
  type ObjectId,
  rwaIdParts,
  tokenName,
  valueOfJson,
} from '@iroha-ts/model';
import { bufferOf, type Bytes, bytesOfText, orderKey, termOfKey } from './order-key.js';

/** Finds the keys of a collection's objects, by a term and then by key. */
export interface TermIndex {
  readonly table: number;
  /** SQL, as the migration has it. */
  readonly column: string;
  /** Whether some objects have no term. */
  readonly isSparse: boolean;
  /** For an index on the entries of another table: what they add to a term and around a key. */
  readonly affixes?: { readonly term: Bytes; readonly before: Bytes; readonly after: Bytes };
}

type TermReader<Value> = (value: Value, key: string) => string | null;

const termReaders = new Map<number, (entry: StateEntry) => (Bytes | null)[]>();

/** Gives each rule a column, in the order that they are written. */
function indexed<Value, Name extends string>(
  table: Table<Value>,
  rules: Record<Name, TermReader<Value>>,
  sparse: readonly NoInfer<Name>[] = [],
): Record<Name, TermIndex> {
  const readers = Object.values<TermReader<Value>>(rules);
  termReaders.set(table.id, ({ key, value }) => {
    const record = table.decode(value);
    return readers
      .map((read) => read(record, key))
      .map((text) => (text === null ? null : termOfKey(orderKey(text))));
  });
  const indexes = (Object.keys(rules) as Name[]).map((name, at) => [
    name,
    { table: table.id, column: `term_${at + 1}`, isSparse: sparse.includes(name) },
  ]);
  return Object.fromEntries(indexes) as Record<Name, TermIndex>;
}

const owner = ({ owned_by }: { owned_by: AccountId }): string => accountKey(owned_by);

const OF_REPLICA = {
  digest: ({ digest }: { digest: string }): string => digest,
  owner: (it: { owner: AccountId }): string => accountKey(it.owner),
  provider: ({ provider_id }: { provider_id: string }): string => provider_id,
  status: ({ status }: { status: string }): string => status,
};

/** Postgres takes it from the key, so a transfer computes and sends no term. */
const balanceDefinition: TermIndex = {
  table: tables.balances.id,
  column: 'executor.definition_term(key)',
  isSparse: false,
};

export const INDEXES = {
  domains: indexed(tables.domains, { owner }),
  accounts: indexed(tables.accounts, { home: ({ home }) => home, uaid: ({ uaid }) => uaid }, [
    'home',
    'uaid',
  ]),
  definitions: indexed(
    tables.definitions,
    { owner, domain: domainOfDefinition, alias: ({ alias }) => alias },
    ['domain', 'alias'],
  ),
  balances: { definition: balanceDefinition },
  nfts: indexed(tables.nfts, { owner, domain: ({ id }) => nftIdParts(id).domain }),
  lots: indexed(tables.lots, { owner, domain: ({ id }) => rwaIdParts(id).domain }),
  memberships: indexed(tables.memberships, { role: (role) => role }),
  permissions: indexed(tables.permissions, { name: tokenName }),
  triggers: indexed(tables.triggers, { authority: ({ authority }) => accountKey(authority) }),
  escrows: indexed(
    tables.escrows,
    {
      seller: ({ seller }) => accountKey(seller),
      buyer: ({ buyer }) => buyer && accountKey(buyer),
      status: ({ status }) => status,
      definition: ({ asset_definition }) => asset_definition,
    },
    ['buyer'],
  ),
  contracts: indexed(tables.contracts, {
    deployer: ({ deployer }) => accountKey(deployer),
    account: ({ account }) => accountKey(account),
  }),
  daBlobs: indexed(
    tables.daBlobs,
    {
      manifest: ({ manifest_hash }) => manifest_hash,
      alias: ({ alias }) => alias,
      slot: formatDaSlot,
      owner: ({ owner }) => accountKey(owner),
    },
    ['alias'],
  ),
  uaids: indexed(tables.uaids, { account: (id) => accountKey(id) }),
  holdings: indexed(tables.holdings, { peer: (_, key) => parseHoldingKey(key).peer }),
  names: indexed(tables.names, { owner, manifest: (it) => it.manifest_digest }, ['manifest']),
  pins: indexed(tables.pins, {
    owner: (pin) => accountKey(pin.owner),
    root: ({ root_cid }) => root_cid,
    status: ({ status }) => status,
  }),
  providers: indexed(tables.providers, { owner: (it) => it.owner && accountKey(it.owner) }, [
    'owner',
  ]),
  orders: indexed(tables.orders, OF_REPLICA),
  challenges: indexed(tables.challenges, OF_REPLICA),
  soracloudApps: indexed(tables.soracloudApps, { owner }),
  soracloudRoutes: indexed(tables.soracloudRoutes, { owner }),
  soracloudServices: indexed(tables.soracloudServices, { owner, app: (it) => it.app_name }),
  soracloudRevisions: indexed(tables.soracloudRevisions, { owner }),
  soracloudConfigs: indexed(tables.soracloudConfigs, { owner }),
  soracloudSecrets: indexed(tables.soracloudSecrets, { owner }),
};

/** A trigger's id may hold "!", so its metadata entries are not in the order of the ids. */
const UNINDEXED_METADATA: ObjectId['kind'] = 'Trigger';

const metadataHead = (kind: string, name: string): Bytes => bytesOfText(`${kind}/${name}#`);

termReaders.set(tables.metadata.id, ({ key, value }) => {
  const kind = key.slice(0, key.indexOf('/'));
  if (kind === UNINDEXED_METADATA) return [];
  const head = metadataHead(kind, parseMetadataKey(key).name);
  const text = tables.metadata.decode(value);
  return [valueOfJson(text), text].map((form) => head + termOfKey(orderKey(form)));
});

export function metadataIndex(
  kind: ObjectId['kind'],
  name: string,
  order: 'value' | 'text',
): TermIndex | undefined {
  if (kind === UNINDEXED_METADATA) return undefined;
  return {
    table: tables.metadata.id,
    column: order === 'value' ? 'term_1' : 'term_2',
    isSparse: true,
    affixes: { term: metadataHead(kind, name), before: `${kind}/`, after: bytesOfText(`#${name}`) },
  };
}

export function hasTerms(table: number): boolean {
  return termReaders.has(table);
}

type Column = (Uint8Array | null)[];

/** The four term columns of these entries. Throws a StateError if one does not decode. */
export function termColumns(entries: readonly StateEntry[]): [Column, Column, Column, Column] {
  const rows = entries.map((entry) => termReaders.get(entry.table)?.(entry) ?? []);
  const column = (at: number): Column =>
    rows.map((terms) => (terms[at] ? bufferOf(terms[at]) : null));
  return [column(0), column(1), column(2), column(3)];
}
