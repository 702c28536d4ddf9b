// Keys and signatures, in plain JavaScript: they need no native addon and no secure context.
import {
  type Algorithm,
  generatePrivateKey,
  portableCrypto,
  type PrivateKey,
  type PublicKey,
} from '@iroha-ts/crypto';

export interface KeyPair {
  readonly privateKey: PrivateKey;
  readonly publicKey: PublicKey;
}

export function generateKeyPair(algorithm: Algorithm = 'ed25519'): KeyPair {
  const privateKey = generatePrivateKey(algorithm);
  return { privateKey, publicKey: publicKeyOf(privateKey) };
}

export function publicKeyOf(privateKey: PrivateKey): PublicKey {
  return portableCrypto.signer(privateKey).publicKey;
}

/** Signs the bytes as they are. Never sign bytes that a stranger chose: they may be a transaction's. */
export function signMessage(privateKey: PrivateKey, message: Uint8Array): Uint8Array {
  return portableCrypto.signer(privateKey).sign(message);
}

export function verifySignature(
  publicKey: PublicKey,
  message: Uint8Array,
  signature: Uint8Array,
): boolean {
  return portableCrypto.verify(publicKey, message, signature);
}

/** What `registerPeer` needs beside a BLS public key. */
export function provePossession(privateKey: PrivateKey): Uint8Array {
  return portableCrypto.bls.provePossession(privateKey);
}
