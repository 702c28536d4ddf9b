// What filters and sorts can name, and how each reads the values that it is compared with.
import {
  expectString,
  JsonNumber,
  type JsonValue,
  numberHint,
  unexpectedJson,
} from '@iroha-ts/codec';
import { accountKey, type Table, tables } from '@iroha-ts/ledger';
import {
  type AccountId,
  formatNumeric,
  type Numeric,
  parseDomainId,
  parseName,
} from '@iroha-ts/model';
import { expected, type IdReader, readAccountKey, readDefinition } from './ids.js';
import type { Snapshot } from './snapshot.js';
import type { TermIndex } from './terms.js';

/** `key`: the field is the state key. `prefix`: the key starts with it, and a "/". */
export type FieldIndex = 'key' | 'prefix' | TermIndex;

/** The objects that a field's values are ids of. */
export interface Referent {
  readonly noun: string;
  readonly table: Table<unknown>;
}

export interface Field<Item> {
  /** Undefined if the object has none. */
  readonly valueIn: (item: Item) => JsonValue | undefined;
  /** Turns a reader's value into the form of `valueIn`. Undefined stands for none. */
  readonly read: (json: JsonValue, snapshot: Snapshot) => Promise<JsonValue | undefined>;
  readonly index?: FieldIndex | undefined;
  readonly referent?: Referent;
  /** Whether many objects are likely to share a value, so that another index is a better start. */
  readonly isBroad?: boolean;
}

type Getter<Item, Value> = (item: Item) => Value | null;
type FieldOf<Value> = <Item>(get: Getter<Item, Value>, index?: FieldIndex) => Field<Item>;

function kindOfField<Value>(
  toValue: (value: Value) => JsonValue,
  read: (json: JsonValue, snapshot: Snapshot) => JsonValue | Promise<JsonValue>,
  traits: Pick<Field<unknown>, 'referent' | 'isBroad'> = {},
): FieldOf<Value> {
  return (get, index) => ({
    valueIn(item) {
      const value = get(item);
      return value === null ? undefined : toValue(value);
    },
    read: async (json, snapshot) => (json === null ? undefined : read(json, snapshot)),
    index,
    ...traits,
  });
}

const same = <Value>(value: Value): Value => value;
const fromText =
  (read: IdReader) =>
  (json: JsonValue, snapshot: Snapshot): string | Promise<string> =>
    read(expectString(json), snapshot);

/** Text that `read` brings to its one form. */
export function idField(read: IdReader, referent?: Referent): FieldOf<string> {
  return kindOfField<string>(same, fromText(read), referent && { referent, isBroad: true });
}

export function enumField(names: readonly string[]): FieldOf<string> {
  const read = (text: string): string => {
    const name = names.find((each) => each.toLowerCase() === text.trim().toLowerCase());
    if (name === undefined) throw expected(`one of ${names.join(', ')}`, text);
    return name;
  };
  return kindOfField<string>(same, fromText(read), { isBroad: true });
}

export const ACCOUNTS: Referent = { noun: 'account', table: tables.accounts };

export const accountField = kindOfField<AccountId>(accountKey, fromText(readAccountKey), {
  referent: ACCOUNTS,
});
export const definitionField = idField(readDefinition, {
  noun: 'asset definition',
  table: tables.definitions,
});
export const domainField = idField(parseDomainId, { noun: 'domain', table: tables.domains });
export const roleField = idField(parseName, { noun: 'role', table: tables.roles });
export const textField = kindOfField<string>(same, fromText(same), { isBroad: true });

/** Quantities are strings in JSON, so a number may be given as one. */
function readNumber(json: JsonValue): JsonValue {
  if (typeof json === 'string') {
    const hint = /^-?[\d.]+e[+-]?\d+$/i.test(json.trim()) ? undefined : numberHint(json);
    if (hint !== undefined) throw unexpectedJson('a number', json, hint);
    return new JsonNumber(json.trim());
  }
  if (typeof json === 'number' || typeof json === 'bigint' || json instanceof JsonNumber) {
    return json;
  }
  throw unexpectedJson('a number', json);
}

export const integerField = kindOfField<number | bigint>(same, readNumber);
export const quantityField = kindOfField<Numeric>(
  (quantity) => new JsonNumber(formatNumeric(quantity)),
  readNumber,
);
export const booleanField = kindOfField<boolean>(same, (json) => {
  if (typeof json !== 'boolean') throw unexpectedJson('true or false', json);
  return json;
});

/** Any JSON value, where null is a value like another. */
export function jsonField<Item>(valueIn: Field<Item>['valueIn'], index?: TermIndex): Field<Item> {
  return { valueIn, read: (json) => Promise.resolve(json), index };
}
