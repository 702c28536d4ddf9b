// Finds the schedules that are due, and the next to fire, without going through the others.
// Each is indexed under every prefix of its firing time, written as digits of one length.
import type { IndexView } from '../state/index-view.js';

const RADIX = 32;
/** Enough for 2^53. */
const LENGTH = 11;
const DIGITS = Array.from({ length: RADIX }, (_, digit) => digit.toString(RADIX));

type Timetable = Pick<IndexView<unknown>, 'count' | 'keys'>;

function digitsOf(timeMs: number): string {
  return timeMs.toString(RADIX).padStart(LENGTH, '0');
}

export function termsOfTime(timeMs: number): string[] {
  const digits = digitsOf(timeMs);
  return Array.from(digits, (_, at) => digits.slice(0, at + 1));
}

/** The keys whose time is `timeMs` or earlier. */
export function dueBy(timetable: Timetable, timeMs: number): string[] {
  const digits = digitsOf(timeMs);
  const earlier = Array.from(digits).flatMap((digit, at) =>
    DIGITS.slice(0, DIGITS.indexOf(digit)).map((lower) => digits.slice(0, at) + lower),
  );
  return [...earlier, digits].flatMap((term) => timetable.keys(term));
}

/** The earliest of those keys, up to a limit. */
export function firstDue(timetable: Timetable, timeMs: number, limit: number): string[] {
  const last = digitsOf(timeMs);
  const found: string[] = [];
  const visit = (prefix: string): void => {
    if (found.length >= limit || prefix > last || timetable.count(prefix) === 0) return;
    if (prefix.length < LENGTH) for (const digit of DIGITS) visit(prefix + digit);
    else found.push(...timetable.keys(prefix).slice(0, limit - found.length));
  };
  DIGITS.forEach(visit);
  return found;
}

export function earliestMs(timetable: Timetable): number | null {
  let prefix = '';
  while (prefix.length < LENGTH) {
    const digit = DIGITS.find((next) => timetable.count(prefix + next) > 0);
    if (digit === undefined) return null;
    prefix += digit;
  }
  return Number.parseInt(prefix, RADIX);
}
