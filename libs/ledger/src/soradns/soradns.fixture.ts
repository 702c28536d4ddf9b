import { encodeUtf8 } from '@iroha-ts/codec';
import { privateKeyFromSeed } from '@iroha-ts/crypto';
import { registerPin } from '@iroha-ts/model';
import { buildManifest, encodeManifest, manifestDigest, packInMemory } from '@iroha-ts/sorafs';
import { alice, crypto, grant, TestChain } from '../chain.fixture.js';

export const signer = (seed) => crypto.signer(privateKeyFromSeed('ed25519', encodeUtf8(seed)));
export const does = (kind, value) => ({ kind, value });

export async function content(text) {
  const archive = await packInMemory({ 'index.html': encodeUtf8(text) });
  const policy = { min_replicas: 1, storage_class: 'hot', retention_epoch: 0n };
  const manifest = encodeManifest(buildManifest(archive, policy));
  const digest = manifestDigest(manifest);
  const retire = does('RetirePinManifest', { digest, owner: null, reason: null });
  return { digest, root: archive.root, pin: registerPin(manifest, archive), retire };
}

/** Alice governs SoraDNS, and has pinned these. */
export function chainWith(contents, constants = {}) {
  const rights = ['CanRegisterSorafsPin', 'CanManageSoradns'].map((kind) => grant(alice, kind));
  const chain = TestChain.start(rights, constants);
  expect(chain.run(alice, ...contents.map(({ pin }) => pin))).toBeNull();
  return chain;
}
