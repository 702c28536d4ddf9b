import * as codec from '../index.js';
import { hex, refusal, Tree, treeOfDepth } from '../samples.fixture.js';

const { decodeNorito, encodeNorito, string, struct, u8, vec } = codec;

/** Eight bytes, little-endian. */
const L = (value: number) => value.toString(16).padStart(2, '0') + '00'.repeat(7);

const Choice = codec.enumeration({ None: codec.unit, One: u8, Two: { a: u8, b: u8 } });
const Letters = codec.sortedMap(string, u8, codec.compareUtf8);
const Numbers = codec.sortedSet(u8, (a, b) => a - b);
const Big = codec.bigInteger(9);

describe('each shape has its layout', () => {
  test.each<[string, codec.AnyType, unknown, string, string?]>([
    ['u16', codec.u16, 0x0102, '0201'],
    ['u32', codec.u32, 0xfffffffe, 'feffffff'],
    ['u64', codec.u64, 2n ** 64n - 2n, 'feffffffffffffff'],
    ['safeU64', codec.safeU64, 2 ** 53 - 1, 'ffffffffffff1f00'],
    ['bool', codec.bool, true, '01'],
    ['string', string, 'é', `${L(2)} c3a9`, '02 c3a9'],
    ['bytes', codec.bytes, hex('0708'), `${L(2)} 0708`],
    [
      'spread bytes',
      codec.boundedBytes(2, { spread: true }),
      hex('0708'),
      `${L(2)} ${L(1)}07 ${L(1)}08`,
      `${L(2)} 0107 0108`,
    ],
    ['fixed hex', codec.fixedHex(2), 'ab01', 'ab01'],
    ['none', codec.option(u8), null, '00'],
    ['some', codec.option(u8), 0, `01 ${L(1)}00`, '01 0100'],
    ['wrapper', codec.wrapper(u8), 7, `${L(1)}07`, '0107'],
    ['string field', struct({ a: string }), { a: 'x' }, `${L(9)} ${L(1)}78`, '02 0178'],
    ['vec', vec(u8), [7], `${L(1)} ${L(1)}07`, `${L(1)} 0107`],
    ['unit variant', Choice, { kind: 'None' }, '00000000'],
    ['one-field variant', Choice, { kind: 'One', value: 7 }, `01000000 ${L(1)}07`, '01000000 0107'],
    [
      'variant with fields',
      Choice,
      { kind: 'Two', value: { a: 7, b: 8 } },
      `02000000 ${L(1)}07 ${L(1)}08`,
      '02000000 0107 0108',
    ],
    ['unit enum', codec.unitEnum(['A', 'B']), 'B', '01000000'],
    [
      'map',
      Letters,
      new Map([['x', 7]]),
      `${L(1)} ${L(9)}${L(1)}78 ${L(1)}07`,
      `${L(1)} 020178 0107`,
    ],
    ['zero', Big, 0n, '00000000'],
    ['127', Big, 127n, '01000000 7f'],
    ['128', Big, 128n, '02000000 8000'],
    ['-128', Big, -128n, '01000000 80'],
    ['-129', Big, -129n, '02000000 7fff'],
    ['2^31', Big, 2n ** 31n, '05000000 0000008000'],
    ['2^64 - 1', Big, 2n ** 64n - 1n, '09000000 ffffffffffffffff00'],
  ])('%s', (_, type, value, ...[fixed, compact = fixed]) => {
    for (const [layout, bytes] of [
      ['fixed', hex(fixed)],
      ['compact', hex(compact)],
    ] as const) {
      expect(encodeNorito(type, value, layout)).toEqual(bytes);
      expect(decodeNorito(type, bytes, layout)).toEqual(value);
    }
  });

  test.each([
    [127, '7f'],
    [128, '8001'],
    [16_383, 'ff7f'],
    [16_384, '808001'],
    [2_097_152, '80808001'],
  ])('a compact length of %i is %s', (length, prefix) => {
    const text = 'x'.repeat(length - 1) + 'y';
    const bytes = encodeNorito(string, text, 'compact');
    expect(codec.toHex(bytes.subarray(0, bytes.length - length))).toBe(prefix);
    expect(decodeNorito(string, bytes, 'compact') === text).toBe(true);
  });

  test('zero is also read as one zero byte', () => {
    expect(decodeNorito(Big, hex('01000000 00'))).toBe(0n);
  });
});

describe('decoding refuses', () => {
  test.each<[string, codec.AnyType, string, string]>([
    ['trailing bytes', u8, '0101', 'trailing_bytes'],
    ['spare bytes in a field', codec.wrapper(u8), '02 0101', 'trailing_bytes'],
    ['a field longer than its parent', codec.wrapper(string), '01 0178', 'truncated'],
    ['a count that the input cannot hold', vec(u8), 'ffffffffffffffff 0107', 'truncated'],
    ['a false byte count', codec.bytes, '0000000001000000 07', 'truncated'],
    ['a count over the limit', vec(u8, { max: 1 }), `${L(2)} 0107 0108`, 'limit_exceeded'],
    ['a long string', codec.boundedString(1), '02 7878', 'limit_exceeded'],
    ['an overlong length', string, '8100 78', 'non_canonical'],
    ['an endless length', string, '808080808080808001', 'limit_exceeded'],
    ['a bool of 2', codec.bool, '02', 'invalid_value'],
    ['an option tag of 2', codec.option(u8), '02 0107', 'invalid_value'],
    ['an unknown variant', Choice, '03000000', 'invalid_value'],
    ['overlong UTF-8', string, '02 c080', 'invalid_text'],
    ['a surrogate in UTF-8', string, '03 eda080', 'invalid_text'],
    ['unsorted keys', Letters, `${L(2)} 020179 0107 020178 0107`, 'non_canonical'],
    ['a repeated key', Letters, `${L(2)} 020178 0107 020178 0108`, 'non_canonical'],
    ['an unsorted set', Numbers, `${L(2)} 0108 0107`, 'non_canonical'],
    ['a padded integer', Big, '02000000 0100', 'non_canonical'],
    ['a padded zero', Big, '02000000 0000', 'non_canonical'],
    ['a padded negative integer', Big, '02000000 ffff', 'non_canonical'],
    ['a long integer', Big, `0a000000 ${'01'.repeat(10)}`, 'limit_exceeded'],
    ['2^53 as a number', codec.safeU64, '0000000000002000', 'limit_exceeded'],
    ['a zero that must not be', codec.nonZero(u8), '00', 'invalid_value'],
    ['a spread byte of length 2', codec.fixedHex(1, { spread: true }), '0207', 'invalid_value'],
    [
      'a refused variant',
      codec.enumeration({ A: codec.unsupported('a') }),
      '00000000',
      'unsupported',
    ],
  ])('%s', (_, type, bytes, code) => {
    expect(refusal(() => decodeNorito(type, hex(bytes), 'compact')).code).toBe(code);
  });

  test('a length whose high half is set', () => {
    expect(refusal(() => decodeNorito(string, hex('0100000001000000 78'))).code).toBe('truncated');
  });

  test('with the path of the bad field', () => {
    const shaped = <T>(last: codec.Type<T>) =>
      struct({ items: vec(codec.enumeration({ Some: { flag: last } })) });
    const items = [1, 2].map((flag) => ({ kind: 'Some' as const, value: { flag } }));
    const error = refusal(() =>
      decodeNorito(shaped(codec.bool), encodeNorito(shaped(u8), { items })),
    );
    expect(error.path).toBe('items[1].Some.flag');
    expect(error.message).toBe('items[1].Some.flag: a bool needs the byte 0 or 1, got 2');
  });

  test('nesting past the limit, which encoding refuses too', () => {
    const deepest = encodeNorito(Tree, treeOfDepth(codec.MAX_NESTING));
    expect(decodeNorito(Tree, deepest)).toEqual(treeOfDepth(codec.MAX_NESTING));

    const Parent = struct({ children: vec(codec.fixedBytes(deepest.length)) });
    const deeper = encodeNorito(Parent, { children: [deepest] });
    expect(refusal(() => decodeNorito(Tree, deeper)).code).toBe('limit_exceeded');
    const tooDeep = treeOfDepth(codec.MAX_NESTING + 1);
    expect(refusal(() => encodeNorito(Tree, tooDeep)).code).toBe('limit_exceeded');
  });
});

describe('encoding', () => {
  test.each<[string, codec.AnyType, unknown]>([
    ['256 as a u8', u8, 256],
    ['a negative number', codec.u32, -1],
    ['a fraction', codec.safeU64, 1.5],
    ['NaN', codec.safeU64, NaN],
    ['2^64', codec.u64, 2n ** 64n],
    ['a number as a bigint', codec.u64, 1],
    ['a lone surrogate', string, '\ud800'],
    ['a missing field', struct({ a: codec.option(u8) }), {}],
    ['too few bytes', codec.fixedBytes(2), hex('01')],
    ['bad hex', codec.fixedHex(1), 'zz'],
    ['a repeated element', Numbers, [1, 1]],
    ['an unknown variant', Choice, { kind: 'Three' }],
    ['a zero that must not be', codec.nonZero(u8), 0],
  ])('refuses %s', (_, type, value) => {
    expect(refusal(() => encodeNorito(type, value))).toBeInstanceOf(codec.CodecError);
    expect(encodeNorito(u8, 7)).toEqual(hex('07'));
  });

  test('sorts maps and sets', () => {
    const entries: [string, number][] = [
      ['b', 1],
      ['a', 2],
    ];
    expect([...decodeNorito(Letters, encodeNorito(Letters, new Map(entries))).keys()]).toEqual([
      'a',
      'b',
    ]);
    expect(decodeNorito(Numbers, encodeNorito(Numbers, [3, 1]))).toEqual([1, 3]);
  });

  test('may happen inside another encoding', () => {
    const Nested = codec.mapped(codec.bytes, {
      decode: (bytes) => decodeNorito(string, bytes),
      encode: (text: string) => encodeNorito(string, text),
    });
    const Outer = struct({ before: string, nested: Nested });
    const value = { before: 'kept', nested: 'inner' };
    expect(decodeNorito(Outer, encodeNorito(Outer, value, 'compact'), 'compact')).toEqual(value);
  });
});

test('a Buffer that is a slice of a larger one decodes like a Uint8Array', () => {
  const buffer = Buffer.from(hex(`ffff ${L(2)} 0708 ffff`)).subarray(2, -2);
  expect(decodeNorito(codec.bytes, buffer)).toEqual(hex('0708'));
});
