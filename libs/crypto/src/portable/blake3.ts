import { toHex } from '@iroha-ts/codec';
import { blake3 as noble } from '@noble/hashes/blake3.js';
import type { Blake3Hasher } from '../blake3.js';

/** The plain 32-byte digest, without the mark that Iroha's own hashes carry. */
export function blake3(data: Uint8Array): Uint8Array {
  return noble(data);
}

export function blake3Hex(data: Uint8Array): string {
  return toHex(noble(data));
}

export function createBlake3(): Blake3Hasher {
  return noble.create();
}
