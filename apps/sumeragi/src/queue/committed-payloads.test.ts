import fc from 'fast-check';
import { hashOf } from '../context.fixture.js';
import { CommittedPayloads } from './committed-payloads.js';

test('every payload is remembered until a block is dated after its expiry', () => {
  const payload = fc.record({ name: fc.nat(2000), expiresAtMs: fc.nat(200_000) });
  fc.assert(
    fc.property(
      fc.array(payload, { maxLength: 600, size: 'max' }),
      fc.nat(200_000),
      (payloads, timeMs) => {
        const committed = new CommittedPayloads();
        for (const { name, expiresAtMs } of payloads) committed.add(hashOf(name), expiresAtMs);
        committed.forgetExpired(timeMs);
        const live = payloads.filter(({ expiresAtMs }) => expiresAtMs >= timeMs);
        expect(
          live.filter(({ name, expiresAtMs }) => !committed.has(hashOf(name), expiresAtMs)),
        ).toEqual([]);
        expect(committed.has(hashOf('never added'), timeMs)).toBe(false);
      },
    ),
    { seed: 1, numRuns: 40 },
  );
});

test('digests that differ only in their last byte are told apart', () => {
  const committed = new CommittedPayloads();
  const digest = (last) => '00'.repeat(31) + last.toString(16).padStart(2, '0');
  for (let last = 0; last < 256; last += 2) committed.add(digest(last), 5);
  for (let last = 0; last < 256; last += 1)
    expect(committed.has(digest(last), 5)).toBe(last % 2 === 0);
});

test('memory follows the live payloads, not the length of the chain', () => {
  const committed = new CommittedPayloads();
  for (let second = 0; second < 5000; second += 1) {
    committed.add(hashOf(second), (second + 100) * 1000);
    committed.forgetExpired(second * 1000);
  }
  expect(committed.size).toBeGreaterThan(100);
  expect(committed.size).toBeLessThanOrEqual(131);
});
