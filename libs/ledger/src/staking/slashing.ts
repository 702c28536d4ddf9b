import type { PublicKey } from '@iroha-ts/crypto';
import { type Numeric, subtractNumeric, ZERO } from '@iroha-ts/model';
import { SOLE_KEY } from '../state/tables.js';
import type { World } from '../state/world.js';
import { penaltyOf, roundDown } from './pool.js';
import { requireSettings } from './settings.js';

/**
 * Whether an offence at that height costs stake now. It ignores when the key was registered, and
 * a pool outlasts its peer, so leaving and coming back escapes nothing. A key is slashed once:
 * its holder can make up offences at will, and would otherwise burn all that its nominators have.
 */
export function isPunishable(world: World, key: PublicKey, height: number): boolean {
  const span = world.epoch.get(SOLE_KEY);
  if (!span || height < span.npos_from || world.slashed.has(key)) return false;
  if (world.height - height > requireSettings(world).evidence_horizon_blocks) return false;
  return world.custody.pool(key) !== undefined || world.peers.get().some((it) => it.key === key);
}

/** Burns part of what is behind the key, and bars it from elections and new bonds for good. */
export function slash(world: World, peer: PublicKey, offence_height: number): void {
  const quantity = penalty(world, peer);
  world.custody.confiscate(peer, quantity);
  world.definitions.shrinkSupply(requireSettings(world).stake_asset, quantity);
  world.slashed.set(peer, world.height);
  world.emit({
    kind: 'Staking',
    value: { kind: 'Slashed', value: { peer, quantity, offence_height } },
  });
}

function penalty(world: World, peer: PublicKey): Numeric {
  const pool = world.custody.pool(peer);
  if (!pool) return ZERO;
  const { stake_asset, slash_fraction_bps } = requireSettings(world);
  const total = world.definitions.require(stake_asset).total_quantity;
  const exact = penaltyOf(pool, slash_fraction_bps);
  // A total near 512 bits has no room for more decimal places, and a slash cannot be rejected.
  return subtractNumeric(total, exact) ? exact : roundDown(exact, total.scale);
}
