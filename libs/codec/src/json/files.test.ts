import fc from 'fast-check';
import {
  didYouMean,
  fromJson,
  numberHint,
  parseJsonFile,
  parseJsonValue,
  separatedTomlNumber,
  struct,
  u32,
  wholeNumberHint,
} from '../index.js';

const context = { chainDiscriminant: 0 };
const filler = fc.constantFrom('', ' ', '\u00a0', '\u3000', '/**/', '/* "],\n// */', '// }, /*\n');

/** Prints a value with filler between all its tokens, and a comma after every last member. */
function loosely(value, gap) {
  if (typeof value !== 'object' || value === null) return gap + JSON.stringify(value) + gap;
  const isList = Array.isArray(value);
  const members = Object.entries(value).map(
    ([key, member]) => `${isList ? '' : `${loosely(key, gap)}:`}${loosely(member, gap)},`,
  );
  return `${gap}${isList ? '[' : '{'}${members.join('')}${gap}${isList ? ']' : '}'}${gap}`;
}

test('comments, pasted spaces and trailing commas change no value', () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'grapheme' }), filler, (value, gap) => {
      expect(parseJsonFile(loosely(value, gap))).toEqual(parseJsonValue(JSON.stringify(value)));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('what looks like a comment inside a string is text', () => {
  expect(parseJsonFile('["http://a/*b*/,]"] // end')).toEqual(['http://a/*b*/,]']);
});

test.each(['[1,]', '{"a":1,}', '1 // one', '/**/1', '\u00a01'])(
  'signed JSON refuses %j',
  (text) => {
    expect(() => parseJsonValue(text)).toThrow('line 1');
  },
);

test.each([
  ['[,]', 'line 1, column 2: expected a value'],
  ['[1,,]', 'line 1, column 4: expected a value'],
  ['// a\n{} /* b', 'line 2, column 4: the comment is never closed'],
  ['// only this', 'the text ends'],
  ['{"a": 1,000}', 'use no thousands separator'],
  ['[1,000]', 'use no thousands separator'],
  ['{"a": 1 000}', 'use no thousands separator'],
  ['{"a": 1_000}', 'use no thousands separator'],
  ['{"a": 1.000.000}', 'use no thousands separator'],
  ['{"a": １０}', 'the ASCII digits'],
])('a file refuses %j', (text, reason) => expect(() => parseJsonFile(text)).toThrow(reason));

test.each(['1,000', '1 000', '1\u00a0000', '1\u202f000', "1'000", '1.000,5', '1,5', '1，000'])(
  '%j is a separated number',
  (text) => {
    expect(numberHint(text)).toMatch('no thousands separator');
    expect(wholeNumberHint(text)).toMatch('no thousands separator');
    expect(separatedTomlNumber(`a = "1,000"\nb = ${text} # c\n`)).toMatchObject({ line: 2 });
  },
);

test('1.000 is separated only where a fraction is not allowed', () => {
  expect(numberHint('1.000')).toBeUndefined();
  expect(() => fromJson(u32, parseJsonFile('1.000'), context)).toThrow('no thousands separator');
  expect(separatedTomlNumber('a = 100.000')).toMatchObject({ line: 1 });
});

test('TOML keeps its own separator, its lists and its dates', () => {
  expect(separatedTomlNumber('a = 1_000\nb = [1,2]\nc = 2030-01-01 10:00:00\n')).toBeUndefined();
});

test('a misspelt field is named even where unknown ones are passed over', () => {
  const lenient = { ...context, skipsUnknownFields: true };
  expect(() => fromJson(struct({ car_size: u32 }), { car_sise: 1 }, lenient)).toThrow(
    'car_size: this field is required (is "car_sise" meant for it?)',
  );
  expect([didYouMean('Chian', ['chain']), didYouMean('x', ['id'])]).toEqual([
    ' (did you mean chain?)',
    '',
  ]);
});
