import { wholeNumberHint, withHint } from '@iroha-ts/codec';
import { InvalidArgumentError } from 'commander';

const DAY_MS = 86_400_000;
const UNIT_MS: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: DAY_MS,
  w: 7 * DAY_MS,
  M: 30.44 * DAY_MS,
  y: 365.25 * DAY_MS,
};
const PART = /(\d{1,15}) ?(ms|[smhdwMy]) */g;

/** A parser for a flag such as `30s` or `1h 30m`. It gives milliseconds. */
export function duration(minMs = 1, maxMs = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    let totalMs = 0;
    const rest = text.trim().replace(PART, (_, count: string, unit: string) => {
      totalMs += Math.round(Number(count) * (UNIT_MS[unit] ?? NaN));
      return '';
    });
    if (rest !== '' || text.trim() === '') {
      const units = Object.keys(UNIT_MS).join(', ');
      const expected = `Expected a time such as 30s or "1h 30m", in ${units}`;
      throw new InvalidArgumentError(`${withHint(expected, wholeNumberHint(text))}.`);
    }
    if (totalMs >= minMs && totalMs <= maxMs) return totalMs;
    throw new InvalidArgumentError(`Expected from ${minMs} to ${maxMs} ms.`);
  };
}

const RFC_3339 = /^(\d{4}-\d\d-\d\d)[T ](?:[01]\d|2[0-3]):\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/;

/** A parser for a flag that takes an RFC 3339 time. It gives milliseconds since 1970. */
export function instant(text: string): number {
  const upper = text.trim().toUpperCase();
  const day = RFC_3339.exec(upper)?.[1];
  const timeMs = Date.parse(upper.replace(' ', 'T'));
  // `Date` would read the 30th of February as a day in March.
  if (day !== undefined && timeMs >= 0 && new Date(day).toISOString().startsWith(day)) {
    return timeMs;
  }
  throw new InvalidArgumentError('Expected a time with its zone, such as 2030-01-01T00:00:00Z.');
}
