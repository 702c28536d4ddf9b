import {
  decodeNorito,
  encodeNorito,
  parseJson,
  string,
  stringifyJson,
  wrapper,
} from '@iroha-ts/codec';
import { Json, MAX_JSON_VALUE_DEPTH, Metadata, metadataDepth, metadataOf } from '../index.js';
import { context, refusal } from '../samples.fixture.js';

const fromWire = (text: string) => decodeNorito(Json, encodeNorito(wrapper(string), text));

test('a value read from JSON is compact, sorted and exact', () => {
  const text = '{ "k": { "b": [1.10, 18446744073709551615], "a": "\\u00e9" }, "__proto__": 1 }';
  const metadata = parseJson(Metadata, text, context);
  expect([...metadata]).toEqual([
    ['__proto__', '1'],
    ['k', '{"a":"é","b":[1.10,18446744073709551615]}'],
  ]);
  expect(stringifyJson(Metadata, metadata, context)).toBe(
    '{"__proto__":1,"k":{"a":"é","b":[1.10,18446744073709551615]}}',
  );
});

test('the wire keeps the text that was signed', () => {
  expect(fromWire('{"b": 1, "a": 2}')).toBe('{"b": 1, "a": 2}');
});

test('the wire takes only sound JSON of bounded depth', () => {
  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
  expect(fromWire(nested(MAX_JSON_VALUE_DEPTH))).toBe(nested(MAX_JSON_VALUE_DEPTH));
  for (const text of ['', 'hi', '{"a":1,"a":2}', '"\\ud800"', nested(MAX_JSON_VALUE_DEPTH + 1)]) {
    expect(refusal(() => fromWire(text)).message).toMatch('line 1');
  }
});

test('keys that compose to one name are refused, and a bad key is named', () => {
  expect(refusal(() => metadataOf({ 'caf\u00e9': 1, 'cafe\u0301': 2 })).message).toMatch(
    'repeated',
  );
  expect(refusal(() => metadataOf({ 'my key': 1 })).message).toMatch('["my key"]: ');
});

test('depth counts the map and its deepest value', () => {
  const depths = [{}, { a: '\\"[[' }, { a: 1, b: [{ c: [] }] }].map((entries) =>
    metadataDepth(metadataOf(entries)),
  );
  expect(depths).toEqual([1, 1, 4]);
});
