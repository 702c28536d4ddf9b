import { createCipheriv } from 'node:crypto';
import { encodeUtf8 } from '@iroha-ts/codec';
import { portableCrypto, privateKeyFromSeed } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import { encodeBlob } from './blob.js';

export const seeded = { seed: 20_261_221 };
export const signer = portableCrypto.signer(privateKeyFromSeed('ed25519', encodeUtf8('da')));

/** Bytes that look random and are the same in every run. */
export function noise(length, seed = 0) {
  const cipher = createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16));
  return new Uint8Array(cipher.update(Buffer.alloc(length)));
}

export function requestFor(payload, options = {}) {
  return model.signDaRequest('test', signer, payload, { sequence: 1, ...options });
}

const usual = requestFor(noise(1));

export function encoded(payload, chunk_size, profile) {
  return encodeBlob(payload, {
    ...usual,
    chunk_size,
    erasure_profile: { ...usual.erasure_profile, ...profile },
    rent_quote: model.quoteDaRent(model.DEFAULT_DA_POLICY, 1, usual.retention_policy),
    issued_at_unix: 1,
  });
}
