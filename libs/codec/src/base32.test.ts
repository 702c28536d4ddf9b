import fc from 'fast-check';
import { encodeUtf8, fromBase32, toBase32 } from './index.js';

it.each([
  ['', ''],
  ['f', 'my'],
  ['fo', 'mzxq'],
  ['foo', 'mzxw6'],
  ['foob', 'mzxw6yq'],
  ['foobar', 'mzxw6ytboi'],
])('writes %j as RFC 4648 does', (text, digits) => {
  expect(toBase32(encodeUtf8(text))).toBe(digits);
});

it('round-trips in either case', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 40 }), (bytes) => {
      expect(fromBase32(toBase32(bytes))).toEqual(bytes);
      expect(fromBase32(toBase32(bytes).toUpperCase())).toEqual(bytes);
    }),
    { seed: 32 },
  );
});

it.each([
  ['m', 'middle of a byte'],
  ['mz', 'middle of a byte'],
  ['my======', '"=" is not a base32 digit'],
  ['m1', '"1" is not a base32 digit'],
])('refuses %j', (text, reason) => {
  expect(() => fromBase32(text)).toThrow(reason);
});
