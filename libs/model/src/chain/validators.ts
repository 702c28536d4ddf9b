import { checked, CodecError, type Infer, named, nonZero, struct, u64, vec } from '@iroha-ts/codec';
import type { Hash, HashFunction } from '@iroha-ts/crypto';
import { PublicKeyType } from '../ids/crypto-types.js';
import { MAX_VALIDATORS } from '../limits.js';
import { preimage } from '../versioned.js';

export const Validator = named('Validator', struct({ key: PublicKeyType, weight: nonZero(u64) }));
export type Validator = Infer<typeof Validator>;

export function compareValidators(left: Validator, right: Validator): number {
  return left.key < right.key ? -1 : left.key > right.key ? 1 : 0;
}

/** Strictly ascending by key. Votes name signers by index, so an unsorted list is never sorted. */
export const ValidatorSet = checked(vec(Validator, { max: MAX_VALIDATORS }), (validators) => {
  for (const [index, validator] of validators.entries()) {
    const next = validators[index + 1];
    if (next !== undefined && compareValidators(validator, next) >= 0) {
      throw new CodecError('non_canonical', 'validators must be distinct and sorted by key');
    }
  }
  return validators;
});
export type ValidatorSet = readonly Validator[];

const validatorsPreimage = preimage('ValidatorSet', ValidatorSet);

export function validatorsHash(hasher: HashFunction, validators: ValidatorSet): Hash {
  return hasher.hash(validatorsPreimage(validators));
}

/**
 * Whether the signers hold more than two thirds of the weight, which with equal weights is n - f.
 * A repeated index counts once, and one outside the set counts for nothing.
 */
export function hasQuorum(validators: ValidatorSet, signerIndexes: Iterable<number>): boolean {
  let signed = 0n;
  for (const index of new Set(signerIndexes)) signed += validators[index]?.weight ?? 0n;
  return 3n * signed > 2n * validators.reduce((total, { weight }) => total + weight, 0n);
}

/** One bit for each validator, lowest bit first. */
export function signerBitmap(validatorCount: number, signerIndexes: Iterable<number>): Uint8Array {
  const bitmap = new Uint8Array(Math.ceil(validatorCount / 8));
  for (const index of signerIndexes) {
    if (!Number.isInteger(index) || index < 0 || index >= validatorCount) {
      throw new RangeError(`there is no validator ${index} among ${validatorCount}`);
    }
    bitmap[index >> 3] = (bitmap[index >> 3] ?? 0) | (1 << (index & 7));
  }
  return bitmap;
}

/** The ascending indexes in a bitmap, or undefined unless it fits the set exactly. */
export function signerIndexes(validatorCount: number, bitmap: Uint8Array): number[] | undefined {
  if (bitmap.length !== Math.ceil(validatorCount / 8)) return undefined;
  const indexes: number[] = [];
  for (let index = 0; index < bitmap.length * 8; index++) {
    if (((bitmap[index >> 3] ?? 0) >> (index & 7)) & 1) indexes.push(index);
  }
  return indexes.every((index) => index < validatorCount) ? indexes : undefined;
}
