import { status } from '@grpc/grpc-js';
import { toHex } from '@iroha-ts/codec';
import { hashToBytes } from '@iroha-ts/crypto';
import { BlockCommitFrame } from '@iroha-ts/model';
import { connectKura } from '@iroha-ts/platform';
import { startBackends } from '@iroha-ts/testing';
import { LongChain, TestPeer } from '@iroha-ts/testing/services';
import { kuraService } from './service.js';

let backends;
let peer;
let kura;
let chain;

beforeAll(async () => {
  backends = await startBackends();
  chain = new LongChain();
  chain.extend();
});
afterAll(() => backends.stop());
beforeEach(async () => {
  peer = await TestPeer.create(backends);
  await peer.host([kuraService]);
  await peer.ready('kura');
  kura = peer.client(connectKura, 'kura');
  await append(1);
});
afterEach(() => peer.stop());

const append = (...heights) => kura.append({ blocks: heights.map((h) => chain.at(h).stored) });
const heightOf = ({ commit }) => BlockCommitFrame.decode(commit).header.height;
const PLAIN = { maxCount: 0, maxBytes: 0, withBody: false, withReport: false, withEvents: false };
const heightsFrom = async (fromHeight, options = {}) =>
  (await kura.getBlocks({ ...PLAIN, fromHeight, ...options })).blocks.map(heightOf);
const changes = async (request = {}) =>
  (await kura.getValidatorChanges({ afterHeight: 0, throughHeight: 99, maxCount: 0, ...request }))
    .changes;
const outcomes = (...heights) => heights.flatMap((h) => chain.at(h).execution.report.transactions);
const indexedHeights = async () => {
  const hashes = outcomes(1, 2, 3, 4, 5, 6, 7, 8, 9).map(({ hash }) => hashToBytes(hash));
  const { transactions } = await kura.findTransactions({ hashes, payloads: [] });
  return [...new Set(transactions.map(({ height }) => height))].sort();
};
const refused = (code) => ({ status: status.FAILED_PRECONDITION, code });

test('indexes the commits that change the validators, each with the result before it', async () => {
  await append(2, 3);
  await append(4, 5, 6);
  await append(7, 8);
  const asHex = ({ commit, previousResult }) => [toHex(commit), toHex(previousResult)];
  expect((await changes()).map(asHex)).toEqual([chain.change(3), chain.change(7)].map(asHex));
  expect((await changes({ afterHeight: 3 })).map(heightOf)).toEqual([7]);
  expect((await changes({ throughHeight: 6 })).map(heightOf)).toEqual([3]);
  expect((await changes({ maxCount: 1 })).map(heightOf)).toEqual([3]);
});

test('reads blocks downwards within the same limits', async () => {
  await append(2, 3, 4);
  expect(await heightsFrom(3, { descending: true })).toEqual([3, 2, 1]);
  expect(await heightsFrom(4, { descending: true, maxCount: 2 })).toEqual([4, 3]);
  expect(await heightsFrom(4, { descending: true, maxBytes: 1 })).toEqual([4]);
  expect(await heightsFrom(5, { descending: true })).toEqual([]);
});

test('shows nothing of a snapshot until it is installed, and then has a gap', async () => {
  const install = await chain.stageBlocks(kura, 'first');
  expect(await kura.getTip({})).toMatchObject({ height: 1, snapshotHeight: 0 });
  expect([await heightsFrom(1), await heightsFrom(5), await changes()]).toEqual([[1], [], []]);
  expect(await indexedHeights()).toEqual([1]);

  expect(await install()).toMatchObject({ height: 9, snapshotHeight: 9 });
  expect((await install()).height).toBe(9);
  expect(await heightsFrom(1)).toEqual([1]);
  expect(await heightsFrom(5)).toEqual([5, 6, 7, 8, 9]);
  expect(await heightsFrom(6, { descending: true })).toEqual([6, 5]);
  for (const descending of [false, true]) {
    await expect(heightsFrom(4, { descending })).rejects.toMatchObject({
      status: status.OUT_OF_RANGE,
      code: 'block_not_kept',
      details: { first_height: 5 },
    });
  }
  expect((await changes()).map(heightOf)).toEqual([3, 7]);
  expect(await indexedHeights()).toEqual([1, 5, 6, 7, 8, 9]);
  const { payloadDigests } = await kura.listLivePayloads({});
  expect(toHex(payloadDigests).match(/.{64}/g).sort()).toEqual(
    outcomes(6, 7, 8, 9)
      .map((tx) => tx.payload_digest)
      .sort(),
  );
  expect((await append(10)).height).toBe(10);
  await expect(kura.beginSnapshot({ attempt: 'late' })).rejects.toMatchObject(
    refused('past_genesis'),
  );
});

test('a page of blocks can be staged twice, and a snapshot may reach down to genesis', async () => {
  const install = await chain.stageBlocks(kura, 'first');
  const blocks = [6, 5, 4, 3, 2].map((height) => chain.at(height).stored);
  const request = { attempt: 'first', blocks };
  await kura.stageBlocks(request);
  await kura.stageBlocks(request);
  await install();
  expect(await heightsFrom(1)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
});

test('refuses staged blocks that do not link, stop short or start low', async () => {
  await expect(chain.stageBlocks(kura, 'a', [9, 7])).rejects.toMatchObject(refused('broken_link'));
  for (const heights of [[9, 8, 7, 6], [8, 7, 6, 5], []]) {
    const install = await chain.stageBlocks(kura, heights.join(), heights);
    await expect(install()).rejects.toMatchObject(refused('incomplete_snapshot'));
  }
  expect((await kura.getTip({})).height).toBe(1);
});

test('a later attempt discards an earlier one, and so does an appended block', async () => {
  const first = await chain.stageBlocks(kura, 'first');
  const second = await chain.stageBlocks(kura, 'second');
  await expect(first()).rejects.toMatchObject(refused('attempt_replaced'));
  await append(2);
  await expect(second()).rejects.toMatchObject(refused('past_genesis'));
  expect([await heightsFrom(1), await indexedHeights(), await changes()]).toEqual([
    [1, 2],
    [1, 2],
    [],
  ]);
  const [genesis] = (await kura.getBlocks({ ...PLAIN, fromHeight: 1, withBody: true })).blocks;
  expect(toHex(genesis.body)).toBe(toHex(chain.at(1).stored.body));
  expect((await append(3, 4, 5, 6)).height).toBe(6);
});
