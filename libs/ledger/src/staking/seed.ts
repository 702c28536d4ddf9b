// RANDAO. A BLS key has exactly one signature for a height, so a proposer has nothing to choose.
import { concatBytes, encodeUtf8 } from '@iroha-ts/codec';
import { type Hash, hashToBytes } from '@iroha-ts/crypto';
import { type Block, seedRevealMessage } from '@iroha-ts/model';
import { InvalidBlockError } from '../errors.js';
import { SOLE_KEY } from '../state/tables.js';
import type { World } from '../state/world.js';
import { requireSettings } from './settings.js';

const MIX_TAG = encodeUtf8('iroha_ts.v1.seed_mix');

/** Whether the block should have a reveal at all is a rule of `checkSuccession`. */
export function mixReveal(world: World, { header, body }: Block): void {
  const reveal = body.sections.find((section) => section.kind === 'SeedReveal')?.value;
  if (!reveal) return;
  const message = seedRevealMessage(world.chain.get().genesis_hash, header.height);
  if (!world.crypto.verify(header.proposer, message, reveal)) {
    const reason = "the seed reveal is not the proposer's signature for this height";
    throw new InvalidBlockError('sections', reason);
  }
  world.seedMix.set(SOLE_KEY, mix(world, currentMix(world), reveal));
}

/** Every reveal so far, on top of the genesis hash and the configured `epoch_seed`. */
export function currentMix(world: World): Hash {
  return (
    world.seedMix.get(SOLE_KEY) ??
    mix(world, world.chain.get().genesis_hash, hashToBytes(requireSettings(world).epoch_seed))
  );
}

function mix(world: World, earlier: Hash, added: Uint8Array): Hash {
  return world.hasher.hash(concatBytes(MIX_TAG, hashToBytes(earlier), added));
}
