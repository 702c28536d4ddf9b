import fc from 'fast-check';
import * as codec from '../index.js';
import { Boxed, hex, refusal } from '../samples.fixture.js';

const Digits = codec.defineFrame('a', codec.fixedBytes(9));
const frame = Digits.encode(codec.encodeUtf8('123456789'));

test('a frame has the published FNV-1a of "a" and CRC-64/XZ of "123456789"', () => {
  const schema = '8cec01864cdc63af';
  expect(frame).toEqual(
    hex(
      `4e525430 0000 ${schema}${schema} 00 0900000000000000 fa3919dfbbc95d99 00 313233343536373839`,
    ),
  );
  expect(Digits.payload(frame)).toEqual(codec.encodeUtf8('123456789'));
});

test('the checksum agrees with the bit-by-bit definition', () => {
  const ONES = codec.MAX_U64;
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 70, size: 'max' }), (bytes) => {
      let crc = ONES;
      for (const byte of bytes) {
        crc ^= BigInt(byte);
        for (let bit = 0; bit < 8; bit++) crc = (crc >> 1n) ^ ((crc & 1n) * 0xc96c5795d7870f42n);
      }
      const framed = codec.defineFrame('a', codec.fixedBytes(bytes.length)).encode(bytes);
      expect(new DataView(framed.buffer).getBigUint64(31, true)).toBe(crc ^ ONES);
    }),
    { seed: 2, numRuns: 200 },
  );
});

test('every changed bit of a frame is refused', () => {
  for (let bit = 0; bit < frame.length * 8; bit++) {
    const changed = frame.slice();
    changed[bit >> 3] ^= 1 << (bit & 7);
    expect(refusal(() => Digits.decode(changed))).toBeInstanceOf(codec.CodecError);
  }
});

test.each([
  [0, 'invalid_frame', 'NRT0'],
  [5, 'invalid_frame', 'Norito 0.1'],
  [6, 'wrong_schema', 'a version that this release cannot read'],
  [22, 'unsupported', 'compressed'],
  [23, 'trailing_bytes', 'declares 8 bytes'],
  [39, 'invalid_frame', 'layout flags 1'],
  [40, 'invalid_frame', 'checksum'],
])('a change at offset %i is %s', (offset, code, words) => {
  const changed = frame.slice();
  changed[offset] ^= 1;
  const error = refusal(() => Digits.decode(changed));
  expect([error.code, error.message]).toEqual([code, expect.stringContaining(words)]);
});

test('a frame that is cut short is refused', () => {
  for (let length = 0; length < frame.length; length++) {
    expect(refusal(() => Digits.decode(frame.subarray(0, length))).code).toBe('truncated');
  }
});

test('a compact frame sets its flag', () => {
  expect(codec.defineFrame('a', codec.string, 'compact').encode('x').subarray(39)).toEqual(
    hex('020178'),
  );
});

describe('a boxed value', () => {
  const Raw = codec.struct({ id: codec.string, frame: codec.bytes });
  const text = codec.defineFrame('test::Text', codec.string).encode('x');

  test.each(['fixed', 'compact'] as const)(
    'is an id and a fixed frame, in the %s layout',
    (layout) => {
      expect(codec.encodeNorito(Boxed, { kind: 'Text', value: 'x' }, layout)).toEqual(
        codec.encodeNorito(Raw, { id: 'text', frame: text }, layout),
      );
    },
  );

  test('is refused by name if its id is unknown', () => {
    const bytes = codec.encodeNorito(Raw, { id: 'crate', frame: text });
    expect(refusal(() => codec.decodeNorito(Boxed, bytes)).message).toMatch('the parcel "crate"');
  });

  test("is refused if it holds another id's frame", () => {
    const bytes = codec.encodeNorito(Raw, { id: 'pair', frame: text });
    expect(refusal(() => codec.decodeNorito(Boxed, bytes)).code).toBe('wrong_schema');
  });

  test('nests only so deep', () => {
    const Doll: codec.AnyType = codec.boxed('doll', {
      Doll: {
        id: 'doll',
        typeName: 'Doll',
        type: codec.option(codec.lazy('Doll', () => Doll as codec.Type<object>)),
      },
    });
    const doll = (depth: number): unknown => ({
      kind: 'Doll',
      value: depth > 1 ? doll(depth - 1) : null,
    });
    const deepest = codec.encodeNorito(Doll, doll(codec.MAX_FRAME_NESTING));
    expect(codec.decodeNorito(Doll, deepest)).toEqual(doll(codec.MAX_FRAME_NESTING));

    const outer = codec.defineFrame('Doll', codec.option(codec.fixedBytes(deepest.length)));
    const deeper = codec.encodeNorito(Raw, { id: 'doll', frame: outer.encode(deepest) });
    expect(refusal(() => codec.decodeNorito(Doll, deeper)).code).toBe('limit_exceeded');
    const tooDeep = doll(codec.MAX_FRAME_NESTING + 1);
    expect(refusal(() => codec.encodeNorito(Doll, tooDeep)).code).toBe('limit_exceeded');
  });
});
