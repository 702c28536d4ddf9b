// Finds the ledger's objects by any text that names them.
import {
  type CollectionName,
  formatAccountId,
  formatAssetDefinitionId,
  getQuery,
  type ItemOf,
  listQuery,
  type SearchMatch,
  SORADNS_ZONE,
  UNIVERSAL_DATASPACE,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { Call } from '../routing/routes.js';
import type { Readings } from './readings.js';

type Asker = Pick<Call, 'ask' | 'json'>;

/** Of the objects that share a name which is not an id. */
const MAX_NAMESAKES = 20;

type IdWriters = {
  readonly [Name in CollectionName]?: (item: ItemOf<Name>, discriminant: number) => string;
};

const ID_OF = {
  accounts: ({ id }, discriminant) => formatAccountId(id, discriminant),
  definitions: ({ id }) => formatAssetDefinitionId(id),
  domains: ({ id }) => id,
  nfts: ({ id }) => id,
  rwas: ({ id }) => id,
  escrows: ({ id }) => id,
  triggers: ({ id }) => id,
  roles: ({ id }) => id,
  peers: ({ id }) => id,
  contracts: ({ address }) => address,
  names: ({ name }) => name,
  soracloud_apps: ({ app_name }) => app_name,
} satisfies IdWriters;
type Searchable = keyof typeof ID_OF;

/** Text that is no id of a collection matches nothing there, nor does what the reader may not see. */
function nothingIfRefused(error: unknown): [] {
  if (error instanceof HttpError && [400, 403, 404].includes(error.status)) return [];
  throw error;
}

function matchOf({ json }: Asker, kind: Searchable, item: unknown): SearchMatch {
  return { kind, id: ID_OF[kind](item as never, json.chainDiscriminant) };
}

function byId(asker: Asker, kind: Searchable, id: string): Promise<SearchMatch[]> {
  return asker
    .ask(getQuery(kind, id))
    .then((item) => [matchOf(asker, kind, item)], nothingIfRefused);
}

function byField(
  asker: Asker,
  kind: Searchable,
  field: string,
  value: string,
): Promise<SearchMatch[]> {
  const filter = { op: 'eq', args: [field, value] } as const;
  return asker
    .ask(listQuery(kind, { filter, limit: MAX_NAMESAKES }))
    .then(({ items }) => items.map((item) => matchOf(asker, kind, item)), nothingIfRefused);
}

/** The marks `@`, `#` and `$` are in no name, so each tells what kind of id the text is. */
function lookUpText(asker: Asker, text: string): Promise<SearchMatch[]>[] {
  const isBare = !/[@#$]/.test(text);
  const inUniversal = `${text}.${UNIVERSAL_DATASPACE}`;
  const inAnyForm = (kind: Searchable): Promise<SearchMatch[]>[] =>
    [text, inUniversal].map((id) => byId(asker, kind, id));
  if (text.includes('$')) return [...inAnyForm('nfts'), ...inAnyForm('rwas')];
  if (!isBare) return text.includes('#') ? inAnyForm('definitions') : inAnyForm('accounts');
  return [
    byId(asker, 'accounts', text),
    byId(asker, 'definitions', text),
    ...inAnyForm('domains'),
    byId(asker, 'names', text),
    byId(asker, 'names', `${text}.${SORADNS_ZONE}`),
    byId(asker, 'triggers', text),
    byId(asker, 'roles', text),
    byId(asker, 'soracloud_apps', text),
  ];
}

function lookUpReadings(asker: Asker, { hash, uaid, key }: Readings): Promise<SearchMatch[]>[] {
  const found: Promise<SearchMatch[]>[] = [];
  if (hash !== undefined) {
    found.push(byId(asker, 'escrows', hash), byId(asker, 'contracts', hash));
    found.push(byField(asker, 'names', 'manifest_digest', hash));
  }
  if (uaid !== undefined) found.push(byField(asker, 'accounts', 'uaid', uaid));
  if (key !== undefined) {
    found.push(byId(asker, 'accounts', `${key}@${UNIVERSAL_DATASPACE}`), byId(asker, 'peers', key));
  }
  return found;
}

/** A balance has no page of its own, so its id stands for its holder and its definition. */
async function lookUpBalance(asker: Asker, text: string): Promise<SearchMatch[]> {
  if (!text.includes('#')) return [];
  return asker
    .ask(getQuery('assets', text))
    .then(
      ({ account_id, asset }) => [
        matchOf(asker, 'accounts', { id: account_id }),
        matchOf(asker, 'definitions', { id: asset }),
      ],
      nothingIfRefused,
    );
}

export async function searchByIds(
  asker: Asker,
  text: string,
  readings: Readings,
): Promise<SearchMatch[]> {
  const found = [
    ...lookUpReadings(asker, readings),
    ...lookUpText(asker, text),
    lookUpBalance(asker, text),
  ];
  return (await Promise.all(found)).flat();
}

/** `alice` and `rose`, without their domains. No index has these, so each takes a bounded scan. */
export async function searchByNames(asker: Asker, text: string): Promise<SearchMatch[]> {
  const found = [
    byField(asker, 'accounts', 'label', text),
    byField(asker, 'definitions', 'name', text),
  ];
  return (await Promise.all(found)).flat();
}
