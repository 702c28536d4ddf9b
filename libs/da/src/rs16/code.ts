// Shard r holds the values at 2^r of polynomials whose degree is below the number of data shards.
// That is the Vandermonde matrix times the inverse of its top, and interpolation finds any row of
// it in quadratic time, with no matrix to invert.
import { DaError } from '../errors.js';
import { logarithm, ORDER, power } from './field.js';
import { combine } from './kernel.js';

/** Lagrange's coefficients, which give the shard at each wanted place from those at the known. */
function coefficients(known: readonly number[], wanted: readonly number[]): Uint16Array[] {
  const points = known.map(power);
  const logOfProduct = (at: number): number =>
    points.reduce((sum, point) => (point === at ? sum : sum + logarithm(at ^ point)), 0);
  const denominators = points.map(logOfProduct);
  return wanted.map(power).map((at) => {
    const numerator = logOfProduct(at);
    return Uint16Array.from(points, (point, index) =>
      power(numerator - logarithm(at ^ point) - (denominators[index] as number)),
    );
  });
}

function checkShape(dataCount: number, shardCount: number, shardBytes: number): void {
  if (dataCount < 1 || shardCount > ORDER || shardBytes % 2 !== 0) {
    throw new RangeError(`RS16 needs a data shard, at most ${ORDER} in all, and an even length`);
  }
}

/** Symbols are little-endian. A data shard that is shorter than `shardBytes` ends in zeros. */
export function encodeParity(
  data: readonly Uint8Array[],
  parityCount: number,
  shardBytes: number,
): Uint8Array[] {
  const absent = new Array<undefined>(parityCount).fill(undefined);
  return recoverShards([...data, ...absent], data.length, shardBytes).slice(data.length);
}

/** Fills in the missing shards, data first and then parity, from any `dataCount` of them. */
export function recoverShards(
  shards: readonly (Uint8Array | undefined)[],
  dataCount: number,
  shardBytes: number,
): Uint8Array[] {
  checkShape(dataCount, shards.length, shardBytes);
  const places = [...shards.keys()];
  const known = places.filter((place) => shards[place]).slice(0, dataCount);
  if (known.length < dataCount) {
    throw new DaError('too_few_shards', `${known.length} shards are left, of ${dataCount} needed`);
  }
  const missing = places.filter((place) => !shards[place]);
  const sources = known.map((place) => shards[place] as Uint8Array);
  const found =
    missing.length > 0 ? combine(coefficients(known, missing), sources, shardBytes) : [];
  let next = 0;
  return places.map((place) => shards[place] ?? (found[next++] as Uint8Array));
}
