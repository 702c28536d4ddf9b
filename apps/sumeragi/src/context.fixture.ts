import { createHash } from 'node:crypto';
import { privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { defineService, listenerSection, z } from '@iroha-ts/platform';

export const hashOf = (text) => createHash('sha256').update(String(text)).digest('hex');

export const peerKey = (name) => privateKeyFromSeed('bls_normal', Buffer.from(hashOf(name), 'hex'));
export const peerSigner = (name) => nativeCrypto.signer(peerKey(name));

/** The context that the real host gives a service, for testing one part of it alone. */
export async function openContext(testPeer) {
  let context;
  const running = await testPeer.host([
    defineService({
      name: 'sumeragi',
      config: z.object({ sumeragi: listenerSection }),
      create(config, given) {
        context = given;
        return { http: { address: config.sumeragi.admin_address, setting: 'admin_address' } };
      },
    }),
  ]);
  return { context, running };
}

export function queued(name, fields = {}) {
  return {
    envelope: Buffer.from(`envelope of ${name}`),
    hash: hashOf(`hash of ${name}`),
    payloadDigest: hashOf(`payload of ${name}`),
    authority: 'alice',
    creationTimeMs: 0,
    expiresAtMs: 100_000,
    gasLimit: 0,
    queuedAtMs: 0,
    journalSequence: undefined,
    ...fields,
  };
}
