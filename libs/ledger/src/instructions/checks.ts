// Conditions that instructions of several areas share.
import { CodecError } from '@iroha-ts/codec';
import {
  type AccountId,
  type AssetDefinition,
  type AssetId,
  formatNumeric,
  type Numeric,
  type RejectionCode,
  signatoryOf,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import type { World } from '../state/world.js';
import { unsupported } from './instruction.js';

/** The asset's definition, provided that such a balance can exist. */
export function requireAsset(world: World, asset: AssetId): AssetDefinition {
  if (asset.scope.kind !== 'Global') throw unsupported('balances scoped to a dataspace');
  const definition = world.definitions.require(asset.definition);
  world.requireAccount(asset.account);
  return definition;
}

/** The written scale counts, so 1.0 is too fine for whole units. */
export function checkQuantity(world: World, asset: AssetId, quantity: Numeric): void {
  const { scale } = requireAsset(world, asset).spec;
  if (scale === null || quantity.scale <= scale) return;
  throw new RejectionError(
    'invalid_scale',
    `${world.definitions.describe(asset.definition)} allows ${scale} decimal places, ` +
      `and ${formatNumeric(quantity)} has ${quantity.scale}`,
  );
}

export function checkSource(world: World, what: string, owner: AccountId, source: AccountId): void {
  if (owner === source) return;
  const isGenesisKey = signatoryOf(owner) === world.constants.genesis_public_key;
  const actual = world.address(owner) + (isGenesisKey ? ' (the genesis key that signs)' : '');
  const message = `${what} is owned by ${actual}, not by ${world.address(source)}`;
  throw new RejectionError('invalid_instruction', message);
}

/** Turns the model's refusal of a value into a rejection. */
export function rejectingAs<T>(code: RejectionCode, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    throw new RejectionError(error.code === 'unsupported' ? 'unsupported' : code, error.message);
  }
}
