import { toHex } from '@iroha-ts/codec';
import binding from '@napi-rs/blake-hash';
import type { Blake3Hasher } from '../blake3.js';

export function blake3(data: Uint8Array): Uint8Array {
  return new Uint8Array(binding.blake3(data));
}

export function blake3Hex(data: Uint8Array): string {
  return toHex(binding.blake3(data));
}

export function createBlake3(): Blake3Hasher {
  const hasher = new binding.Blake3Hasher();
  return {
    update: (data) => void hasher.update(data),
    digest: () => new Uint8Array(hasher.digestBuffer()),
  };
}
