import fc from 'fast-check';
import { DEMOTION_HEIGHTS, leaderOrder, nextDemotions } from './leader-schedule.js';

const setOf = (weights) =>
  weights.map((weight, index) => ({ key: `k${index}`, weight: BigInt(weight) }));
const SEED = '0123456789abcdef'.repeat(4);

/** Commits `count` heights, each in the first view whose leader is alive. Returns those views. */
function viewsWith(dead, validators, count) {
  let demotions = [];
  return Array.from({ length: count }, (_, index) => {
    const height = index + 2;
    const leaders = leaderOrder({ validators, height, seed: null, demotions });
    const view = leaders.findIndex((leader) => !dead.includes(leader));
    demotions = nextDemotions({ validators, leaders, height, view, demotions });
    return view;
  });
}

describe('L1: the leader order', () => {
  test('rotates with the height, with the demoted last', () => {
    const validators = setOf([1, 1, 1, 1]);
    const demotions = [{ key: 'k2', until_height: 4 }];
    const orders = [2, 3, 4].map((height) =>
      leaderOrder({ validators, height, seed: null, demotions }),
    );
    expect(orders).toEqual([
      [3, 0, 1, 2],
      [0, 1, 3, 2],
      [0, 1, 2, 3],
    ]);
  });

  test('with a seed, is the same in every release', () => {
    const validators = setOf([5, 1, 3, 8, 2]);
    const orders = [2, 3].map((height) =>
      leaderOrder({ validators, height, seed: SEED, demotions: [] }),
    );
    expect(orders).toEqual([
      [0, 1, 3, 2, 4],
      [2, 0, 3, 1, 4],
    ]);
  });

  test('with a seed, favours stake in proportion', () => {
    const validators = setOf([1, 3, 6].map((share) => BigInt(share) * 10n ** 18n));
    const led = [0, 0, 0];
    for (let height = 0; height < 4000; height++) {
      led[leaderOrder({ validators, height, seed: SEED, demotions: [] })[0]]++;
    }
    expect(led.map((count) => Math.round(count / 400))).toEqual([1, 3, 6]);
  });
});

describe('L2: demotion', () => {
  test('dead leaders cost one timeout each in a whole stretch, and are then tried again', () => {
    const views = viewsWith([2, 5], setOf(Array(7).fill(1)), DEMOTION_HEIGHTS + 20);
    const sum = (part) => part.reduce((total, view) => total + view, 0);
    expect(sum(views.slice(0, DEMOTION_HEIGHTS))).toBe(2);
    expect(sum(views.slice(DEMOTION_HEIGHTS))).toBe(2);
  });

  test('a demoted validator that proposes a block is restored', () => {
    const validators = setOf([1, 1, 1, 1]);
    const demotions = [{ key: 'k3', until_height: 100 }];
    const next = nextDemotions({
      validators,
      leaders: [0, 1, 2, 3],
      height: 8,
      view: 3,
      demotions,
    });
    expect(next).toEqual([{ key: 'k0', until_height: 9 + DEMOTION_HEIGHTS }]);
  });

  test('whatever happens, everyone keeps one place and under a third is demoted', () => {
    const weights = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 10 });
    const history = fc.array(fc.tuple(weights, fc.nat(30)), { maxLength: 12 });
    const property = fc.property(history, fc.constantFrom(null, SEED), (blocks, seed) => {
      let demotions = [];
      blocks.forEach(([stakes, view], height) => {
        const validators = setOf(stakes);
        const leaders = leaderOrder({ validators, height, seed, demotions });
        expect(leaders.toSorted((a, b) => a - b)).toEqual([...validators.keys()]);
        demotions = nextDemotions({ validators, leaders, height, view, demotions });
        const demoted = demotions.reduce((sum, { key }) => sum + stakes[Number(key.slice(1))], 0);
        expect(3 * demoted).toBeLessThan(stakes.reduce((sum, stake) => sum + stake));
      });
    });
    fc.assert(property, { seed: 1 });
  });
});
