import fc from 'fast-check';
import { readPiece } from './content.js';

test('pieces add up to any range of the payload, across chunks and empty ones', async () => {
  const lengths = fc.array(fc.nat(5), { maxLength: 80, size: 'max' });
  await fc.assert(
    fc.asyncProperty(lengths, fc.nat(200), fc.nat(200), async (lengths, start, wantedEnd) => {
      let size = 0;
      const chunks = lengths.map((length) => ({ offset: (size += length) - length, length }));
      const payload = Uint8Array.from({ length: size }, (_, index) => index);
      const read = async ({ offset, length }) => payload.slice(offset, offset + length);
      const end = Math.min(wantedEnd, size);
      const bytes = [];
      while (start + bytes.length < end) {
        const piece = await readPiece({ plan: { chunks }, read }, start + bytes.length, end);
        expect(piece.length).toBeGreaterThan(0);
        bytes.push(...piece);
      }
      expect(bytes).toEqual([...payload.subarray(start, end)]);
    }),
    { seed: 1, numRuns: 200 },
  );
});
