import { readFileSync } from 'node:fs';
import TestSequencer from '@jest/test-sequencer';

/** What a suite calls if it is slow, slowest first. */
const SIGNS = [
  /runChaos|commandScript|hosting: true|bringDown/,
  /startNetwork|adoptNetwork|LONG_MS/,
  /startBackends/,
  /./,
];

function rankOf({ path }) {
  const text = readFileSync(path, 'utf8');
  return SIGNS.findIndex((sign) => sign.test(text));
}

/**
 * Runs the slowest suites first, so that no worker is left with one at the end. On a new machine
 * jest has no timings and goes by the size of the file, which would put the chaos run last.
 */
export default class Sequencer extends TestSequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    if (sorted.every(({ duration }) => duration !== undefined)) return sorted;
    const ranks = new Map(sorted.map((test) => [test, rankOf(test)]));
    return sorted.toSorted((first, second) => ranks.get(first) - ranks.get(second));
  }
}
