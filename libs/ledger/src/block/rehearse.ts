import type { CryptoSuite } from '@iroha-ts/crypto';
import {
  type ChainContext,
  gasLimitOf,
  MAX_VIEW_GAS,
  type Rehearsal,
  type Transaction,
} from '@iroha-ts/model';
import { limitsInForce } from '../programs/block-limits.js';
import { Meter } from '../state/meter.js';
import type { Overlay } from '../state/overlay.js';
import { World } from '../state/world.js';
import { gasOfTransaction, runTransaction } from './run-transaction.js';

/** A sixteenth of what a block allows one transaction, since a dry run pays no fee. */
const MAX_REHEARSAL_WEIGHT = 512 * 1024;

/** It is no rejection: in a block the transaction might well be applied. */
export class RehearsalLimitError extends Error {}

class RehearsalMeter extends Meter {
  private total = 0;

  override spend(weight: number): void {
    this.total += weight;
    if (this.total > MAX_REHEARSAL_WEIGHT) {
      throw new RehearsalLimitError(
        `a dry run touches at most ${MAX_REHEARSAL_WEIGHT} bytes of state, and this does more`,
      );
    }
    super.spend(weight);
  }
}

class RehearsalWorld extends World {
  override readonly meter = new RehearsalMeter();
}

/** The next block's world, for work that is never committed. */
export function rehearsalWorld(
  { constants, height, prev_time_ms: previousTimeMs }: ChainContext,
  timeMs: number,
  overlay: Overlay,
  crypto: CryptoSuite,
): World {
  const moment = { height, timeMs: Math.max(timeMs, previousTimeMs + 1), previousTimeMs };
  return new RehearsalWorld(overlay, constants, moment, crypto);
}

/** Runs a transaction as the first of the next block. The triggers that it sets off do not run. */
export function rehearse(world: World, transaction: Transaction): Rehearsal {
  const parameters = limitsInForce(world.parameters.get(), world.executor !== undefined);
  const gas = gasOfTransaction(world, transaction, parameters, MAX_VIEW_GAS);
  const rejection = runTransaction(world, transaction, 0, parameters, gas);
  if (rejection?.code === 'out_of_gas' && gasLimitOf(transaction.payload.metadata) > gas.limit) {
    throw new RehearsalLimitError(
      `a dry run uses at most ${MAX_VIEW_GAS} gas, and this needs more`,
    );
  }
  const events = world.events.map(({ event }) => event);
  return { height: world.height - 1, rejection, gas_used: gas.used, events };
}
