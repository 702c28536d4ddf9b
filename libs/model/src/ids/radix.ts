// Changes of base for addresses. Each step takes several digits at once and stays below 2^53.

/** The digits of big-endian bytes in `base`, most significant first, with no leading zeros. */
export function bytesToDigits(bytes: Uint8Array, base: number): number[] {
  return convert(bytes, 256, base);
}

/** The big-endian bytes of digits in `base`, with no leading zeros. */
export function digitsToBytes(digits: readonly number[], base: number): Uint8Array {
  return Uint8Array.from(convert(digits, base, 256));
}

const GROUP = 3;

function convert(source: ArrayLike<number>, from: number, to: number): number[] {
  const limbBase = to ** GROUP;
  const limbs: number[] = [];
  for (let at = 0; at < source.length;) {
    let carry = 0;
    let scale = 1;
    for (const end = Math.min(at + GROUP, source.length); at < end; at++, scale *= from) {
      carry = carry * from + (source[at] ?? 0);
    }
    for (let index = 0; index < limbs.length || carry > 0; index++) {
      const sum = (index < limbs.length ? (limbs[index] ?? 0) : 0) * scale + carry;
      carry = Math.floor(sum / limbBase);
      limbs[index] = sum - carry * limbBase;
    }
  }

  const digits: number[] = [];
  for (let limb of limbs) {
    for (let index = 0; index < GROUP; index++, limb = Math.floor(limb / to))
      digits.push(limb % to);
  }
  while (digits.at(-1) === 0) digits.pop();
  return digits.reverse();
}

export const BASE58_ALPHABET = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz';
