import sodium from 'sodium-native';
import { type Hash, HASH_BYTES, type HashFunction, markDigest } from '../hash.js';
import { ED25519_PREFIX, publicKeyFrom } from '../public-key.js';
import { ED25519_SIGNATURE_BYTES, type SignatureScheme } from '../suite.js';

// The typings ask for Buffer, but the library takes any typed array.
const view = (bytes: Uint8Array): Buffer => bytes as Buffer;

const digest = Buffer.alloc(HASH_BYTES);
const keyBytes = Buffer.alloc(32);

function hashInto(out: Uint8Array, data: Uint8Array): void {
  sodium.crypto_generichash(view(out), view(data));
  markDigest(out);
}

export const blake2b256: HashFunction = {
  hashInto,
  hash(data) {
    hashInto(digest, data);
    return digest.toString('hex') as Hash;
  },
};

/** The only Ed25519 verifier on validators: libraries differ on edge cases, which would fork. */
export const ed25519: SignatureScheme = {
  signer(key) {
    const publicKey = Buffer.alloc(32);
    const secretKey = Buffer.alloc(64);
    sodium.crypto_sign_seed_keypair(publicKey, secretKey, view(key.expose()));
    return {
      publicKey: publicKeyFrom('ed25519', publicKey),
      sign(message) {
        const signature = new Uint8Array(ED25519_SIGNATURE_BYTES);
        sodium.crypto_sign_detached(view(signature), view(message), secretKey);
        return signature;
      },
    };
  },
  verify(key, message, signature) {
    // The library ignores bytes after the 64th, which would make signatures malleable.
    if (signature.length !== ED25519_SIGNATURE_BYTES) return false;
    if (keyBytes.write(key.slice(ED25519_PREFIX.length), 'hex') !== keyBytes.length) return false;
    return sodium.crypto_sign_verify_detached(view(signature), view(message), keyBytes);
  },
};
