import * as model from '@iroha-ts/model';
import fc from 'fast-check';
import { crypto, seeded } from '../chain.fixture.js';
import { elect, MAX_WEIGHT } from './election.js';

const hasher = crypto.hashFunction('blake2b-256');
const seedOf = (byte) => hasher.hash(Uint8Array.of(byte));
const standing = (stakes) => stakes.map((stake, index) => ({ key: `peer ${index}`, stake }));
const limits = { min_validators: 2, max_validators: 5 };

const stake = fc.record({
  mantissa: fc.oneof(fc.bigInt(1n, 5n), fc.bigInt(1n, model.MAX_MANTISSA)),
  scale: fc.integer({ min: 0, max: model.MAX_SCALE }),
});

test('any stakes elect the largest, in any order, with bounded weights and no lone quorum', () => {
  fc.assert(
    fc.property(fc.array(stake, { minLength: 2, maxLength: 9 }), (stakes) => {
      const candidates = standing(stakes);
      const validators = elect(candidates, limits, seedOf(0), hasher);
      expect(elect(candidates.toReversed(), limits, seedOf(0), hasher)).toEqual(validators);
      expect(validators).toHaveLength(Math.min(stakes.length, 5));
      expect(validators).toEqual(validators.toSorted(model.compareValidators));
      validators.forEach(({ weight }, index) => {
        expect(weight >= 1n && weight <= MAX_WEIGHT).toBe(true);
        expect(model.hasQuorum(validators, [index])).toBe(false);
      });
      const weightOf = ({ key }) => validators.find((it) => it.key === key)?.weight ?? 0n;
      for (const a of candidates) {
        const poorer = candidates.filter((b) => model.compareNumeric(a.stake, b.stake) > 0);
        expect(poorer.every((b) => weightOf(a) >= weightOf(b))).toBe(true);
      }
    }),
    seeded,
  );
});

test('weights keep the proportions of fractions and of stakes past 64 bits', () => {
  const weigh = (...texts) =>
    elect(standing(texts.map(model.parseNumeric)), limits, seedOf(0), hasher).map(({ weight }) =>
      Number(weight),
    );
  expect(weigh('1.50', '2', '0.7')).toEqual([15, 20, 7]);
  const zeros = '0'.repeat(100);
  expect(weigh(`4${zeros}`, `4${zeros}`, `1${zeros}`, '1')).toEqual([2 ** 44, 2 ** 44, 2 ** 42, 1]);
});

test('the seed breaks ties', () => {
  const candidates = standing(Array(6).fill(model.parseNumeric('1')));
  const losers = Array.from({ length: 40 }, (_, byte) => {
    const winners = elect(candidates, limits, seedOf(byte), hasher).map(({ key }) => key);
    return candidates.find(({ key }) => !winners.includes(key)).key;
  });
  expect(new Set(losers).size).toBe(6);
});
