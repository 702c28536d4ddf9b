import binding from '@napi-rs/blake-hash';
import type { Blake3Hasher } from '../blake3.js';

const digest = Buffer.alloc(32);

/** The binding takes longer to return a Buffer than to hash 4 KiB, and text costs it nothing. */
function hashed(data: Uint8Array): Buffer {
  digest.write(binding.blake3UrlSafeBase64(data), 'base64url');
  return digest;
}

export function blake3(data: Uint8Array): Uint8Array {
  return new Uint8Array(hashed(data));
}

export function blake3Hex(data: Uint8Array): string {
  return hashed(data).toString('hex');
}

export function createBlake3(): Blake3Hasher {
  const hasher = new binding.Blake3Hasher();
  return {
    update: (data) => void hasher.update(data),
    digest: () => new Uint8Array(hasher.digestBuffer()),
  };
}
