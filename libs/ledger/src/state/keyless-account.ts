import { concatBytes, encodeUtf8, toUpperHex } from '@iroha-ts/codec';
import { type Hash, hashToBytes, type PublicKey } from '@iroha-ts/crypto';
import { type AccountId, accountIdOf } from '@iroha-ts/model';
import { KEY_CHECK_WEIGHT } from './meter.js';
import type { World } from './world.js';

/** An Ed25519 key that is not valid, found by hashing. Nobody can sign for it or register it. */
export function keylessAccount(world: World, purpose: string, id: Hash): AccountId {
  const chain = hashToBytes(world.chain.get().genesis_hash);
  const { hasher } = world;
  let bytes = concatBytes(encodeUtf8(`iroha_ts::v1::${purpose}`), chain, hashToBytes(id));
  // Fifteen hashes in sixteen are not valid keys.
  for (;;) {
    bytes = hashToBytes(hasher.hash(bytes));
    const key = `ed0120${toUpperHex(bytes)}` as PublicKey;
    world.spendIfStored(KEY_CHECK_WEIGHT);
    if (!world.crypto.isValidKey(key)) return accountIdOf(key);
  }
}
