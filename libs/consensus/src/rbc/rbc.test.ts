import { MAX_TRANSACTION_BYTES, signerIndexes } from '@iroha-ts/model';
import { afterCommitVote, afterPrepareVote, Stage, tx, VIEW_MS } from '../stage.fixture.js';

const GRACE_MS = 20;
const RETRY_MS = 125;

/** A proposal of transactions 0 to 3, of which gossip has brought only 0 and 2. */
function lacking(options = {}) {
  const stage = new Stage(options);
  const held = stage.forge.block(0, [tx(0), tx(1), tx(2), tx(3)]);
  stage.enqueue(tx(0), tx(2));
  stage.propose(0, held);
  const id = { height: 2, block_hash: held.hash };
  const chunk = (from, ...indexes) =>
    stage.receive(from, 'Chunk', {
      ...id,
      transactions: indexes.map((index) => ({ index, envelope: tx(index) })),
    });
  return { stage, held, id, chunk };
}

describe('R1, R2: recovering a payload', () => {
  test('gossip that comes within the grace saves the request', () => {
    const { stage } = lacking();
    expect(stage.status.rbc.missingLocalData).toBe(true);
    expect(stage.sleep(GRACE_MS - 1)).toEqual([]);
    stage.enqueue(tx(1), tx(3));
    expect(stage.work()).toEqual(['execute']);
    expect(stage.status.rbc).toMatchObject({
      missingLocalData: false,
      counters: { chunkRequests: 0, readyBroadcastsSkipped: 1 },
    });
  });

  test('only what is missing is requested: from the leader, known holders, and then the rest', () => {
    const { stage, held, id, chunk } = lacking();
    stage.receive(3, 'Ready', id);
    expect(stage.sleep(GRACE_MS)).toEqual(['ChunkRequest to 2']);
    chunk(2, 1);
    expect(stage.sleep(2 * RETRY_MS)).toEqual(['ChunkRequest to 3', 'ChunkRequest to 0']);
    const asked = stage.sent('ChunkRequest').map(({ missing }) => signerIndexes(4, missing));
    expect(asked).toEqual([[1, 3], [3], [3]]);
    expect(chunk(0, 3)).toContain('execute');
    expect(stage.last('execute').held).toEqual(held);
  });

  test('S14 a chunk with the wrong transaction is refused', () => {
    for (const envelope of [tx(9), Uint8Array.of(77), new Uint8Array(0)]) {
      const { stage, id, chunk } = lacking();
      stage.receive(0, 'Chunk', { ...id, transactions: [{ index: 1, envelope }] });
      expect(chunk(2, 3)).toEqual([]);
      expect(stage.status.dropped.invalid).toBe(1);
    }
  });

  test('S14 a manifest that does not match its header is refused', () => {
    const stage = new Stage();
    const held = stage.block(0);
    stage.certify('Prepare', 0, held);
    const { manifest } = stage.forge.proposal(0, held, null);
    const transaction_hashes = stage.block(0, [2]).transactionHashes;
    expect(stage.receive(0, 'Manifest', { ...manifest, transaction_hashes })).toEqual([]);
  });

  test('a leader fetches a locked block that it never saw, and proposes it', () => {
    const { stage: holder, held } = afterPrepareVote({ self: 0 });
    const leader = new Stage({ self: 3 });
    leader.endView(0, leader.certificate('Prepare', 0, held));
    expect(leader.sleep(GRACE_MS)).toEqual(['ManifestRequest to 0']);
    holder.receive(3, 'ManifestRequest', leader.sent('ManifestRequest')[0]);
    expect(leader.receive(0, 'Manifest', holder.sent('Manifest')[0])).toEqual([
      'ChunkRequest to 0',
    ]);
    holder.receive(3, 'ChunkRequest', leader.sent('ChunkRequest')[0]);
    expect(leader.receive(0, 'Chunk', holder.sent('Chunk')[0])).toContain('Proposal to 0,1,2');
  });

  test('a decided block that is still missing is committed again once it is whole', () => {
    const { stage, held, chunk } = lacking();
    expect(stage.certify('Commit', 0, held)).toEqual(['commit']);
    expect(chunk(2, 1, 3)).toContain('commit with block');
    expect(stage.core.wakeAtMs).toBeNull();
  });

  test('a payload past the size of any block is abandoned', () => {
    const stage = new Stage();
    const large = [1, 2, 3].map((fill) => new Uint8Array(MAX_TRANSACTION_BYTES).fill(fill, 1));
    stage.enqueue(...large);
    expect([...stage.propose(0, stage.forge.block(0, large)), ...stage.sleep(1000)]).toEqual([]);
    expect(stage.status.rbc.bytes).toBeLessThan(3 * MAX_TRANSACTION_BYTES);
  });
});

describe('R3: serving', () => {
  const request = (held) => ({ height: 2, block_hash: held.hash, missing: Uint8Array.of(0b11101) });

  test('chunks are bounded, and hold only what was asked for', () => {
    const stage = new Stage({ tuning: { chunkMaxBytes: 20 } });
    const held = stage.block(0, [0, 1, 2, 3, 4]);
    stage.propose(0, held);
    stage.receive(0, 'ChunkRequest', request(held));
    const indexes = stage
      .sent('Chunk')
      .map((chunk) => chunk.transactions.map(({ index }) => index));
    expect(indexes).toEqual([
      [0, 2],
      [3, 4],
    ]);
  });

  test('a flood of requests is cut off, for that validator only', () => {
    const stage = new Stage();
    const held = stage.block(0, [0, 1, 2, 3, 4]);
    stage.propose(0, held);
    for (let repeat = 0; repeat < 100; repeat++) stage.receive(0, 'ChunkRequest', request(held));
    expect(stage.sent('Chunk')).toHaveLength(20);
    expect(stage.status.dropped.rate_limited).toBe(80);
    expect(stage.receive(3, 'ChunkRequest', request(held))).toEqual(['Chunk to 3']);
  });

  test('the committed block is served for one more height, and only to validators', () => {
    const { stage, held } = afterCommitVote();
    const id = { height: 2, block_hash: held.hash };
    stage.sync(held);
    expect(stage.receive(4, 'ManifestRequest', id)).toEqual([]);
    expect(stage.receive(0, 'ManifestRequest', id)).toEqual(['Manifest to 0']);
    stage.sync();
    expect(stage.receive(0, 'ManifestRequest', id)).toEqual([]);
    expect(stage.status.rbc).toMatchObject({ sessions: 0, counters: { sessionsPruned: 1 } });
  });
});

describe('R4: the store is bounded', () => {
  test('it evicts blocks that were never voted for', () => {
    const stage = new Stage({ size: 10, tuning: { storeMaxSessions: 4 } });
    const blocks = [1, 2, 3, 4, 5, 6].map((view) => stage.block(view, [view]));
    blocks.forEach((held, last) => stage.propose(last + 1, held, stage.timeoutCertificate(last)));
    const { sessions, pressureLevel, recentEvictions } = stage.status.rbc;
    expect([sessions, pressureLevel]).toEqual([4, 1]);
    expect(recentEvictions.map(({ blockHash }) => blockHash)).toEqual([
      blocks[0].hash,
      blocks[1].hash,
    ]);
  });

  test('under hard pressure only empty blocks are backed or built, until the height ends', () => {
    const { stage } = afterPrepareVote({ tuning: { storeMaxBytes: 40 } });
    expect(stage.status.rbc.pressureLevel).toBe(2);
    expect(stage.propose(1, stage.block(1, [2]), stage.timeoutCertificate(0))).toEqual([]);
    expect(stage.propose(2, stage.block(2, []), stage.timeoutCertificate(1))).toEqual(['execute']);
    stage.endView(2);
    expect(stage.last('build').maxTransactions).toBe(0);
    expect(stage.status.rbc.counters.backpressureDeferrals).toBe(2);
    stage.sync();
    expect(stage.status.rbc.pressureLevel).toBe(0);
  });

  test("a later view's prepare certificate frees the blocks before it", () => {
    const { stage } = afterPrepareVote({ tuning: { storeMaxBytes: 40 } });
    stage.certify('Prepare', 1, stage.block(1, [2]));
    expect(stage.status.rbc.pressureLevel).toBeLessThan(2);
  });
});

describe('R5: the availability timeout', () => {
  const timeouts = (stage) => stage.status.counters.viewChangeSuggested;

  test.each([
    [true, 4400],
    [false, VIEW_MS],
  ])('with da_enabled %s, a withheld payload ends its view after %i ms', (da_enabled, ms) => {
    const { stage } = lacking({ sumeragi: { da_enabled } });
    stage.sleep(ms - 1);
    expect(timeouts(stage)).toBe(0);
    stage.sleep(1);
    expect(stage.status.counters).toMatchObject({ viewChangeSuggested: 1, daReschedules: 1 });
  });

  test('a payload recovered late leaves the view its whole time', () => {
    const { stage, chunk } = lacking();
    stage.sleep(4000);
    chunk(2, 1, 3);
    stage.sleep(VIEW_MS - 1);
    expect(timeouts(stage)).toBe(0);
  });
});

describe('R6: READY and DELIVER', () => {
  test('a recovered payload is announced, and delivered once a quorum holds it', () => {
    const { stage, id, chunk } = lacking();
    expect(chunk(2, 1, 3)).toEqual(['Ready to 0,2,3', 'execute']);
    expect(stage.receive(3, 'Ready', id)).toEqual(['Deliver to 0']);
    expect(stage.status.rbc.counters).toMatchObject({
      readyBroadcasts: 1,
      deliverBroadcasts: 1,
      recoveredTransactions: 2,
      payloadBytesDelivered: 32,
    });
  });

  test('DELIVER makes a waiting peer ask its sender at once, and only once', () => {
    const { stage, id } = lacking();
    expect(stage.receive(3, 'Deliver', id)).toEqual(['ChunkRequest to 3']);
    expect(stage.receive(3, 'Deliver', id)).toEqual([]);
  });

  test('without da_enabled the payload is still recovered, silently', () => {
    expect(lacking({ sumeragi: { da_enabled: false } }).chunk(2, 1, 3)).toEqual(['execute']);
  });

  test('signals open no session', () => {
    const stage = new Stage();
    const id = { height: 2, block_hash: stage.block(0).hash };
    stage.receive(0, 'Ready', id);
    stage.receive(0, 'Deliver', id);
    expect(stage.status).toMatchObject({ rbc: { sessions: 0 }, dropped: { unknown_block: 2 } });
  });
});
