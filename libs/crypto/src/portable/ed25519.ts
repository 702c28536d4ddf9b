import { ed25519 as curve } from '@noble/curves/ed25519.js';
import { bytesToNumberLE, equalBytes } from '@noble/curves/utils.js';
import { sha512 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { publicKeyBytes, publicKeyFrom } from '../public-key.js';
import { ED25519_SIGNATURE_BYTES, type SignatureScheme } from '../suite.js';

const { Point } = curve;

/**
 * noble's own `verify` accepts signatures that validators refuse, so this states libsodium's rule:
 * canonical encodings, no small-order key or R, and the equation without the cofactor.
 */
function satisfiesStrictRule(key: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean {
  const r = signature.subarray(0, 32);
  const s = bytesToNumberLE(signature.subarray(32));
  const point = Point.fromBytes(key, false);
  if (s >= Point.Fn.ORDER || point.isSmallOrder()) return false;
  const challenge = bytesToNumberLE(sha512(concatBytes(r, key, message))) % Point.Fn.ORDER;
  const expected = Point.BASE.multiplyUnsafe(s).subtract(point.multiplyUnsafe(challenge));
  return !expected.isSmallOrder() && equalBytes(expected.toBytes(), r);
}

export const ed25519: SignatureScheme = {
  isValidKey(key) {
    try {
      const point = Point.fromBytes(publicKeyBytes(key), false);
      return !point.isSmallOrder() && point.isTorsionFree();
    } catch {
      return false;
    }
  },
  signer(key) {
    const seed = key.expose();
    return {
      publicKey: publicKeyFrom('ed25519', curve.getPublicKey(seed)),
      sign: (message) => curve.sign(message, seed),
    };
  },
  verify(key, message, signature) {
    if (signature.length !== ED25519_SIGNATURE_BYTES) return false;
    try {
      return satisfiesStrictRule(publicKeyBytes(key), message, signature);
    } catch {
      return false; // The key is not a point.
    }
  },
};
