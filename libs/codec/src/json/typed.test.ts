import * as codec from '../index.js';
import { context, hex, refusal, Tree, treeOfDepth } from '../samples.fixture.js';

const Order = codec.struct({
  id: codec.u64,
  note: codec.option(codec.boundedString(4)),
  count: codec.withDefault(codec.nonZero(codec.u8), 1),
  lines: codec.withDefault(
    codec.vec(
      codec.enumeration({
        Skip: codec.unit,
        Data: codec.bytes,
        Later: codec.unsupported('later lines'),
      }),
      { max: 2 },
    ),
    [],
  ),
});
const parse = (text: string) => codec.parseJson(Order, text, context);

test('a value has its JSON form, with a u64 exact', () => {
  const text = '{"id":18446744073709551615,"note":null,"count":2,"lines":["Skip",{"Data":"AB"}]}';
  const lines = [{ kind: 'Skip' }, { kind: 'Data', value: hex('ab') }];
  expect(parse(text)).toEqual({ id: codec.MAX_U64, note: null, count: 2, lines });
  expect(codec.stringifyJson(Order, parse(text), context)).toBe(text);
});

test('options and defaults may be left out', () => {
  expect(parse('{"id":1}')).toEqual({ id: 1n, note: null, count: 1, lines: [] });
});

test('other common spellings give the same value', () => {
  expect(parse('{"id":"18446744073709551615","lines":[{"Skip":null},{"Data":" 0xaB "}]}')).toEqual(
    parse('{"id":18446744073709551615,"lines":["Skip",{"Data":"AB"}]}'),
  );
});

test.each([
  ['{}', 'id: this field is required'],
  ['[]', 'expected an object, got an array'],
  [
    '{"id":1,"cuont":2}',
    'unknown field "cuont" (did you mean count?); expected id, note, count, lines',
  ],
  ['{"id":1,"__proto__":{}}', 'unknown field "__proto__"'],
  ['{"id":-1}', 'id: expected an integer from 0 to 18446744073709551615, got the number -1'],
  ['{"id":18446744073709551616}', 'got the number 18446744073709551616'],
  ['{"id":1.0}', 'got the number 1.0'],
  ['{"id":1,"count":256}', 'count: expected an integer from 0 to 255'],
  ['{"id":1,"count":0}', 'count: must not be zero'],
  ['{"id":1,"note":"ééé"}', 'note: 6 bytes is more than the limit of 4'],
  ['{"id":1,"lines":["Skip","Skip","Skip"]}', 'lines: 3 elements is more than the limit of 2'],
  [
    '{"id":1,"lines":["toString"]}',
    'lines[0]: unknown variant "toString"; expected one of Skip, Data',
  ],
  ['{"id":1,"lines":[{"Skip":null,"Data":""}]}', 'exactly one key'],
  ['{"id":1,"lines":[{"Skip":1}]}', 'lines[0].Skip: expected null'],
  ['{"id":1,"lines":["Data"]}', 'lines[0].Data: expected a string, got null'],
  ['{"id":1,"lines":["Later"]}', 'does not support later lines'],
])('%s is refused', (text, words) => {
  expect(refusal(() => parse(text)).message).toMatch(words);
});

test('a number that JSON.parse has rounded is refused', () => {
  const rounded = JSON.parse('{"id":9007199254740993}');
  expect(refusal(() => codec.fromJson(Order, rounded, context)).path).toBe('id');
});

test('two spellings of one map key are refused', () => {
  const ByHex = codec.sortedMap(codec.fixedHex(1), codec.u8, codec.compareUtf8);
  expect(refusal(() => codec.parseJson(ByHex, '{"ab":1,"AB":2}', context)).message).toMatch(
    'repeated',
  );
});

test('a tree that did not come through the parser is bounded too', () => {
  expect(refusal(() => codec.fromJson(Tree, treeOfDepth(2000), context)).code).toBe(
    'limit_exceeded',
  );
  const deepest = treeOfDepth(codec.MAX_NESTING);
  expect(codec.fromJson(Tree, deepest, context)).toEqual(deepest);
});

test("a text form gets the context, and another library's coded error gets a path", () => {
  const Address = codec.withText(codec.u8, {
    parse: (text) => {
      throw new codec.CodedError('bad_address', `${text} is no address`);
    },
    format: (value, { chainDiscriminant }) => `${chainDiscriminant}:${value}`,
    schema: {},
  });
  const Letter = codec.struct({ to: Address });
  expect(codec.toJson(Letter, { to: 7 }, context)).toEqual({ to: '753:7' });
  const error = refusal(() => codec.fromJson(Letter, { to: 'x' }, context));
  expect([error.message, error.details]).toEqual(['to: x is no address', { cause: 'bad_address' }]);
});

describe('the schema', () => {
  test('describes the JSON form', () => {
    const data = { type: 'string', pattern: '^([0-9A-Fa-f]{2})*$' };
    const closed = { type: 'object', additionalProperties: false };
    expect(codec.jsonSchema(Order)).toEqual({
      ...closed,
      required: ['id'],
      properties: {
        id: { type: 'integer', minimum: 0, maximum: codec.MAX_U64 },
        note: { anyOf: [{ type: 'string', maxLength: 4 }, { type: 'null' }] },
        count: { type: 'integer', minimum: 0, maximum: 255 },
        lines: {
          type: 'array',
          maxItems: 2,
          items: {
            oneOf: [
              { const: 'Skip' },
              { ...closed, required: ['Data'], properties: { Data: data } },
            ],
          },
        },
      },
    });
  });

  test('refers to a recursive type by name', () => {
    const reference = { $ref: '#/$defs/Tree' };
    expect(codec.jsonSchema(Tree)).toMatchObject({
      ...reference,
      $defs: { Tree: { properties: { children: { items: reference } } } },
    });
  });

  test('refuses two types with one name', () => {
    const Clash = codec.struct({ a: codec.named('N', codec.u8), b: codec.named('N', codec.u16) });
    expect(() => codec.jsonSchema(Clash)).toThrow('two different types are named N');
  });
});
