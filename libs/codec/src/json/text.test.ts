import fc from 'fast-check';
import { JsonNumber, MAX_JSON_DEPTH, parseJsonValue, printJson } from '../index.js';
import { refusal } from '../samples.fixture.js';

test('parsing and printing agree with the built-in JSON', () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary', maxDepth: 4 }), fc.nat(3), (value, indent) => {
      const text = JSON.stringify(value, null, indent);
      expect(printJson(parseJsonValue(text), { indent })).toBe(text);
    }),
    { seed: 6, numRuns: 300 },
  );
});

test('no digit of a number is lost', () => {
  const long = '9'.repeat(300);
  const text = `[9007199254740991,9007199254740993,-18446744073709551615,1.5,1.10,1e400,-0,${long}]`;
  expect(parseJsonValue(text)).toEqual([
    9007199254740991,
    9007199254740993n,
    -18446744073709551615n,
    1.5,
    ...['1.10', '1e400', '-0', long].map((digits) => new JsonNumber(digits)),
  ]);
  expect(printJson(parseJsonValue(text))).toBe(text);
});

test('escapes are read, surrogate pairs too', () => {
  expect(parseJsonValue('"\\ud83d\\ude00\\u00E9\\/\\n"')).toBe('😀é/\n');
});

test('__proto__ is a key like any other', () => {
  const text = '{"__proto__":{"admin":true},"constructor":1}';
  const value = parseJsonValue(text);
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(value).not.toHaveProperty('admin');
  expect(printJson(value)).toBe(text);
});

test.each([
  ['', 'line 1, column 1: expected a value, but the text ends'],
  ['{\n  "a": 1,\n  "a": 2\n}', 'line 3, column 3: the key "a" is repeated'],
  ['{"a":1,"\\u0061":2}', 'the key "a" is repeated'],
  ['{"__proto__":1,"__proto__":2}', 'the key "__proto__" is repeated'],
  ['{"a": 1,}', 'line 1, column 9: expected a key in double quotes, got "}"'],
  ['{“a”: 1}', 'got "“" (U+201C)'],
  ['[1 2]', 'expected "," or "]", got "2"'],
  ['[1,]', 'expected a value'],
  ['{"a" 1}', 'expected ":"'],
  ['01', 'expected the end of the text'],
  ['1.', 'expected the end of the text'],
  ['-', 'expected a number'],
  ['NaN', 'expected a value'],
  ['"a\nb"', 'expected the closing quote of the string, got "\\n"'],
  ['"open', 'but the text ends'],
  ['"C:\\users"', 'expected an escape'],
  ['"\\ud800"', 'lone surrogate'],
  ['"\udc00"', 'lone surrogate'],
])('%j is refused', (text, words) => {
  const error = refusal(() => parseJsonValue(text));
  expect([error.code, error.message]).toEqual(['json_syntax', expect.stringContaining(words)]);
});

test('nesting is bounded', () => {
  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
  expect(printJson(parseJsonValue(nested(MAX_JSON_DEPTH)))).toBe(nested(MAX_JSON_DEPTH));
  expect(refusal(() => parseJsonValue(nested(MAX_JSON_DEPTH + 1))).code).toBe('limit_exceeded');
  expect(refusal(() => parseJsonValue('['.repeat(1_000_000))).code).toBe('limit_exceeded');

  const cycle: unknown[] = [];
  cycle.push(cycle);
  expect(refusal(() => printJson(cycle)).code).toBe('limit_exceeded');
});

test('sorted keys follow their UTF-8 bytes', () => {
  const value = { '😀': 0, '\uffff': 0, b: 0, 10: 0, 9: 0, gone: undefined };
  expect(printJson(value, { sortKeys: true })).toBe('{"10":0,"9":0,"b":0,"\uffff":0,"😀":0}');
});

test.each([[NaN], [Infinity], [undefined], [[undefined]], [new Map()], [new Date(0)], ['\ud800']])(
  '%p cannot be printed',
  (value) => expect(refusal(() => printJson(value)).message).not.toBe(''),
);

test('keys that look like indexes take no more memory than others', () => {
  const text = `[${Array(20_000).fill('{"1000":0}').join()}]`;
  const before = process.memoryUsage().heapUsed;
  const parsed = parseJsonValue(text);
  // With a slot for every smaller index, this would be 240 MB.
  expect(process.memoryUsage().heapUsed - before).toBeLessThan(60e6);
  expect(Object.keys(parsed[19_999])).toEqual(['1000']);
  expect(Object.keys(parseJsonValue('{"4294967294":1,"7":2}'))).toEqual(['7', '4294967294']);
});
