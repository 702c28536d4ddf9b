// Turns stored shares into the quantities that readers see.
import { type NposParameters, type PeerStake, type Stake, ZERO } from '@iroha-ts/model';
import { minus, worth } from './pool.js';
import type { Holding, Pool, Staker } from './records.js';

export function viewOfHolding(
  staker: Staker,
  holding: Holding,
  pool: Pool,
  { evidence_horizon_blocks }: NposParameters,
): Stake {
  return {
    ...staker,
    bonded: worth(pool, holding.bonded_shares),
    unbonding: holding.unbonding.map(({ shares, weighs_until }) => ({
      quantity: worth(pool, shares),
      release_height: weighs_until + evidence_horizon_blocks,
    })),
  };
}

export function viewOfPool(pool: Pool | undefined): Pick<PeerStake, 'bonded' | 'unbonding'> {
  if (!pool) return { bonded: ZERO, unbonding: ZERO };
  const bonded = worth(pool, pool.bonded_shares);
  return { bonded, unbonding: minus(pool.quantity, bonded) };
}
