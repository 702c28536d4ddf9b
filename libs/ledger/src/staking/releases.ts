import { assetIdOf } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { SOLE_KEY } from '../state/tables.js';
import type { World } from '../state/world.js';
import { weighsUntil } from './epochs.js';

export const MAX_RELEASES_PER_BLOCK = 256;

/** Returns unbonded funds once no evidence about a height that they gave weight in can slash. */
export function releaseUnbonded(world: World): void {
  const settings = world.npos.get(SOLE_KEY);
  if (!settings) return;
  for (let count = 0; count < MAX_RELEASES_PER_BLOCK; count++) {
    const next = world.custody.nextRelease();
    if (!next || world.height < next.weighs_until + settings.evidence_horizon_blocks) return;
    const { account, peer } = next;
    try {
      world.atomically(null, () => {
        const quantity = world.custody.release(next);
        world.balances.credit(assetIdOf(settings.stake_asset, account), quantity);
        world.emit({
          kind: 'Staking',
          value: { kind: 'Released', value: { account, peer, quantity } },
        });
      });
    } catch (error) {
      // The balance would overflow. That must neither lose the funds nor hold up the others.
      if (!(error instanceof RejectionError)) throw error;
      world.custody.postpone(next, weighsUntil(world));
    }
  }
}
