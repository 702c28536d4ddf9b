import fc from 'fast-check';
import { ViewState } from './view-state.js';

describe('V1: view state', () => {
  test('starts at zero, and reports whether an advance raised its number', () => {
    const state = new ViewState();
    const seen = [];
    const note = ({ ok, current, expected, release }) => {
      seen.push([ok, current, expected]);
      release();
    };
    state.advanceExpectedView(0, note);
    state.advanceExpectedView(3, note);
    state.advanceCurrentView(2, note);
    state.advanceCurrentView(2, note);
    expect(seen).toEqual([
      [false, 0, 0],
      [true, 0, 3],
      [true, 2, 3],
      [false, 2, 3],
    ]);
  });

  test('a change waits for every hold, and a second release frees nothing', () => {
    const state = new ViewState();
    const [first, second] = [state.holdView(), state.holdView()];
    state.advanceCurrentView(1, ({ release }) => release());
    first.release();
    first.release();
    expect(state.current).toBe(0);
    second.release();
    expect(state.current).toBe(1);
  });

  test('under any interleaving, views only rise, holds stay true, and no change is lost', () => {
    const step = fc.tuple(fc.constantFrom('hold', 'release', 'expected', 'current'), fc.nat(20));
    const property = fc.property(fc.array(step, { size: 'medium' }), (steps) => {
      const state = new ViewState();
      const holds = [];
      const asked = { current: 0, expected: 0 };
      const keep = (advance) => advance.ok && holds.push(advance);
      for (const [kind, number] of steps) {
        const { current, expected } = state;
        if (kind === 'hold') holds.push(state.holdView());
        if (kind === 'release') holds.splice(number % holds.length, 1)[0]?.release();
        if (kind === 'expected') state.advanceExpectedView(number, keep);
        if (kind === 'current') state.advanceCurrentView(number, keep);
        if (kind in asked) asked[kind] = Math.max(asked[kind], number);
        expect(state.current >= current && state.expected >= expected).toBe(true);
        for (const hold of holds) {
          expect([hold.current, hold.expected]).toEqual([state.current, state.expected]);
        }
      }
      while (holds.length > 0) holds.pop().release();
      expect({ current: state.current, expected: state.expected }).toEqual(asked);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
