import fc from 'fast-check';
import * as codec from './index.js';

export const context = { chainDiscriminant: 753 };
export const hex = (text: string) => codec.fromHex(text.replaceAll(' ', ''));

/** The CodecError that `action` throws. Anything else fails the test. */
export function refusal(action: () => unknown): codec.CodecError {
  try {
    action();
  } catch (error) {
    if (error instanceof codec.CodecError) return error;
    throw error;
  }
  throw new Error('the input was accepted');
}

export const Tree: codec.Type<unknown> = codec.named(
  'Tree',
  codec.struct({ children: codec.vec(codec.lazy('Tree', () => Tree)) }),
);

export const treeOfDepth = (depth: number): unknown => ({
  children: depth === 0 ? [] : [treeOfDepth(depth - 1)],
});

export const Boxed = codec.boxed('parcel', {
  Text: { id: 'text', typeName: 'test::Text', type: codec.string },
  Pair: { id: 'pair', typeName: 'test::Pair', type: codec.struct({ a: codec.u8, b: codec.u16 }) },
});

/** One field of every shape. */
export const Everything = codec.struct({
  small: codec.u8,
  medium: codec.nonZero(codec.u16),
  large: codec.wrapper(codec.u32),
  exact: codec.u64,
  height: codec.safeU64,
  big: codec.bigInteger(20),
  flag: codec.bool,
  text: codec.string,
  blob: codec.bytes,
  spread: codec.boundedBytes(9, { spread: true }),
  fixed: codec.fixedBytes(3),
  id: codec.fixedHex(2, { spread: true }),
  maybe: codec.option(codec.string),
  list: codec.vec(Boxed),
  set: codec.sortedSet(codec.u8, (a, b) => a - b),
  map: codec.sortedMap(codec.string, codec.u8, codec.compareUtf8),
  paired: codec.sortedMap(codec.string, codec.bool, codec.compareUtf8, { paired: true }),
  choice: codec.enumeration({ None: codec.unit, One: codec.u8, Two: { a: codec.u8, b: codec.u8 } }),
  colour: codec.unitEnum(['Red', 'Green']),
});

const byte = fc.nat(255);
const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ size: 'medium', maxLength: 200 }));
const record = <T>(fields: { [K in keyof T]: fc.Arbitrary<T[K]> }) =>
  fc.record(fields, { noNullPrototype: true });
const tagged = (kind: string, value: fc.Arbitrary<unknown>) =>
  value.map((v) => ({ kind, value: v }));
const mapOf = (value: fc.Arbitrary<unknown>) =>
  fc.array(fc.tuple(text, value), { maxLength: 3 }).map((entries) => new Map(entries));

export const everything = record({
  small: byte,
  medium: fc.integer({ min: 1, max: 0xffff }),
  large: fc.nat(0xffffffff),
  exact: fc.bigInt(0n, codec.MAX_U64),
  height: fc.maxSafeNat(),
  big: fc.oneof(fc.bigInt(-(2n ** 159n), 2n ** 159n - 1n), fc.bigInt(-70_000n, 70_000n)),
  flag: fc.boolean(),
  text,
  blob: fc.uint8Array({ maxLength: 300, size: 'max' }),
  spread: fc.uint8Array({ maxLength: 9 }),
  fixed: fc.uint8Array({ minLength: 3, maxLength: 3 }),
  id: fc.uint8Array({ minLength: 2, maxLength: 2 }).map(codec.toHex),
  maybe: fc.option(text),
  list: fc.array(fc.oneof(tagged('Text', text), tagged('Pair', record({ a: byte, b: byte }))), {
    maxLength: 3,
  }),
  set: fc.uniqueArray(byte).map((items) => items.sort((a, b) => a - b)),
  map: mapOf(byte),
  paired: mapOf(fc.boolean()),
  choice: fc.oneof(
    fc.constant({ kind: 'None' }),
    tagged('One', byte),
    tagged('Two', record({ a: byte, b: byte })),
  ),
  colour: fc.constantFrom('Red', 'Green'),
}) as fc.Arbitrary<codec.Infer<typeof Everything>>;
