import { status } from '@grpc/grpc-js';
import { toHex } from '@iroha-ts/codec';
import { hashToBytes } from '@iroha-ts/crypto';
import { BlockCommitFrame, BlockReportFrame, RejectionFrame } from '@iroha-ts/model';
import { connectKura, isUnavailable, packFrame, retry } from '@iroha-ts/platform';
import { startBackends } from '@iroha-ts/testing';
import { TestChain, TestPeer } from '@iroha-ts/testing/services';
import { LIVE_PAYLOADS_PER_PAGE } from './live-payloads.js';
import { kuraService } from './service.js';

let backends;
let peer;
let running;
let kura;
let chain;

beforeAll(async () => (backends = await startBackends()));
afterAll(() => backends.stop());
beforeEach(async () => {
  peer = await TestPeer.create(backends);
  running = await peer.host([kuraService]);
  await peer.ready('kura');
  kura = peer.client(connectKura, 'kura');
  chain = new TestChain();
});
afterEach(() => peer.stop());

const ALL_PARTS = { withBody: true, withReport: true, withEvents: true };
const append = (...blocks) => kura.append({ blocks: blocks.map((block) => block.stored ?? block) });
const height = async () => (await kura.getTip({})).height;
const read = async (request) =>
  (await kura.getBlocks({ fromHeight: 1, maxCount: 0, maxBytes: 0, ...ALL_PARTS, ...request }))
    .blocks;
const asHex = (blocks) =>
  blocks.map(({ commit, body, report, events }) =>
    [commit, body, report, events].map((part) => toHex(part)),
  );
const precondition = (code) => ({ status: status.FAILED_PRECONDITION, code });

describe('append', () => {
  test('stores blocks exactly, and moves the tip', async () => {
    expect(await height()).toBe(0);
    chain.commit([chain.transfer(), chain.transfer('99')]);
    chain.commit();
    const tip = await append(...chain.blocks);
    expect([tip.height, toHex(tip.blockHash), tip.timeMs, toHex(tip.genesisHash)]).toEqual([
      3,
      chain.tip.hash,
      chain.tip.commit.header.creation_time_ms,
      chain.blocks[0].hash,
    ]);
    expect(await kura.getTip({})).toEqual(tip);
    expect(asHex(await read({}))).toEqual(asHex(chain.stored));
    expect(await peer.metric('kura', 'kura_block_height')).toBe(3);
  });

  test('reads back and counts a packed body as its frame', async () => {
    const [genesis] = chain.stored;
    const body = packFrame(genesis.body);
    expect(body.length).toBeLessThan(genesis.body.length);
    await append({ ...genesis, body });
    const frames = asHex([genesis]);
    expect(asHex(await read({}))).toEqual(frames);
    const bytes = frames.flat().join('').length / 2;
    expect(await peer.metric('kura', 'kura_appended_bytes_total')).toBe(bytes);
  });

  test('can be repeated, whole or in part', async () => {
    chain.commit([chain.transfer()]);
    await append(...chain.blocks);
    expect((await append(chain.blocks[0])).height).toBe(2);
    chain.commit([chain.transfer()]);
    expect((await append(...chain.blocks)).height).toBe(3);
    expect((await append()).height).toBe(3);
    expect(asHex(await read({}))).toEqual(asHex(chain.stored));
  });

  test('refuses a gap, and writes none of that call', async () => {
    const [genesis, second, third] = [chain.tip, chain.commit(), chain.commit()];
    await expect(append(second)).rejects.toMatchObject(precondition('chain_gap'));
    await expect(append(genesis, third)).rejects.toMatchObject(precondition('chain_gap'));
    expect(await height()).toBe(0);
  });

  test("refuses another block at a stored height, and that block's child", async () => {
    const rival = new TestChain();
    const [fork, child] = [rival.commit([rival.transfer('2')]), rival.commit()];
    chain.commit([chain.transfer()]);
    await append(...chain.blocks);
    await expect(append(fork)).rejects.toMatchObject(precondition('block_conflict'));
    await expect(append(child)).rejects.toMatchObject(precondition('broken_link'));
    expect(asHex(await read({}))).toEqual(asHex(chain.stored));
  });

  test('refuses a payload that is already in a block', async () => {
    const transfer = chain.transfer();
    await append(chain.tip, chain.commit([transfer]));
    const refused = append(chain.commit([chain.transfer()]), chain.commit([transfer]));
    await expect(refused).rejects.toMatchObject(precondition('duplicate_payload'));
    expect(await height()).toBe(2);
  });

  test('refuses frames that do not belong together', async () => {
    await append(chain.tip);
    const other = chain.propose([chain.transfer('2')]);
    const { stored, commit, execution } = chain.propose([chain.transfer()]);
    const certifiedBy = (certificate) => ({
      commit: BlockCommitFrame.encode({ ...commit, certificate }),
    });
    const prepared = {
      ...commit.certificate,
      subject: { ...commit.certificate.subject, phase: 'Prepare' },
    };
    const rejection = { code: 'not_found', instruction: null, message: '' };
    const rejected = { transactions: [{ ...execution.report.transactions[0], rejection }] };
    for (const change of [
      { body: other.stored.body },
      { report: other.stored.report },
      { report: BlockReportFrame.encode(rejected) },
      certifiedBy(null),
      certifiedBy(prepared),
      certifiedBy(other.commit.certificate),
    ]) {
      await expect(append({ ...stored, ...change })).rejects.toMatchObject({
        code: 'inconsistent_block',
      });
    }
    await expect(append({ ...stored, commit: stored.body })).rejects.toMatchObject({
      status: status.INVALID_ARGUMENT,
      code: 'malformed_request',
    });
    expect(await height()).toBe(1);
  });

  test('from two processes on one database, exactly one of two rival blocks is stored', async () => {
    const twin = await peer.twin();
    await twin.host([kuraService]);
    await twin.ready('kura');
    const clients = [kura, twin.client(connectKura, 'kura')];
    await Promise.all(clients.map((client) => client.append({ blocks: chain.stored })));
    for (let round = 0; round < 10; round++) {
      const rivals = clients.map(() => chain.propose([chain.transfer('0.1')]));
      const outcomes = await Promise.allSettled(
        clients.map((client, index) => client.append({ blocks: [rivals[index].stored] })),
      );
      const codes = outcomes.map((outcome) => outcome.reason?.code);
      expect(codes.toSorted()).toEqual(['block_conflict', undefined]);
      chain.accept(rivals[codes.indexOf(undefined)]);
    }
    expect(asHex(await read({}))).toEqual(asHex(chain.stored));
  });
});

describe('reads', () => {
  test('give the parts that were asked for, up to a count or just past a size', async () => {
    for (let count = 0; count < 4; count++) chain.commit([chain.transfer()]);
    await append(...chain.blocks);
    const { commit, body, report, events } = chain.tip.stored;
    const size = commit.length + body.length + report.length + events.length;
    expect(asHex(await read({ fromHeight: 2, maxCount: 2 }))).toEqual(
      asHex(chain.stored.slice(1, 3)),
    );
    expect(await read({ fromHeight: 2, maxBytes: 1 })).toHaveLength(1);
    expect(await read({ fromHeight: 2, maxBytes: Math.floor(size * 1.5) })).toHaveLength(2);
    expect(await read({ fromHeight: 6 })).toEqual([]);
    expect(asHex(await read({ fromHeight: 5, withBody: false, withEvents: false }))).toEqual([
      [toHex(commit), '', toHex(report), ''],
    ]);
    await expect(read({ fromHeight: 0 })).rejects.toMatchObject({ code: 'malformed_request' });
  });

  test('find transactions by hash or by payload, with their rejections', async () => {
    const [applied, rejected, unknown] = ['1', '99', '2'].map((quantity) =>
      chain.transfer(quantity),
    );
    chain.commit([applied, rejected]);
    await append(...chain.blocks);
    const report = BlockReportFrame.decode(chain.tip.stored.report);
    const expiresAtMs = report.transactions[1].expires_at_ms;
    // The index knows only how a hash starts.
    const lookAlike = rejected.hash.slice(0, 60) + 'ffff';
    const byLookAlike = { hashes: [hashToBytes(lookAlike)], payloads: [] };
    expect((await kura.findTransactions(byLookAlike)).transactions).toEqual([]);
    const { transactions } = await kura.findTransactions({
      hashes: [applied.hash, unknown.hash].map(hashToBytes),
      payloads: [{ digest: hashToBytes(rejected.payloadDigest), expiresAtMs }],
    });
    const found = transactions.toSorted((left, right) => left.index - right.index);
    expect(
      found.map((tx) => [toHex(tx.hash), toHex(tx.payloadDigest), tx.height, tx.index]),
    ).toEqual([
      [applied.hash, applied.payloadDigest, 2, 0],
      [rejected.hash, rejected.payloadDigest, 2, 1],
    ]);
    expect(found[0].rejection).toHaveLength(0);
    expect(RejectionFrame.decode(found[1].rejection).code).toBe('insufficient_funds');
    await expect(
      kura.findTransactions({ hashes: [Uint8Array.of(1)], payloads: [] }),
    ).rejects.toMatchObject({ code: 'malformed_request' });
  });

  test("list every payload that is live at the tip's time, over several pages", async () => {
    const now = Date.now() + 2 * 3_600_000;
    const living = (timeToLiveMs) => chain.transfer('1', { creationTimeMs: now, timeToLiveMs });
    const [long, expired, lastMoment, late] = [60_000, 4999, 5000, 6000].map(living);
    chain.commit([long, expired], now);
    chain.commit([lastMoment], now);
    chain.commit([late], now + 5000);
    await append(...chain.blocks);

    await peer.sql()`
      insert into kura.transactions (height, index, hash, payload_digest, expires_at_ms)
      select 2, n, sha256(int4send(n)), sha256(int4send(n)), ${now + 5500}
      from generate_series(1, ${LIVE_PAYLOADS_PER_PAGE}::integer) n`;

    const first = await kura.listLivePayloads({});
    const second = await kura.listLivePayloads({ after: first.last });
    expect([first.expiresAtMs.length, second.last]).toEqual([LIVE_PAYLOADS_PER_PAGE, undefined]);
    expect([...first.expiresAtMs, ...second.expiresAtMs].map((ms) => ms - now)).toEqual([
      5000,
      ...Array(LIVE_PAYLOADS_PER_PAGE).fill(5500),
      6000,
      60_000,
    ]);
    const digests = (toHex(first.payloadDigests) + toHex(second.payloadDigests)).match(/.{64}/g);
    expect(new Set(digests).size).toBe(LIVE_PAYLOADS_PER_PAGE + 3);
    expect([digests[0], ...digests.slice(-2)]).toEqual(
      [lastMoment, late, long].map((tx) => tx.payloadDigest),
    );
  });
});

test('every acknowledged block survives a crash of Postgres in mid-stream', async () => {
  const { signal } = new AbortController();
  const outages = [];
  let restart;
  await append(chain.tip);
  for (let count = 0; count < 12; count++) {
    const block = chain.commit([chain.transfer()]);
    if (count === 4) restart = backends.postgresServer.restart();
    if (count === 8) await restart;
    const onFailure = (error) => outages.push(error.details.service);
    await retry(() => append(block), { signal, retryable: isUnavailable, onFailure });
  }
  expect(outages.filter((service) => service !== 'postgres')).toEqual([]);
  expect(asHex(await read({}))).toEqual(asHex(chain.stored));
});

test('names Postgres while it is away', async () => {
  await backends.postgresServer.stop();
  await expect(kura.getTip({})).rejects.toMatchObject({
    code: 'service_unavailable',
    details: { service: 'postgres' },
  });
  await backends.postgresServer.start();
  await peer.ready('kura');
});

test("takes neither another chain's genesis nor its database", async () => {
  const stranger = await peer.twin({ chain: 'another' });
  await stranger.host([kuraService]);
  await stranger.ready('kura');
  await expect(
    stranger.client(connectKura, 'kura').append({ blocks: chain.stored }),
  ).rejects.toMatchObject(precondition('wrong_chain'));
  await append(chain.tip);
  await running.stop();
  const { fatal } = await peer.host([kuraService], { IROHA_CHAIN: 'another' });
  expect(await fatal).toMatchObject({ code: 'wrong_chain', exitCode: 2 });
});

test('does not compress blocks with pglz', async () => {
  const [column] = await peer.sql()`
    select attcompression, attstorage from pg_attribute
    where attrelid = 'kura.blocks'::regclass and attname = 'body'`;
  expect(column.attcompression === 'l' || column.attstorage === 'e').toBe(true);
});
