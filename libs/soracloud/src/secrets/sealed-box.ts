// libsodium's sealed box (crypto_box_seal): X25519 with a key used once, and XSalsa20-Poly1305.
import { concatBytes, encodeUtf8, fromHex, toHex } from '@iroha-ts/codec';
import { hsalsa, xsalsa20poly1305 } from '@noble/ciphers/salsa.js';
import { x25519 } from '@noble/curves/ed25519.js';
import { blake2b } from '@noble/hashes/blake2.js';

const KEY_BYTES = 32;
const SIGMA = encodeUtf8('expand 32-byte k');
/** Any will do: X25519 makes each a multiple of the cofactor. */
const PROBE_SCALAR = new Uint8Array(KEY_BYTES).fill(1);

export function hostPublicKey(secretKey: Uint8Array): string {
  return toHex(x25519.getPublicKey(secretKey));
}

/** False for a point of small order, with which every shared secret would be the same. */
export function isUsableHostKey(publicKey: string): boolean {
  try {
    x25519.getSharedSecret(PROBE_SCALAR, fromHex(publicKey));
    return true;
  } catch {
    return false;
  }
}

export function sealBox(message: Uint8Array, publicKey: string): Uint8Array {
  const recipient = fromHex(publicKey);
  const { secretKey, publicKey: sender } = x25519.keygen();
  const cipher = cipherOf(x25519.getSharedSecret(secretKey, recipient), sender, recipient);
  return concatBytes(sender, cipher.encrypt(message));
}

/** Undefined unless it was sealed to this key, and is whole. */
export function openBox(box: Uint8Array, secretKey: Uint8Array): Uint8Array | undefined {
  const [sender, recipient] = [box.subarray(0, KEY_BYTES), x25519.getPublicKey(secretKey)];
  try {
    const cipher = cipherOf(x25519.getSharedSecret(secretKey, sender), sender, recipient);
    return cipher.decrypt(box.slice(KEY_BYTES));
  } catch {
    return undefined;
  }
}

function cipherOf(
  shared: Uint8Array,
  sender: Uint8Array,
  recipient: Uint8Array,
): ReturnType<typeof xsalsa20poly1305> {
  const words = (bytes: Uint8Array): Uint32Array => new Uint32Array(new Uint8Array(bytes).buffer);
  const key = new Uint32Array(KEY_BYTES / 4);
  hsalsa(words(SIGMA), words(shared), new Uint32Array(4), key);
  const nonce = blake2b(concatBytes(sender, recipient), { dkLen: 24 });
  return xsalsa20poly1305(new Uint8Array(key.buffer), nonce);
}
