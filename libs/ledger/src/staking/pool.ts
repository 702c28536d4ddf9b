// A pool's arithmetic. It counts in the smallest units that a quantity can have, so nothing here
// can overflow, and every result is a quantity that the stake asset allows.
import { MAX_MANTISSA, MAX_SCALE, type Numeric, trimNumeric } from '@iroha-ts/model';
import type { Pool } from './records.js';

const BASIS_POINTS = 10_000n;

/** A pool within this limit, and any part of it, is a quantity at every scale. */
export const MAX_POOL_UNITS = MAX_MANTISSA;

export function unitsOf({ mantissa, scale }: Numeric): bigint {
  return mantissa * stepOf(scale);
}

function quantityOf(units: bigint): Numeric {
  return trimNumeric({ mantissa: units, scale: MAX_SCALE });
}

export const plus = (a: Numeric, b: Numeric): Numeric => quantityOf(unitsOf(a) + unitsOf(b));
export const minus = (a: Numeric, b: Numeric): Numeric => quantityOf(unitsOf(a) - unitsOf(b));

/** Rounded down. The last shares of a pool are worth all that is left, so nothing stays behind. */
export function worth(pool: Pool, shares: Numeric): Numeric {
  const units = (unitsOf(shares) * unitsOf(pool.quantity)) / unitsOf(pool.shares);
  return roundDown(quantityOf(units), pool.scale);
}

/** The fewest shares that are worth `quantity`, in a pool that holds something. */
export function sharesFor(pool: Pool, quantity: Numeric): Numeric {
  return divideUp(unitsOf(quantity) * unitsOf(pool.shares), unitsOf(pool.quantity), pool.scale);
}

/** Rounded up, so that a small pool of whole units does not get off free. */
export function penaltyOf(pool: Pool, fractionBps: number): Numeric {
  return divideUp(unitsOf(pool.quantity) * BigInt(fractionBps), BASIS_POINTS, pool.scale);
}

export function roundDown(quantity: Numeric, scale: number): Numeric {
  const units = unitsOf(quantity);
  return quantityOf(units - (units % stepOf(scale)));
}

function divideUp(dividend: bigint, divisor: bigint, scale: number): Numeric {
  const step = stepOf(scale);
  return quantityOf(((dividend + divisor * step - 1n) / (divisor * step)) * step);
}

function stepOf(scale: number): bigint {
  return 10n ** BigInt(MAX_SCALE - scale);
}
