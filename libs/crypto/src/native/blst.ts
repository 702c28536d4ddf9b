import blst from '@chainsafe/blst';
import { bigEndianScalar, bls as portable } from '../portable/bls.js';
import { algorithmOf, type PublicKey, publicKeyBytes, publicKeyFrom } from '../public-key.js';
import {
  BLS_SIGNATURE_BYTES,
  type BlsOperations,
  parseEachSignature,
  type SignatureScheme,
} from '../suite.js';

/** Four full validator sets. The oldest key leaves first. */
const CACHED_KEYS = 1024;
const parsedKeys = new Map<PublicKey, blst.PublicKey>();

/** Undefined for infinity and for anything outside the subgroup. */
function parseKey(key: PublicKey): blst.PublicKey | undefined {
  let point = parsedKeys.get(key);
  if (point) return point;
  if (algorithmOf(key) !== 'bls_normal') return undefined;
  try {
    point = blst.PublicKey.fromBytes(publicKeyBytes(key), true);
  } catch {
    return undefined;
  }
  if (parsedKeys.size >= CACHED_KEYS) {
    const [oldest = key] = parsedKeys.keys();
    parsedKeys.delete(oldest);
  }
  parsedKeys.set(key, point);
  return point;
}

function parseSignature(signature: Uint8Array): blst.Signature | undefined {
  // blst also reads the uncompressed form, which would give one signature two encodings.
  if (signature.length !== BLS_SIGNATURE_BYTES) return undefined;
  try {
    return blst.Signature.fromBytes(signature, true, true);
  } catch {
    return undefined;
  }
}

function verify(keys: readonly PublicKey[], message: Uint8Array, signature: Uint8Array): boolean {
  const points = keys.map(parseKey).filter((point) => point !== undefined);
  if (points.length === 0 || points.length !== keys.length) return false;
  const point = parseSignature(signature);
  return point !== undefined && blst.fastAggregateVerify(message, points, point);
}

export const blsNormal: SignatureScheme = {
  isValidKey: (key) => parseKey(key) !== undefined,
  signer(key) {
    const secret = blst.SecretKey.fromBytes(bigEndianScalar(key));
    return {
      publicKey: publicKeyFrom('bls_normal', secret.toPublicKey().toBytes()),
      sign: (message) => secret.sign(message).toBytes(),
    };
  },
  verify: (key, message, signature) => verify([key], message, signature),
};

// The blst binding is fixed to the signature domain tag, so the pairing for a proof of possession,
// which has a tag of its own, is noble's. blst still decides which points are acceptable.
export const bls: BlsOperations = {
  aggregate: (signatures) =>
    blst.aggregateSignatures(parseEachSignature(signatures, parseSignature)).toBytes(),
  verifyAggregate: verify,
  provePossession: (key) => portable.provePossession(key),
  verifyPossession: (key, proof) =>
    parseKey(key) !== undefined &&
    parseSignature(proof) !== undefined &&
    portable.verifyPossession(key, proof),
};
