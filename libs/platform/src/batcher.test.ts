import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { Batcher } from './batcher.js';

test('flushes in order, one batch at a time and within its bounds', async () => {
  const arrivals = fc.array(fc.record({ bytes: fc.nat(12), pause: fc.boolean() }), {
    maxLength: 40,
  });
  await fc.assert(
    fc.asyncProperty(arrivals, async (items) => {
      const batches = [];
      let inFlight = 0;
      const batcher = new Batcher({
        maxItems: 100,
        maxBatchItems: 4,
        maxBatchBytes: 10,
        async flush(batch) {
          expect(++inFlight).toBe(1);
          batches.push(batch);
          await setImmediate();
          inFlight--;
          return batch.map((index) => `result ${index}`);
        },
      });
      const results = [];
      for (const [index, { bytes, pause }] of items.entries()) {
        results.push(batcher.add(index, bytes));
        if (pause) await setImmediate();
      }
      expect(await Promise.all(results)).toEqual(items.map((_, index) => `result ${index}`));
      expect(batches.flat()).toEqual([...items.keys()]);
      for (const batch of batches.filter(({ length }) => length > 1)) {
        expect(batch.length).toBeLessThanOrEqual(4);
        expect(batch.reduce((sum, index) => sum + items[index].bytes, 0)).toBeLessThanOrEqual(10);
      }
      await batcher.idle();
      expect(batcher.size).toBe(0);
    }),
    { seed: 1 },
  );
});

test('joins what arrives in one turn, and refuses what passes its bounds', async () => {
  const flush = jest.fn(async (items) => items);
  const batcher = new Batcher({ flush, maxItems: 3, maxBytes: 10 });
  const held = [batcher.add('a', 4), batcher.add('b', 4)];
  await expect(batcher.add('too many bytes', 3)).rejects.toMatchObject({ code: 'batcher_full' });
  held.push(batcher.add('c', 1));
  await expect(batcher.add('too many items')).rejects.toMatchObject({ code: 'batcher_full' });
  await Promise.all(held);
  expect(flush.mock.calls).toEqual([[['a', 'b', 'c']]]);
  expect(await batcher.add('large, but alone', 99)).toBe('large, but alone');
});

test('a failed flush, or one with the wrong count of results, fails only its own batch', async () => {
  const flush = jest
    .fn(async (items) => items)
    .mockRejectedValueOnce(new Error('down'))
    .mockResolvedValueOnce([]);
  const batcher = new Batcher({ flush, maxItems: 9, maxBatchItems: 1 });
  const results = await Promise.allSettled([1, 2, 3].map((item) => batcher.add(item)));
  expect(results.map((result) => result.value ?? result.reason.message)).toEqual([
    'down',
    'a flush of 1 items gave 0 results',
    3,
  ]);
});
