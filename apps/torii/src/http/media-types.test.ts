import { prefers } from './media-types.js';

test.each([
  [undefined, false],
  ['*/*', false],
  ['application/json', true],
  ['Application/JSON, */*', true],
  ['application/json;q=0', false],
  ['application/x-norito, application/json', false],
  ['application/x-norito;q=0.5, application/json', true],
])('Accept: %s prefers JSON to Norito: %s', (accept, expected) => {
  expect(prefers(accept, 'application/json', 'application/x-norito')).toBe(expected);
});
