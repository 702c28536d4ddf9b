import { bigInteger, decodeNorito, encodeNorito, parseJson, struct, u32 } from '@iroha-ts/codec';
import fc from 'fast-check';
import { arbitraryOf } from '../arbitrary.fixture.js';
import { context, refusal } from '../samples.fixture.js';
import {
  addNumeric,
  compareNumeric,
  formatNumeric,
  MAX_MANTISSA,
  Numeric,
  parseNumeric,
  subtractNumeric,
  trimNumeric,
} from './numeric.js';

test.each([
  ['0', 0n, 0],
  ['12.50', 1250n, 2],
  [' 007\r\n', 7n, 0],
  ['.5', 5n, 1],
  ['+5.', 5n, 0],
  ['0.0000000000000000000000000001', 1n, 28],
  ['9007199254740993', 9007199254740993n, 0],
])('%j is read exactly', (text, mantissa, scale) => {
  expect(parseNumeric(text)).toEqual({ mantissa, scale });
});

test.each([
  ['1,000', 'no thousands separator'],
  ['1 000', 'no thousands separator'],
  ['1_000', 'no thousands separator'],
  ['1.000.000', 'no thousands separator'],
  ['-5', 'cannot be negative'],
  ['−5', 'cannot be negative'],
  ['1e3', 'without an exponent'],
  ['1.5E+21', 'without an exponent'],
  ['', 'empty'],
  ['.', 'such as 12.50'],
  ['0x10', 'such as 12.50'],
  ['NaN', 'such as 12.50'],
  ['$5', 'such as 12.50'],
  [`0.${'0'.repeat(29)}`, '29 decimal places'],
  [(MAX_MANTISSA + 1n).toString(), '512 bits'],
  ['9'.repeat(300), 'too many digits'],
])('%j is refused', (text, reason) => {
  expect(refusal(() => parseNumeric(text)).message).toMatch(reason);
});

test.each([
  [-1n, 0, 'negative'],
  [MAX_MANTISSA + 1n, 0, '512 bits'],
  [1n, 29, '29 decimal places'],
])('the wire refuses (%s, %i)', (mantissa, scale, reason) => {
  const bytes = encodeNorito(struct({ mantissa: bigInteger(65), scale: u32 }), { mantissa, scale });
  expect(refusal(() => decodeNorito(Numeric, bytes)).message).toMatch(reason);
  expect(refusal(() => encodeNorito(Numeric, { mantissa, scale })).message).toMatch(reason);
});

test('JSON takes a string or an integer, but no fraction that may have been rounded', () => {
  expect(parseJson(Numeric, '18446744073709551617', context).mantissa).toBe(2n ** 64n + 1n);
  expect(refusal(() => parseJson(Numeric, '0.1', context)).message).toMatch('as a string');
});

test('arithmetic is exact and keeps the larger scale', () => {
  const [a, b] = [parseNumeric('0.1'), parseNumeric('0.20')];
  expect(addNumeric(a, b)).toEqual(parseNumeric('0.30'));
  expect(subtractNumeric(b, a)).toEqual(parseNumeric('0.10'));
  expect(subtractNumeric(a, b)).toBeUndefined();
  expect(addNumeric({ mantissa: MAX_MANTISSA, scale: 0 }, parseNumeric('1'))).toBeUndefined();
  expect(subtractNumeric({ mantissa: MAX_MANTISSA, scale: 0 }, a)).toBeUndefined();
  expect(
    ['1.500', '100', '0.00'].map((text) => formatNumeric(trimNumeric(parseNumeric(text)))),
  ).toEqual(['1.5', '100', '0']);
});

test('text reads back, and subtraction undoes addition', () => {
  const numeric = arbitraryOf(Numeric);
  fc.assert(
    fc.property(numeric, numeric, (a, b) => {
      expect(parseNumeric(formatNumeric(a))).toEqual(a);
      expect(compareNumeric(trimNumeric(a), a)).toBe(0);
      const sum = addNumeric(a, b);
      expect(addNumeric(b, a)).toEqual(sum);
      if (sum === undefined) return;
      expect(compareNumeric(subtractNumeric(sum, b) as Numeric, a)).toBe(0);
      expect(compareNumeric(a, sum)).toBe(b.mantissa === 0n ? 0 : -1);
    }),
    { seed: 1, numRuns: 500 },
  );
});
