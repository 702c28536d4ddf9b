import { checkPaths } from './plan.js';

const below = (folder, count) =>
  Array.from({ length: count }, (_, at) => [...folder, String(at).padStart(5, '0')]);

test.each([
  ['names', Array(31).fill('a'), 16_384],
  ['bytes', [...Array(3).fill('a'.repeat(255)), 'a'.repeat(250)], 8192],
])('the %s of a folder count once for each file in it', (noun, folder, most) => {
  checkPaths(below(folder, most));
  expect(() => checkPaths(below(folder, most + 1))).toThrow(`${noun} in all its paths`);
});
