import { largestRise } from './watch.js';

test.each([
  [[1, 4], [2, 7], 3],
  [[1, undefined], [1, 7], 0],
  [[5], [0], 0],
  [[1, undefined], [undefined, 7], null],
])('counts of view changes from %j to %j give %j', (start, end, rise) => {
  expect(largestRise(start, end)).toBe(rise);
});
