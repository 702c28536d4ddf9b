// An account stakes only its own funds. A quantity of zero moves nothing.
import {
  assetIdOf,
  compareNumeric,
  formatNumeric,
  type Numeric,
  type StakeChange,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { anyone } from '../permissions/rule.js';
import { weighsUntil } from '../staking/epochs.js';
import { requireSettings } from '../staking/settings.js';
import type { World } from '../state/world.js';
import { checkQuantity } from './checks.js';
import { instruction } from './instruction.js';

export const bond = instruction<StakeChange>('bond', {
  allowed: anyone,
  apply(world, { peer, quantity }, account) {
    const asset = assetIdOf(requireSettings(world).stake_asset, account);
    checkQuantity(world, asset, quantity);
    if (!world.peers.get().some(({ key }) => key === peer)) {
      throw new RejectionError('not_found', `peer ${peer} is not registered`);
    }
    if (world.slashed.has(peer)) {
      const message = `peer ${peer} was slashed for signing twice, and takes no more stake`;
      throw new RejectionError('invalid_instruction', message);
    }
    if (quantity.mantissa === 0n) return;
    world.balances.debit(asset, quantity);
    const { scale } = world.definitions.require(asset.definition).spec;
    world.custody.bond({ account, peer }, quantity, scale);
    checkMinimum(world, world.custody.bondedBy({ account, peer }));
    world.emit({ kind: 'Staking', value: { kind: 'Bonded', value: { account, peer, quantity } } });
  },
});

export const unbond = instruction<StakeChange>('unbond', {
  allowed: anyone,
  apply(world, { peer, quantity }, account) {
    const { stake_asset } = requireSettings(world);
    checkQuantity(world, assetIdOf(stake_asset, account), quantity);
    const bonded = world.custody.bondedBy({ account, peer });
    if (compareNumeric(bonded, quantity) < 0) {
      throw new RejectionError(
        'insufficient_funds',
        `insufficient funds: ${world.address(account)} has ${formatNumeric(bonded)} bonded ` +
          `behind peer ${peer}, and ${formatNumeric(quantity)} is needed`,
      );
    }
    // This also clears a stake that slashes have left worth nothing.
    world.custody.unbond({ account, peer }, quantity, weighsUntil(world));
    if (quantity.mantissa === 0n) return;
    checkMinimum(world, world.custody.bondedBy({ account, peer }));
    world.emit({
      kind: 'Staking',
      value: { kind: 'Unbonded', value: { account, peer, quantity } },
    });
  },
});

function checkMinimum(world: World, bonded: Numeric): void {
  const { min_nomination_bond: least } = requireSettings(world);
  if (bonded.mantissa === 0n || compareNumeric(bonded, least) >= 0) return;
  throw new RejectionError(
    'invalid_instruction',
    `that would leave ${formatNumeric(bonded)} bonded; min_nomination_bond is ${formatNumeric(least)}`,
  );
}
