import { bls12_381 } from '@noble/curves/bls12-381.js';
import { CryptoError } from '../crypto-error.js';
import type { PrivateKey } from '../private-key.js';
import { algorithmOf, type PublicKey, publicKeyBytes, publicKeyFrom } from '../public-key.js';
import {
  BLS_SIGNATURE_BYTES,
  type BlsOperations,
  parseEachSignature,
  type SignatureScheme,
} from '../suite.js';

/** The two domain tags of the IETF proof-of-possession ciphersuite with keys in G1. */
const SIGNATURE_TAG = 'BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_POP_';
const POSSESSION_TAG = 'BLS_POP_BLS12381G2_XMD:SHA-256_SSWU_RO_POP_';

const scheme = bls12_381.longSignatures;
type KeyPoint = ReturnType<typeof scheme.getPublicKey>;
type SignaturePoint = ReturnType<typeof scheme.sign>;

/** Key text holds the scalar little-endian; both BLS libraries take it big-endian. */
export function bigEndianScalar(key: PrivateKey): Uint8Array {
  if (key.algorithm !== 'bls_normal') {
    throw new CryptoError('invalid_private_key', `expected a bls_normal key, not ${key.algorithm}`);
  }
  return key.expose().reverse();
}

function sign(scalar: Uint8Array, message: Uint8Array, tag: string): Uint8Array {
  return scheme.Signature.toBytes(scheme.sign(scheme.hash(message, tag), scalar));
}

/** noble throws for a point outside the subgroup, but accepts infinity. */
function finite<Point extends { is0(): boolean }>(parse: () => Point): Point | undefined {
  try {
    const point = parse();
    return point.is0() ? undefined : point;
  } catch {
    return undefined;
  }
}

function parseKey(key: PublicKey): KeyPoint | undefined {
  if (algorithmOf(key) !== 'bls_normal') return undefined;
  return finite(() => bls12_381.G1.Point.fromBytes(publicKeyBytes(key)));
}

function parseSignature(signature: Uint8Array): SignaturePoint | undefined {
  if (signature.length !== BLS_SIGNATURE_BYTES) return undefined;
  return finite(() => scheme.Signature.fromBytes(signature));
}

function verify(
  keys: readonly PublicKey[],
  message: Uint8Array,
  signature: Uint8Array,
  tag: string,
): boolean {
  let sum = bls12_381.G1.Point.ZERO;
  for (const key of keys) {
    const point = parseKey(key);
    if (!point) return false;
    sum = sum.add(point);
  }
  const point = parseSignature(signature);
  return point !== undefined && !sum.is0() && scheme.verify(point, scheme.hash(message, tag), sum);
}

export const blsNormal: SignatureScheme = {
  isValidKey: (key) => parseKey(key) !== undefined,
  signer(key) {
    const scalar = bigEndianScalar(key);
    return {
      publicKey: publicKeyFrom('bls_normal', scheme.getPublicKey(scalar).toBytes()),
      sign: (message) => sign(scalar, message, SIGNATURE_TAG),
    };
  },
  verify: (key, message, signature) => verify([key], message, signature, SIGNATURE_TAG),
};

export const bls: BlsOperations = {
  aggregate: (signatures) =>
    scheme.Signature.toBytes(
      scheme.aggregateSignatures(parseEachSignature(signatures, parseSignature)),
    ),
  verifyAggregate: (keys, message, signature) => verify(keys, message, signature, SIGNATURE_TAG),
  provePossession(key) {
    const scalar = bigEndianScalar(key);
    return sign(scalar, scheme.getPublicKey(scalar).toBytes(), POSSESSION_TAG);
  },
  verifyPossession: (key, proof) => verify([key], publicKeyBytes(key), proof, POSSESSION_TAG),
};
