// Changes of base for addresses. They are quadratic, so each step takes several digits at once.
import { fromHex, toHex } from '@iroha-ts/codec';

/** 105^7 is below 2^53. */
const GROUP = 7;

/** The digits of big-endian bytes in `base`, most significant first, with no leading zeros. */
export function bytesToDigits(bytes: Uint8Array, base: number): number[] {
  const groupBase = BigInt(base) ** BigInt(GROUP);
  const digits: number[] = [];
  for (let rest = BigInt(`0x0${toHex(bytes)}`); rest > 0n; rest /= groupBase) {
    let group = Number(rest % groupBase);
    for (let index = 0; index < GROUP; index++, group = Math.floor(group / base))
      digits.push(group % base);
  }
  while (digits.at(-1) === 0) digits.pop();
  return digits.reverse();
}

/** The big-endian bytes of digits in `base`, with no leading zeros. */
export function digitsToBytes(digits: readonly number[], base: number): Uint8Array {
  let value = 0n;
  for (let at = 0; at < digits.length; at += GROUP) {
    const group = digits.slice(at, at + GROUP);
    value =
      value * BigInt(base) ** BigInt(group.length) +
      BigInt(group.reduce((sum, digit) => sum * base + digit, 0));
  }
  const hex = value === 0n ? '' : value.toString(16);
  return fromHex(hex.length % 2 === 0 ? hex : `0${hex}`);
}

export const BASE58_ALPHABET = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz';
