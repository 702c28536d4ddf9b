import { defineFrame, encodeNorito, fromJson, toHex, toJson, u128 } from './index.js';

const context = { chainDiscriminant: 0 };

it('writes a u128 as sixteen little-endian bytes, and as decimal text in JSON', () => {
  expect(toHex(encodeNorito(u128, (1n << 127n) + 258n))).toBe(`0201${'00'.repeat(13)}80`);
  expect(fromJson(u128, toJson(u128, 1n << 100n, context), context)).toBe(1n << 100n);
});

it.each([-1n, 1n << 128n])('refuses %s', (value) => {
  expect(() => encodeNorito(u128, value)).toThrow('not between');
  expect(() => fromJson(u128, String(value), context)).toThrow('not between');
});

it('pads a frame outside its length and checksum, and accepts only zeros there', () => {
  const plain = defineFrame('Amount', u128).encode(7n);
  const frame = defineFrame('Amount', u128, 'fixed', { padding: 8 });
  const padded = frame.encode(7n);
  expect([...padded]).toEqual([...plain.slice(0, 40), ...Array(8).fill(0), ...plain.slice(40)]);
  expect(frame.decode(padded)).toBe(7n);
  padded[47] = 1;
  expect(() => frame.decode(padded)).toThrow('padding');
});
