import { CodecError, decodeNorito, encodeNorito, type Type } from '@iroha-ts/codec';
import { StateError } from '../errors.js';

const VALUE_VERSION = 1;

/** Gives the terms under which an entry can be found. */
export interface IndexRule<Value> {
  terms(key: string, value: Value): readonly string[];
  /** Whether they stay the same from the entry's creation to its deletion. */
  readonly isFixed: boolean;
}

export function fixed<Value>(terms: IndexRule<Value>['terms']): IndexRule<Value> {
  return { terms, isFixed: true };
}

export function moving<Value>(terms: IndexRule<Value>['terms']): IndexRule<Value> {
  return { terms, isFixed: false };
}

/** A kind of state entry. A stored value is a version byte and then compact Norito. */
export interface Table<Value, Index extends string = never> {
  readonly id: number;
  readonly name: string;
  readonly indexes: Readonly<Record<Index, IndexRule<Value>>>;
  encode(value: Value): Uint8Array;
  decode(bytes: Uint8Array): Value;
  /** An equal value that is cheaper to keep, for a table that may have millions. */
  lean(key: string, value: Value): Value;
}

export function indexesOf<Value>(table: Table<Value>): [string, IndexRule<Value>][] {
  return Object.entries(table.indexes);
}

export interface PlainTable<Value> extends Table<Value> {
  indexed<Index extends string>(indexes: Record<Index, IndexRule<Value>>): Table<Value, Index>;
}

export function defineTable<Value>(
  id: number,
  name: string,
  type: Type<Value>,
  lean: Table<Value>['lean'] = (_, value) => value,
): PlainTable<Value> {
  return {
    id,
    name,
    indexes: {},
    lean,
    indexed(indexes) {
      return { ...this, indexes };
    },
    encode(value) {
      const payload = encodeNorito(type, value, 'compact');
      const bytes = new Uint8Array(1 + payload.length);
      bytes[0] = VALUE_VERSION;
      bytes.set(payload, 1);
      return bytes;
    },
    decode(bytes) {
      if (bytes[0] !== VALUE_VERSION) {
        throw new StateError(
          `an entry of ${name} has version ${bytes[0] ?? 'none'}; this release reads ${VALUE_VERSION}`,
        );
      }
      try {
        // A copy, since a decoded value may point into its input and outlives it.
        return decodeNorito(type, new Uint8Array(bytes.subarray(1)), 'compact');
      } catch (cause) {
        if (!(cause instanceof CodecError)) throw cause;
        throw new StateError(`an entry of ${name} does not decode: ${cause.message}`, { cause });
      }
    },
  };
}
