// CRC-64/XZ, eight bytes a step. The register is kept as two 32-bit halves, since BigInt is slow.
const POLYNOMIAL_HIGH = 0xc96c5795 | 0;
const POLYNOMIAL_LOW = 0xd7870f42 | 0;

const ROW = 256 * 2;

/** Row k holds the remainder of each byte followed by k zero bytes, as low and high halves. */
const table = new Int32Array(8 * ROW);
for (let byte = 0; byte < 256; byte++) {
  let low = byte;
  let high = 0;
  for (let row = 0; row < 8; row++) {
    for (let bit = 0; bit < 8; bit++) {
      const mask = -(low & 1);
      low = ((low >>> 1) | (high << 31)) ^ (POLYNOMIAL_LOW & mask);
      high = (high >>> 1) ^ (POLYNOMIAL_HIGH & mask);
    }
    table[row * ROW + byte * 2] = low;
    table[row * ROW + byte * 2 + 1] = high;
  }
}

/** The checksum of a range, as its low and high halves in signed 32-bit form. */
export function crc64(view: DataView, start: number, end: number): { low: number; high: number } {
  let low = -1;
  let high = -1;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const first = low ^ view.getInt32(at, true);
    const second = high ^ view.getInt32(at + 4, true);
    low = fold(first, 4 * ROW) ^ fold(second, 0);
    high = fold(first, 4 * ROW + 1) ^ fold(second, 1);
  }
  for (; at < end; at++) {
    const entry = ((low & 255) ^ view.getUint8(at)) << 1;
    low = ((low >>> 8) | (high << 24)) ^ (table[entry] ?? 0);
    high = (high >>> 8) ^ (table[entry + 1] ?? 0);
  }
  return { low: ~low, high: ~high };
}

/** Looks a word's four bytes up in the four rows from `base`, the last byte in the first row. */
function fold(word: number, base: number): number {
  return (
    (table[base + 3 * ROW + ((word & 255) << 1)] ?? 0) ^
    (table[base + 2 * ROW + (((word >>> 8) & 255) << 1)] ?? 0) ^
    (table[base + ROW + (((word >>> 16) & 255) << 1)] ?? 0) ^
    (table[base + ((word >>> 24) << 1)] ?? 0)
  );
}
