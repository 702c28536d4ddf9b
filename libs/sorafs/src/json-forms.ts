// How upstream's SoraFS records look in JSON, where that is not this project's usual form.
import {
  CodecError,
  expectString,
  fromJson,
  type JsonContext,
  toJson,
  type Type,
  u8,
  vec,
  withJsonOf,
  withText,
  wrapper,
} from '@iroha-ts/codec';

/** For files that hold no accounts, and to which other tools add fields. */
export const LENIENT_JSON: JsonContext = { chainDiscriminant: 0, skipsUnknownFields: true };

/** Hex in lower case, where this project's usual form is upper. */
export function lowerHex<T>(inner: Type<T>): Type<T> {
  return withText(inner, {
    parse: (text, context) => fromJson(inner, text, context),
    format: (value, context) => expectString(toJson(inner, value, context)).toLowerCase(),
    schema: { description: 'Hex' },
  });
}

/** Bytes as an array of numbers. */
export function byteList(inner: Type<Uint8Array>, max: number): Type<Uint8Array> {
  return withJsonOf(inner, vec(u8, { max }), {
    toForm: (bytes) => [...bytes],
    fromForm: (list) => Uint8Array.from(list),
  });
}

/** A one-field struct, which JSON shows as an array of one element. */
export function newtype(inner: Type<number>): Type<number> {
  return withJsonOf(wrapper(inner), vec(inner, { max: 1 }), {
    toForm: (value) => [value],
    fromForm([value]) {
      if (value === undefined) throw new CodecError('invalid_value', 'expected one element');
      return value;
    },
  });
}
