import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { collect, hex, inPieces, noise, seeded, TINY } from '../content.fixture.js';
import { findProfile, SF1, SF2, splitChunks } from '../index.js';

const GEAR = Array.from({ length: 256 }, (_, index) =>
  createHash('sha3-256')
    .update('sorafs-v1-gear')
    .update(Uint8Array.of(index, 0, 0, 0))
    .digest()
    .readBigUInt64LE(),
);

/** The rule as the format states it. */
function referenceLengths(bytes, { minSize, maxSize, breakMask }) {
  const lengths = [];
  let [state, length] = [0n, 0];
  for (const byte of bytes) {
    state = BigInt.asUintN(64, ((state << 1n) | (state >> 63n)) + GEAR[byte]);
    length++;
    if (length === maxSize || (length > minSize && (state & BigInt(breakMask)) === 0n)) {
      lengths.push(length);
      [state, length] = [0n, 0];
    }
  }
  return length > 0 || lengths.length === 0 ? [...lengths, length] : lengths;
}

const lengthsOf = (chunks) => chunks.map(({ length }) => length);

it('cuts where the rule does, however the input arrives', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(400), fc.nat(255), fc.nat(70), async (length, seed, size) => {
      const bytes = noise(length, seed);
      const chunks = await collect(splitChunks(inPieces(bytes, size + 1), TINY));
      expect(lengthsOf(chunks)).toEqual(referenceLengths(bytes, TINY));
      expect(hex(...chunks)).toBe(hex(bytes));
    }),
    seeded(200),
  ));

it.each([SF1, SF2])('follows the rule of $handle', async (profile) => {
  const bytes = noise(400_000, 3);
  const lengths = lengthsOf(await collect(splitChunks(inPieces(bytes, 50_001), profile)));
  expect(lengths).toEqual(referenceLengths(bytes, profile));
  expect(lengths.length).toBeGreaterThan(1);
});

it('keeps two files apart when they are cut at the same time', async () => {
  const files = [noise(500, 1), noise(500, 2)];
  const results = await Promise.all(
    files.map((bytes) => collect(splitChunks(inPieces(bytes, 3), TINY))),
  );
  expect(results.map(lengthsOf)).toEqual(files.map((bytes) => referenceLengths(bytes, TINY)));
});

it('finds a profile by any of its names', () => {
  expect(['sorafs.sf2@1.0.0', ' SORAFS-SF2 ', 'sf2'].map(findProfile)).toEqual([SF2, SF2, SF2]);
  expect(() => findProfile('sf3')).toThrow('expected sorafs.sf1@1.0.0 or sorafs.sf2@1.0.0');
});
