import { encodeUtf8 } from '@iroha-ts/codec';
import { parsePrivateKey, privateKeyFromSeed } from '@iroha-ts/crypto';
import { nativeCrypto as crypto } from '@iroha-ts/crypto/native';
import { Ledger } from '@iroha-ts/ledger';
import {
  formatManifest,
  generateManifest,
  openSignedGenesis,
  parseManifest,
  signManifest,
  TEST_GENESIS_KEY,
} from './index.js';

export const genesisPublicKey = TEST_GENESIS_KEY.publicKey;
export const genesisKey = parsePrivateKey(TEST_GENESIS_KEY.privateKey);

const secret = privateKeyFromSeed('bls_normal', Uint8Array.of(1));
export const topology = [
  { peer: crypto.signer(secret).publicKey, pop: crypto.bls.provePossession(secret) },
];

export const generate = (options = {}) =>
  generateManifest({ genesisPublicKey, topology, ...options });

export const sign = (manifest, key = genesisKey) =>
  signManifest(manifest, key, crypto, { creationTimeMs: 1_700_000_000_000 });

/** The default manifest, read back after `edit` has changed its JSON. */
export function edited(edit) {
  const json = JSON.parse(formatManifest(generate()));
  edit(json, json.transactions[0]);
  return parseManifest(encodeUtf8(JSON.stringify(json)));
}

export function boot(manifest) {
  const { block } = openSignedGenesis(sign(manifest).bytes, genesisPublicKey, crypto);
  const ledger = Ledger.empty(crypto);
  ledger.commit(ledger.execute(block));
  return { ledger, block };
}

export const failure = (path, text) =>
  expect.objectContaining({ name: 'GenesisError', path, message: expect.stringContaining(text) });
