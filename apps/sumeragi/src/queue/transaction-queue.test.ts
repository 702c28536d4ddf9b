import { hashOf, queued } from '../context.fixture.js';
import { MIN_PACED_CAPACITY } from './pace.js';
import { TransactionQueue } from './transaction-queue.js';

const limits = { capacity: 3, capacityPerUser: 2, capacityBytes: 1000, maxWaitMs: 10_000 };

const reportOf = (...transactions) => ({
  transactions: transactions.map(({ hash, payloadDigest, expiresAtMs }) => ({
    hash,
    payload_digest: payloadDigest,
    expires_at_ms: expiresAtMs,
    rejection: null,
  })),
});

test('an account, the count and the bytes each have their limit', () => {
  const queue = new TransactionQueue(limits, 0);
  queue.add(queued(1));
  queue.add(queued(2));
  expect(queue.refusalOfRoom('alice')).toBe('account_queue_full');
  expect(queue.refusalOfRoom('bob')).toBeUndefined();
  queue.add(queued(3, { authority: 'bob' }));
  expect(queue.refusalOfRoom('carol')).toBe('queue_full');

  queue.noteBlock(reportOf(queued(1), queued(2)), 1);
  expect(queue.refusalOfRoom('alice')).toBeUndefined();
  queue.add(queued(4, { envelope: Buffer.alloc(1000) }));
  expect(queue.refusalOfRoom('carol')).toBe('queue_full');
});

test('64 blocks of gas may wait, and then only transactions that ask for none', () => {
  const queue = new TransactionQueue(limits, 0);
  const heavy = queued(1, { gasLimit: 630 });
  queue.add(heavy);
  expect([10, 11].map((gas) => queue.hasRoomForGas(gas, 10))).toEqual([true, false]);
  expect([0, 1].map((gas) => queue.hasRoomForGas(gas, 1))).toEqual([true, false]);
  queue.noteBlock(reportOf(heavy), 1);
  expect(queue.hasRoomForGas(64, 1)).toBe(true);
});

test('a payload is refused while it is queued, once it is committed, and after its expiry', () => {
  const queue = new TransactionQueue(limits, 0);
  const transaction = queued(1, { expiresAtMs: 50 });
  const refusal = () => queue.refusalOfPayload(transaction.payloadDigest, 50);
  expect(refusal()).toBeUndefined();
  queue.add(transaction);
  expect(refusal()).toBe('already_queued');
  expect(queue.noteBlock(reportOf(transaction), 10)).toEqual([]);
  expect(refusal()).toBe('already_committed');
  queue.noteBlock(reportOf(), 1_000_000);
  expect(refusal()).toBe('expired');
  expect([queue.size, queue.bytes]).toEqual([0, 0]);
});

test('a transaction expires with the first block dated after its expiry, and not before', () => {
  const queue = new TransactionQueue(limits, 0);
  const [soon, later] = [queued(1, { expiresAtMs: 50 }), queued(2, { expiresAtMs: 60 })];
  queue.add(soon);
  queue.add(later);
  expect(queue.noteBlock(reportOf(), 50)).toEqual([]);
  expect(queue.noteBlock(reportOf(), 51)).toMatchObject([{ hash: soon.hash, outcome: 'expired' }]);
  expect(queue.get(soon.hash)).toBe(soon);
  queue.remove(soon.hash);
  expect(queue.noteBlock(reportOf(), 61)).toMatchObject([{ hash: later.hash, outcome: 'expired' }]);
});

test('a payload committed under another signature supersedes the queued one', () => {
  const queue = new TransactionQueue(limits, 0);
  const mine = queued(1);
  queue.add(mine);
  expect(queue.noteBlock(reportOf({ ...mine, hash: hashOf('twin') }), 1)).toEqual([
    {
      hash: mine.hash,
      payloadDigest: mine.payloadDigest,
      expiresAtMs: mine.expiresAtMs,
      outcome: 'superseded',
    },
  ]);
});

describe('clients may queue what the chain has lately committed in the longest wait', () => {
  const roomy = { ...limits, capacity: 20_000, capacityPerUser: 20_000, capacityBytes: 1e9 };
  const blockOf = (count) => ({
    transactions: Array(count).fill(reportOf(queued(0)).transactions[0]),
  });

  test('between a floor and the capacity', () => {
    const queue = new TransactionQueue(roomy, 0);
    const after = (timeMs, count) => (
      queue.noteBlock(blockOf(count), timeMs),
      queue.clientCapacity
    );
    expect(after(1000, 6000)).toBe(MIN_PACED_CAPACITY);
    expect(after(6000, 6000)).toBe(12_000);
    expect(after(11_000, 7000)).toBe(13_000);
    expect(after(12_000, 9000)).toBe(20_000);
    expect(after(60_000, 1)).toBe(MIN_PACED_CAPACITY);
  });

  test.each([
    [10_000, true],
    [0, false],
  ])('and gossip still has room (max_wait_ms %d)', (maxWaitMs, isSaturated) => {
    const queue = new TransactionQueue({ ...roomy, maxWaitMs }, 0);
    for (let index = 1; index < MIN_PACED_CAPACITY; index++) queue.add(queued(index));
    expect(queue.isSaturated).toBe(false);
    queue.add(queued(0));
    expect([queue.isSaturated, queue.refusalOfRoom('bob')]).toEqual([isSaturated, undefined]);
  });
});
