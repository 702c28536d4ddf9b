import {
  BLS_SIGNATURE_BYTES,
  CryptoError,
  type CryptoSuite,
  HASH_BYTES,
  hashFromBytes,
  type HashFunction,
  type PublicKey,
  publicKeyFrom,
  type Signer,
} from '@iroha-ts/crypto';
import { scramble } from './random.js';

// Read once: under jest, every look-up of a global costs more than the multiplication.
const { imul } = Math;

const BLS_KEY_BYTES = 48;
/** The bytes of a signature that carry its tag. The rest are zero. */
const TAG_BYTES = 8;

/** A suite, and a signer for each of its keys. */
export interface Keyring {
  readonly crypto: CryptoSuite;
  readonly signers: readonly Signer[];
}

/**
 * Signatures that cost a microsecond. A signature is a 64-bit tag of the message under a secret,
 * and an aggregate is the bytewise sum of tags. The secrets never leave this closure, so simulated
 * attackers can sign only with the signers that they are given. The signers are in key order.
 */
export function fakeKeyring(count: number): Keyring {
  const secrets = new Map<PublicKey, number>();
  const sign = (keys: readonly PublicKey[], message: Uint8Array): Uint8Array => {
    const [low, high] = digest(message);
    const signature = new Uint8Array(BLS_SIGNATURE_BYTES);
    for (const key of keys) {
      const secret = secrets.get(key) ?? 0;
      const tag = [scramble(low ^ secret), scramble(high + secret)];
      for (let byte = 0; byte < TAG_BYTES; byte++) {
        signature[byte] = (signature[byte] ?? 0) + ((tag[byte >> 2] ?? 0) >>> (8 * (byte & 3)));
      }
    }
    return signature;
  };
  const verify = (keys: readonly PublicKey[], message: Uint8Array, given: Uint8Array): boolean => {
    if (keys.length === 0 || !keys.every((key) => secrets.has(key))) return false;
    const expected = sign(keys, message);
    return given.length === expected.length && expected.every((byte, at) => byte === given[at]);
  };
  const signers = Array.from({ length: count }, (_, index): Signer => {
    const publicKey = publicKeyFrom('bls_normal', new Uint8Array(BLS_KEY_BYTES).fill(index + 1));
    secrets.set(publicKey, scramble(index + 1));
    return { publicKey, sign: (message) => sign([publicKey], message) };
  });
  const refuse = (): never => {
    throw new CryptoError('unsupported_algorithm', 'the simulated suite has no private keys');
  };
  const crypto: CryptoSuite = {
    hashFunction: () => fakeHash,
    signer: refuse,
    verify: (key, message, signature) => verify([key], message, signature),
    isValidKey: refuse,
    bls: { aggregate, verifyAggregate: verify, provePossession: refuse, verifyPossession: refuse },
  };
  return { crypto, signers };
}

function aggregate(signatures: readonly Uint8Array[]): Uint8Array {
  const sum = new Uint8Array(BLS_SIGNATURE_BYTES);
  for (const signature of signatures) {
    // Like real BLS, it refuses bytes that cannot be a signature at all.
    if (signature[TAG_BYTES] !== 0) throw new CryptoError('invalid_signature', 'not a signature');
    for (let byte = 0; byte < TAG_BYTES; byte++)
      sum[byte] = (sum[byte] ?? 0) + (signature[byte] ?? 0);
  }
  return sum;
}

const scratch = new Uint8Array(HASH_BYTES);

const fakeHash: HashFunction = {
  hash(data) {
    fakeHash.hashInto(scratch, data);
    return hashFromBytes(scratch);
  },
  hashInto(out, data) {
    const [low, high] = digest(data);
    out.fill(0);
    for (let byte = 0; byte < 4; byte++) {
      out[byte] = low >>> (8 * byte);
      out[byte + 4] = high >>> (8 * byte);
    }
    out[HASH_BYTES - 1] = 1;
  },
};

/** 64 well-mixed bits. Nothing in a simulation searches for collisions. */
function digest(data: Uint8Array): [number, number] {
  let low = data.length;
  let high = 0x6a09e667;
  for (let index = 0; index < data.length; index++) {
    low = imul(low ^ (data[index] ?? 0), 0x9e3779b1) + high;
    low = (low << 13) | (low >>> 19);
    high = imul(high ^ low, 0x85ebca77);
    high ^= high >>> 15;
  }
  return [scramble(low + high), scramble(high)];
}
