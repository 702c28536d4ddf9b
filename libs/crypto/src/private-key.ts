import { bytesToNumberBE, bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes, randomBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { type Algorithm, SIGNING_ALGORITHMS, signingRefusal } from './algorithm.js';
import { formatMultihash, invalidKey, parseMultihash, PRIVATE } from './multihash.js';

const SECRET_BYTES = 32;
const BLS_ORDER = 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001n;

/** A signing key. The secret is a private field, so logging or serialising one reveals nothing. */
export class PrivateKey {
  readonly #secret: Uint8Array;

  /** `secret` is an Ed25519 seed, or a BLS scalar in little-endian order. */
  constructor(
    readonly algorithm: Algorithm,
    secret: Uint8Array,
  ) {
    if (!SIGNING_ALGORITHMS.includes(algorithm)) throw signingRefusal(algorithm);
    if (secret.length !== SECRET_BYTES) {
      throw invalidKey(PRIVATE, `${algorithm} needs ${SECRET_BYTES} bytes, not ${secret.length}`);
    }
    if (algorithm === 'bls_normal') {
      const scalar = bytesToNumberLE(secret);
      if (scalar === 0n || scalar >= BLS_ORDER) {
        throw invalidKey(PRIVATE, 'a BLS scalar lies above zero and below the group order');
      }
    }
    this.#secret = Uint8Array.from(secret);
  }

  /** A copy of the secret. */
  expose(): Uint8Array {
    return this.#secret.slice();
  }
}

export function parsePrivateKey(text: string): PrivateKey {
  const { algorithm, bytes } = parseMultihash(PRIVATE, text);
  return new PrivateKey(algorithm, bytes);
}

export function formatPrivateKey(key: PrivateKey): string {
  return formatMultihash(PRIVATE, key.algorithm, key.expose());
}

export function generatePrivateKey(algorithm: Algorithm): PrivateKey {
  return privateKeyFromSeed(algorithm, randomBytes(SECRET_BYTES));
}

/**
 * The same seed always gives the same key, so the key is only as secret as the seed. A seed of
 * any length but 32 bytes is first reduced by SHA-256.
 */
export function privateKeyFromSeed(algorithm: Algorithm, seed: Uint8Array): PrivateKey {
  const material = seed.length === SECRET_BYTES ? seed : sha256(seed);
  return new PrivateKey(algorithm, algorithm === 'bls_normal' ? blsScalar(material) : material);
}

/** KeyGen of the IETF BLS signature draft, version 4, with no key information. */
function blsScalar(material: Uint8Array): Uint8Array {
  const input = concatBytes(material, Uint8Array.of(0));
  let salt: Uint8Array = utf8ToBytes('BLS-SIG-KEYGEN-SALT-');
  let scalar = 0n;
  while (scalar === 0n) {
    salt = sha256(salt);
    scalar = bytesToNumberBE(hkdf(sha256, input, salt, Uint8Array.of(0, 48), 48)) % BLS_ORDER;
  }
  return numberToBytesLE(scalar, SECRET_BYTES);
}
