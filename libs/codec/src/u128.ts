import { checked, mapped, withJsonOf } from './adapters.js';
import { CodecError } from './errors.js';
import { bigInteger, fixedBytes } from './primitives.js';
import type { Type } from './type.js';

function inRange(value: bigint): bigint {
  if (BigInt.asUintN(128, value) === value) return value;
  throw new CodecError('invalid_value', `${value} is not between 0 and 2^128 - 1`);
}

const littleEndian = mapped<Uint8Array, bigint>(fixedBytes(16), {
  decode: (bytes) => bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n),
  encode(value) {
    inRange(value);
    return Uint8Array.from({ length: 16 }, (_, at) => Number((value >> BigInt(8 * at)) & 255n));
  },
});

/** Sixteen little-endian bytes. A decimal string in JSON. */
export const u128: Type<bigint> = withJsonOf(littleEndian, checked(bigInteger(17), inRange), {
  toForm: (value) => value,
  fromForm: (value) => value,
});
