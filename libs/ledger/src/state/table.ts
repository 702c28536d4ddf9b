import { CodecError, decodeNorito, encodeNorito, type Type } from '@iroha-ts/codec';
import { StateError } from '../errors.js';

const VALUE_VERSION = 1;

/** A kind of state entry. A stored value is a version byte and then compact Norito. */
export interface Table<Value> {
  readonly id: number;
  readonly name: string;
  encode(value: Value): Uint8Array;
  decode(bytes: Uint8Array): Value;
}

export function defineTable<Value>(id: number, name: string, type: Type<Value>): Table<Value> {
  return {
    id,
    name,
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
