export function u32le(value: number): Uint8Array {
  return Uint8Array.of(value, value >>> 8, value >>> 16, value >>> 24);
}

const word = new Uint8Array(8);
const wordView = new DataView(word.buffer);

export function u64le(value: number | bigint): Uint8Array {
  wordView.setBigUint64(0, BigInt(value), true);
  return word.slice();
}

export function readU64le(bytes: Uint8Array, at: number): bigint {
  return new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(at, true);
}
