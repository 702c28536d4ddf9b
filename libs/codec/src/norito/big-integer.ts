import { CodecError } from '../errors.js';
import { fromHex } from '../hex.js';
import { checkLimit } from '../rules.js';
import type { Reader } from './reader.js';
import type { Writer } from './writer.js';

/** Up to this many bytes a magnitude is exact as a number. */
const NUMBER_BYTES = 6;

/** Reads a u32 byte count, then the shortest little-endian two's complement. */
export function readBigInteger(reader: Reader, maxBytes: number): bigint {
  const length = reader.u32();
  checkLimit(length, maxBytes, 'bytes');
  const start = reader.skip(length);
  // Writers disagree on whether zero is no bytes or one, so both are read. We write none.
  if (length === 0) return 0n;

  const { bytes } = reader;
  const top = bytes[start + length - 1] ?? 0;
  const signBelow = (bytes[start + length - 2] ?? 0) >= 0x80 ? 0xff : 0;
  if (length > 1 && top === signBelow) {
    throw new CodecError('non_canonical', 'the integer is not in its shortest form');
  }

  let at = start + length;
  let head = 0;
  while (at > Math.max(start, start + length - NUMBER_BYTES))
    head = head * 256 + (bytes[--at] ?? 0);
  let value = BigInt(head);
  while (at > start) value = (value << 8n) | BigInt(bytes[--at] ?? 0);
  return top >= 0x80 ? BigInt.asIntN(length * 8, value) : value;
}

export function writeBigInteger(writer: Writer, value: bigint, maxBytes: number): void {
  const length = bigIntegerLength(value);
  checkLimit(length, maxBytes, 'bytes');
  writer.uint(length, 4);
  if (length <= 4) {
    writer.uint(Number(value), length);
  } else {
    const digits = BigInt.asUintN(length * 8, value).toString(16);
    writer.raw(fromHex(digits.padStart(length * 2, '0')).reverse());
  }
}

/** The bytes that the shortest two's complement takes, sign bit included. */
export function bigIntegerLength(value: bigint): number {
  if (value === 0n) return 0;
  const magnitude = value < 0n ? ~value : value;
  const bits =
    magnitude <= 0xffffffffn ? 32 - Math.clz32(Number(magnitude)) : magnitude.toString(2).length;
  return (bits >> 3) + 1;
}
