// Rules that hold in every format and in both directions, so that no encoder writes what a
// decoder would refuse.
import { CodecError, quote, withPath } from './errors.js';
import { didYouMean } from './suggestion.js';
import type { Comparator } from './type.js';

/** How deep a recursive type may go. */
export const MAX_NESTING = 64;

/** How deep boxed frames may sit in one another. Each level checksums its bytes again. */
export const MAX_FRAME_NESTING = 8;

export const MAX_U64 = 2n ** 64n - 1n;

export function checkLimit(actual: number, max: number, unit: string): void {
  if (actual > max) {
    throw new CodecError('limit_exceeded', `${actual} ${unit} is more than the limit of ${max}`, {
      actual,
      max,
    });
  }
}

export function checkLength(actual: number, expected: number, unit: string): void {
  if (actual !== expected) {
    throw new CodecError('invalid_value', `expected ${expected} ${unit}, got ${actual}`);
  }
}

export function checkAscending(order: number, what: 'key' | 'element'): void {
  if (order === 0) throw new CodecError('non_canonical', `the ${what} is repeated`);
  if (order > 0) throw new CodecError('non_canonical', `the ${what}s are not in ascending order`);
}

/** Returns the elements of a set as it was read, if they ascend strictly. */
export function checkSorted<T>(elements: T[], compare: Comparator<T>): T[] {
  let index = 1;
  try {
    for (; index < elements.length; index++) {
      checkAscending(compare(elements[index - 1] as T, elements[index] as T), 'element');
    }
  } catch (error) {
    throw withPath(error, index);
  }
  return elements;
}

/** A sorted copy. Two equal items are an error, since dropping one would lose input. */
export function sortedDistinct<T>(
  items: Iterable<T>,
  compare: Comparator<T>,
  what: 'key' | 'element',
): T[] {
  const sorted = [...items].sort(compare);
  for (let index = 1; index < sorted.length; index++) {
    checkAscending(compare(sorted[index - 1] as T, sorted[index] as T), what);
  }
  return sorted;
}

export function tooDeep(limit: number): CodecError {
  return new CodecError('limit_exceeded', `nested more than ${limit} levels deep`, { max: limit });
}

export function unsupportedFeature(feature: string): CodecError {
  return new CodecError('unsupported', `this release does not support ${feature}`, { feature });
}

export function unknownVariant(name: unknown, names: readonly string[]): CodecError {
  const given = quote(String(name)) + didYouMean(String(name), names);
  const reason = `unknown variant ${given}; expected one of ${names.join(', ')}`;
  return new CodecError('invalid_value', reason);
}
