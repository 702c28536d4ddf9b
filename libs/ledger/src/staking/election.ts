// Who validates under NPoS, and with what weight. These results are part of the chain's format.
import { encodeUtf8 } from '@iroha-ts/codec';
import type { Hash, HashFunction } from '@iroha-ts/crypto';
import {
  compareNumeric,
  compareValidators,
  type NposParameters,
  trimNumeric,
  type Validator,
} from '@iroha-ts/model';
import type { Candidate } from './records.js';

/** 256 such weights add up to an integer that any JSON reader keeps exact. */
export const MAX_WEIGHT = 2n ** 44n;

/** The candidates with the most stake, sorted by key. Undefined if there are too few. */
export function elect(
  candidates: readonly Candidate[],
  { min_validators, max_validators }: Pick<NposParameters, 'min_validators' | 'max_validators'>,
  seed: Hash,
  hasher: HashFunction,
): Validator[] | undefined {
  if (candidates.length < min_validators) return undefined;
  const winners = candidates
    .map((it) => ({ ...it, lot: hasher.hash(encodeUtf8(`iroha_ts.v1.lot ${seed} ${it.key}`)) }))
    .sort((a, b) => compareNumeric(b.stake, a.stake) || (a.lot < b.lot ? -1 : 1))
    .slice(0, max_validators);
  return withoutMajority(weigh(winners)).sort(compareValidators);
}

/** Nobody outweighs all the others together, so nobody is a quorum alone, whatever it bonds. */
export function withoutMajority(validators: readonly Validator[]): Validator[] {
  const total = validators.reduce((sum, { weight }) => sum + weight, 0n);
  return validators.map(({ key, weight }) => {
    const others = total - weight;
    return { key, weight: others > 0n && weight > others ? others : weight };
  });
}

/** The stakes as whole numbers, scaled down together if the largest is too large. */
function weigh(winners: readonly Candidate[]): Validator[] {
  const stakes = winners.map(({ key, stake }) => ({ key, ...trimNumeric(stake) }));
  const places = Math.max(...stakes.map(({ scale }) => scale));
  const exact = stakes.map(({ key, mantissa, scale }) => ({
    key,
    weight: mantissa * 10n ** BigInt(places - scale),
  }));
  const largest = exact.reduce((most, { weight }) => (weight > most ? weight : most), MAX_WEIGHT);
  return exact.map(({ key, weight }) => ({ key, weight: (weight * MAX_WEIGHT) / largest || 1n }));
}
