// CRC-64/XZ, eight bytes a step. The register is kept as two 32-bit halves, since BigInt is slow.
const POLYNOMIAL_HIGH = 0xc96c5795 | 0;
const POLYNOMIAL_LOW = 0xd7870f42 | 0;

/** Row k holds the remainder of each byte followed by k zero bytes, as low and high halves. */
const table = new Int32Array(8 * 256 * 2);
for (let byte = 0; byte < 256; byte++) {
  let low = byte;
  let high = 0;
  for (let row = 0; row < 8; row++) {
    for (let bit = 0; bit < 8; bit++) {
      const mask = -(low & 1);
      low = ((low >>> 1) | (high << 31)) ^ (POLYNOMIAL_LOW & mask);
      high = (high >>> 1) ^ (POLYNOMIAL_HIGH & mask);
    }
    table[(row * 256 + byte) * 2] = low;
    table[(row * 256 + byte) * 2 + 1] = high;
  }
}

/** Writes the checksum of `bytes[start..end]` to `target` at `offset`, little-endian. */
export function crc64Into(
  bytes: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  offset: number,
): void {
  let low = -1;
  let high = -1;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const a = 7 * 512 + (((low & 255) ^ (bytes[at] ?? 0)) << 1);
    const b = 6 * 512 + ((((low >>> 8) & 255) ^ (bytes[at + 1] ?? 0)) << 1);
    const c = 5 * 512 + ((((low >>> 16) & 255) ^ (bytes[at + 2] ?? 0)) << 1);
    const d = 4 * 512 + (((low >>> 24) ^ (bytes[at + 3] ?? 0)) << 1);
    const e = 3 * 512 + (((high & 255) ^ (bytes[at + 4] ?? 0)) << 1);
    const f = 2 * 512 + ((((high >>> 8) & 255) ^ (bytes[at + 5] ?? 0)) << 1);
    const g = 512 + ((((high >>> 16) & 255) ^ (bytes[at + 6] ?? 0)) << 1);
    const h = ((high >>> 24) ^ (bytes[at + 7] ?? 0)) << 1;
    low = fold(a, b, c, d) ^ fold(e, f, g, h);
    high = fold(a + 1, b + 1, c + 1, d + 1) ^ fold(e + 1, f + 1, g + 1, h + 1);
  }
  for (; at < end; at++) {
    const entry = ((low & 255) ^ (bytes[at] ?? 0)) << 1;
    low = ((low >>> 8) | (high << 24)) ^ (table[entry] ?? 0);
    high = (high >>> 8) ^ (table[entry + 1] ?? 0);
  }
  for (let index = 0; index < 4; index++) {
    target[offset + index] = ~low >>> (8 * index);
    target[offset + 4 + index] = ~high >>> (8 * index);
  }
}

function fold(a: number, b: number, c: number, d: number): number {
  return (table[a] ?? 0) ^ (table[b] ?? 0) ^ (table[c] ?? 0) ^ (table[d] ?? 0);
}
