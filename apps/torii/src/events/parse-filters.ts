// A subscription's filters: the model's EventFilter, or Iroha 3's expressions over five fields.
import {
  CodecError,
  expectString,
  fromJson,
  isJsonObject,
  type JsonContext,
  type JsonValue,
  nonZero,
  parseJsonValue,
  quote,
  safeU64,
} from '@iroha-ts/codec';
import { parseHash } from '@iroha-ts/crypto';
import { EventFilter, type PipelineFilter } from '@iroha-ts/model';

export const MAX_FILTERS = 64;
/** Each is looked up once a second until it ends. */
const MAX_NAMED_TRANSACTIONS = 16;
const MAX_FILTER_DEPTH = 12;

export const SIMPLE_FIELDS = [
  'tx_hash',
  'tx_status',
  'tx_block_height',
  'block_status',
  'block_height',
] as const;
type Field = (typeof SIMPLE_FIELDS)[number];

/** Fields that must all have these values. */
type Conjunction = Partial<Record<Field, string | number>>;

const STATUSES = {
  tx_status: ['Queued', 'Expired', 'Approved', 'Rejected'],
  block_status: ['Committed', 'Applied'],
};

/** Both arguments may be absent. Throws a CodedError. */
export function parseFilters(
  text: string | undefined,
  fields: Readonly<Partial<Record<Field, string>>>,
  context: JsonContext,
): EventFilter[] {
  const json = text === undefined ? [] : parseJsonValue(text, MAX_FILTER_DEPTH);
  const given = Array.isArray(json) ? (json as JsonValue[]) : [json];
  if (text !== undefined && given.length === 0) throw invalid('an empty list matches nothing');
  const filters = bounded([...given, ...fieldExpressions(fields)]).flatMap((entry) =>
    isJsonObject(entry) && 'op' in entry
      ? alternativesOf(entry).map(filterOf)
      : fromJson(EventFilter, entry, context),
  );
  if (given.length > 0 && filters.length === 0) throw invalid('no event can match it');
  requireObservable(bounded(filters));
  return filters;
}

/** The fields of transactions make one filter, and those of blocks another. */
function fieldExpressions(fields: Readonly<Partial<Record<Field, string>>>): JsonValue[] {
  return ['tx_', 'block_'].flatMap((prefix) => {
    const args = SIMPLE_FIELDS.flatMap((field) => {
      const value = field.startsWith(prefix) ? fields[field] : undefined;
      return value === undefined ? [] : { op: 'eq', args: [field, value] };
    });
    return args.length === 0 ? [] : { op: 'and', args };
  });
}

function alternativesOf(expression: JsonValue): Conjunction[] {
  const { op, args } = isJsonObject(expression) ? expression : { op: null, args: null };
  const list = Array.isArray(args) ? (args as JsonValue[]) : [];
  const [field, value] = list;
  if (op === 'or' && list.length > 0) return bounded(list.flatMap(alternativesOf));
  if (op === 'and' && list.length > 0) return list.map(alternativesOf).reduce(combine);
  if (op === 'eq' && list.length === 2) return [condition(field, value)];
  if (op === 'in' && list.length === 2 && Array.isArray(value)) {
    return bounded(value as JsonValue[]).map((one) => condition(field, one));
  }
  throw invalid('expected {"op", "args"}: and or or with expressions, eq or in with a field');
}

function combine(left: Conjunction[], right: Conjunction[]): Conjunction[] {
  const agree = (a: Conjunction, b: Conjunction): boolean =>
    SIMPLE_FIELDS.every((field) => !(field in a && field in b) || a[field] === b[field]);
  return bounded(
    left.flatMap((a) => right.filter((b) => agree(a, b)).map((b) => ({ ...a, ...b }))),
  );
}

export function condition(name: JsonValue | undefined, value: JsonValue | undefined): Conjunction {
  const field = SIMPLE_FIELDS.find((known) => known === name);
  if (!field) throw invalid(`expected one of the fields ${SIMPLE_FIELDS.join(', ')}`);
  if (field === 'tx_hash') return { [field]: parseHash(expectString(value)) };
  if (field === 'tx_block_height' || field === 'block_height') {
    const number = typeof value === 'string' && /^\d{1,15}$/.test(value) ? Number(value) : value;
    return { [field]: fromJson(nonZero(safeU64), number, { chainDiscriminant: 0 }) };
  }
  const text = expectString(value).toLowerCase();
  // The status route calls an approved transaction Applied.
  const wanted = field === 'tx_status' && text === 'applied' ? 'approved' : text;
  const status = STATUSES[field].find((known) => known.toLowerCase() === wanted);
  if (status) return { [field]: status };
  throw invalid(`${field} is one of ${STATUSES[field].join(', ')}, not ${quote(text)}`);
}

/** `condition` has checked each value. */
function filterOf(all: Conjunction): EventFilter {
  const { tx_hash, tx_status, tx_block_height, block_status, block_height } = all;
  const isOfBlock = (block_status ?? block_height) !== undefined;
  if (isOfBlock && (tx_hash ?? tx_status ?? tx_block_height) !== undefined) {
    throw invalid('no event has the fields of both a transaction and a block');
  }
  // The model has no Rejected without a reason, but its topics do.
  const kind = block_status ?? tx_status;
  const status = kind === undefined ? null : { kind };
  const value = isOfBlock
    ? { height: block_height ?? null, status }
    : {
        hash: tx_hash ?? null,
        block_height: tx_block_height === undefined ? null : { height: tx_block_height },
        lane_id: null,
        dataspace_id: null,
        status,
      };
  const pipeline = { kind: isOfBlock ? 'Block' : 'Transaction', value };
  return { kind: 'Pipeline', value: pipeline as PipelineFilter };
}

/** A filter that could never match is refused, so that nobody waits on it. */
function requireObservable(filters: readonly EventFilter[]): void {
  const hashes = new Set<string>();
  for (const { kind, value: filter } of filters) {
    if (kind !== 'Pipeline') continue;
    const status = filter.value.status?.kind;
    if (filter.kind === 'Block') {
      if (status === 'Created' || status === 'Approved') {
        throw invalid('a block is announced only once it is final: as Committed and Applied');
      }
    } else if (filter.value.hash !== null) {
      hashes.add(filter.value.hash);
    } else if (
      status === 'Queued' ||
      status === 'Expired' ||
      filter.value.block_height?.height === null
    ) {
      throw invalid('a transaction that is in no block is reported only to a filter with its hash');
    }
  }
  if (hashes.size > MAX_NAMED_TRANSACTIONS) {
    throw invalid(`a subscription names at most ${MAX_NAMED_TRANSACTIONS} transactions`);
  }
}

function bounded<T>(filters: T[]): T[] {
  if (filters.length <= MAX_FILTERS) return filters;
  throw invalid(`a subscription has at most ${MAX_FILTERS} filters or alternatives`);
}

function invalid(reason: string): CodecError {
  return new CodecError('invalid_value', reason);
}
