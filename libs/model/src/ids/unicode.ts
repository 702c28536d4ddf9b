// Whether bytes are valid must not depend on the runtime's Unicode version, or peers would fork.
// So the character classes here are spelt out, and never taken from \s, \p or String.trim.
import { ASSIGNED_RUNS } from './unicode-table.js';

/** Unicode's White_Space, and the byte order mark that comes with pasted text. */
const SPACE = '\\t-\\r \\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000\\ufeff';

/** C0, C1, and the marks that reorder the text around them. */
const CONTROL = '\\x00-\\x1f\\x7f-\\x9f\\u061c\\u200e\\u200f\\u202a-\\u202e\\u2066-\\u2069';

const ANY_SPACE = new RegExp(`[${SPACE}]`);
const EVERY_SPACE = new RegExp(`[${SPACE}]`, 'g');
const ANY_CONTROL = new RegExp(`[${CONTROL}]`);

/** Ascending edges: a code point is assigned when an odd number of them are at or below it. */
const edges: number[] = [];
for (const run of ASSIGNED_RUNS.trim().split(/[ \n]/)) {
  edges.push((edges.at(-1) ?? 0) + Number.parseInt(run, 36));
}

export function hasSpace(text: string): boolean {
  return ANY_SPACE.test(text);
}

export function hasControl(text: string): boolean {
  return ANY_CONTROL.test(text);
}

export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

export function withoutSpaces(text: string): string {
  return text.replace(EVERY_SPACE, '');
}

export function trimSpaces(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && hasSpace(text.charAt(start))) start++;
  while (end > start && hasSpace(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

/** Whether Unicode 14.0 gives the code point a character. */
export function isAssigned(point: number): boolean {
  let low = 0;
  let high = edges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((edges[middle] ?? 0) <= point) low = middle + 1;
    else high = middle;
  }
  return low % 2 === 1;
}

/**
 * NFC. For text that `isAssigned` admits, Unicode's stability policy makes the result the same in
 * every version from 14.0 on.
 */
export function composed(text: string): string {
  // U+1DFA is new in 14.0, and sorts before the acute accent. A runtime that does not know it must
  // stop, not give another verdict than its peers.
  if ('a\u0301\u1dfa'.normalize('NFD') !== 'a\u1dfa\u0301') {
    throw new Error('this JavaScript runtime lacks Unicode 14.0 normalisation');
  }
  return text.normalize('NFC');
}
