import { blake2b } from '@noble/hashes/blake2.js';
import { hashFromBytes, type HashFunction, markDigest } from '../hash.js';
import { sm3 } from './sm3.js';

function marked(digestOf: (data: Uint8Array) => Uint8Array): HashFunction {
  const digest = (data: Uint8Array): Uint8Array => {
    const bytes = digestOf(data);
    markDigest(bytes);
    return bytes;
  };
  return {
    hash: (data) => hashFromBytes(digest(data)),
    hashInto: (out, data) => out.set(digest(data)),
  };
}

export const blake2b256: HashFunction = marked((data) => blake2b(data, { dkLen: 32 }));
export const sm3256: HashFunction = marked(sm3);
