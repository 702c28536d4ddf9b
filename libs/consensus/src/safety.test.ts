import { afterCommitVote, afterPrepareVote, Stage, tx, VIEW_MS } from './stage.fixture.js';
import { ToyChain } from './simulator/toy-chain.js';

const otherResult = (stage) => ({ kind: 'valid', resultHash: stage.chain.context.genesis_hash });

describe('S2: the record is durable before a signature leaves', () => {
  test('S2 each vote follows its write, and a height takes two writes', () => {
    const stage = new Stage();
    const held = stage.block(0);
    expect(stage.propose(0, held)).toEqual(['execute']);
    expect(stage.execute()).toEqual(['persist with block', 'Vote Prepare to 2']);
    expect(stage.record.backed).toMatchObject({ view: 0, block_hash: held.hash });
    expect(stage.certify('Prepare', 0, held)).toEqual(['persist', 'Vote Commit to 2']);
    expect(stage.certify('Commit', 0, held)).toEqual(['commit with block']);
    expect(stage.last('commit').held).toEqual(held);
  });

  test('S2 a proposal follows its write, and the leader too writes only twice', () => {
    const stage = new Stage({ self: 2 });
    expect(stage.work()).toEqual(['build']);
    expect(stage.build([1])).toEqual(['persist with block', 'Proposal to 0,1,3', 'execute']);
    const { held } = stage.last('execute');
    expect(stage.execute()).toEqual([]);
    stage.vote(0, 'Prepare', 0, held);
    expect(stage.vote(1, 'Prepare', 0, held)).toEqual(['Certificate Prepare to 0,1,3', 'persist']);
    stage.vote(0, 'Commit', 0, held);
    expect(stage.vote(1, 'Commit', 0, held)).toEqual([
      'Certificate Commit to everyone',
      'commit with block',
    ]);
  });

  test('S2 a timeout vote follows its write, and is the same after a restart', () => {
    const stage = new Stage();
    stage.work();
    expect(stage.sleep(VIEW_MS)).toEqual(['persist', 'Timeout to 0,2,3']);
    stage.certify('Prepare', 0, stage.block(0));
    expect(stage.restart()).toEqual(['Timeout to 0,2,3']);
    const [first, second] = stage.sent('Timeout');
    expect(second).toEqual(first);
  });

  test('a restart resumes in the recorded view and can prove it to the others', () => {
    const stage = new Stage();
    const justification = stage.timeoutCertificate(0);
    stage.propose(1, stage.block(1), justification);
    stage.execute();
    stage.restart();
    expect(stage.status.view).toBe(1);
    expect(stage.timeout(0, 0)).toEqual(['TimeoutCertificate to 0']);
  });
});

describe('S3: one block per view', () => {
  test('S3 a second proposal gets no vote, even after a restart', () => {
    const { stage } = afterPrepareVote();
    stage.restart();
    stage.propose(0, stage.block(0, [2]));
    expect(stage.execute()).toEqual([]);
    expect(stage.sent('Vote Prepare')).toHaveLength(1);
  });

  test('S3 a block that now gives another result gets no second vote', () => {
    const { stage, held } = afterPrepareVote();
    stage.restart();
    stage.propose(0, held);
    expect(stage.execute(otherResult(stage))).toEqual([]);
  });

  test('S3 a restarted leader repeats its proposal, but not a vote whose result it forgot', () => {
    const stage = new Stage({ self: 2, sumeragi: { collectors_k: 2 } });
    stage.work();
    stage.build([1]);
    expect(stage.execute()).toEqual(['Vote Prepare to 3']);
    expect(stage.restart()).toEqual(['Proposal to 0,1,3', 'execute']);
    expect(stage.execute(otherResult(stage))).toEqual([]);
    const [first, second] = stage.sent('Proposal');
    expect(second).toEqual(first);
  });

  test('the same vote is cast again after a restart, with no new write', () => {
    const { stage, held } = afterPrepareVote();
    stage.restart();
    expect(stage.propose(0, held)).toEqual(['execute']);
    expect(stage.execute()).toEqual(['Vote Prepare to 2']);
  });
});

describe('S4: a Commit vote needs a durable lock', () => {
  test('S4 the lock is in the record when the Commit vote leaves', () => {
    const { stage, held } = afterCommitVote();
    expect(stage.sent('Vote Commit')).toHaveLength(1);
    expect(stage.record.lock).toEqual(stage.certificate('Prepare', 0, held));
  });

  test('S4 the prepare certificate of an earlier view earns no Commit vote', () => {
    const { stage, held } = afterPrepareVote();
    stage.endView(0);
    expect(stage.certify('Prepare', 0, held)).toEqual([]);
    expect(stage.status.highestCertificate).toMatchObject({ view: 0, blockHash: held.hash });
  });
});

describe('S5: no votes in a view that has been given up', () => {
  test('S5 a certificate that comes after the timeout earns no Commit vote', () => {
    const { stage, held } = afterPrepareVote();
    stage.sleep(VIEW_MS);
    expect(stage.sent('Timeout')).not.toEqual([]);
    expect(stage.certify('Prepare', 0, held)).toEqual([]);
  });

  test('S5 a restart does not reopen the view', () => {
    const stage = new Stage();
    stage.work();
    stage.sleep(VIEW_MS);
    stage.restart();
    expect(stage.propose(0, stage.block(0))).toEqual([]);
    expect(stage.status).toMatchObject({ view: 0, expectedView: 1, step: 'view_change' });
  });
});

describe('S6: timeout votes report the lock', () => {
  test('S6 every later timeout vote reports the lock, across a restart', () => {
    const { stage, held } = afterCommitVote();
    stage.restart();
    stage.endView(0);
    stage.sleep(2 * VIEW_MS);
    expect(stage.sent('Timeout').at(-1)).toMatchObject({
      view: 1,
      lock_view: 0,
      highest: { subject: { block_hash: held.hash } },
    });
  });

  test('S6 the lock only rises', () => {
    const stage = new Stage();
    const [early, late] = [stage.block(0), stage.block(1, [2])];
    stage.certify('Prepare', 1, late);
    stage.certify('Prepare', 0, early);
    stage.endView(1, stage.certificate('Prepare', 0, early));
    expect(stage.status.highestCertificate).toMatchObject({ view: 1, blockHash: late.hash });
  });
});

describe('S8: execution comes before votes', () => {
  test('S8 an invalid block gets no vote, and its view is given up at once', () => {
    const stage = new Stage();
    stage.enqueue(tx(1, true));
    expect(stage.propose(0, stage.forge.block(0, [tx(1, true)]))).toEqual(['execute']);
    expect(stage.execute()).toEqual(['persist', 'Timeout to 0,2,3']);
    expect(stage.status.counters.invalidBlocks).toBe(1);
  });

  test("S8 a Commit vote waits for this peer's own result", () => {
    const stage = new Stage();
    const held = stage.block(0);
    stage.propose(0, held);
    expect(stage.certify('Prepare', 0, held)).toEqual([]);
    expect(stage.execute()).toEqual(['persist with block', 'Vote Commit to 2']);
  });
});

describe('S9: a certified result that differs is a halt', () => {
  test.each(['Prepare', 'Commit'])('S9 halts on a %s certificate, for good', (phase) => {
    const stage = new Stage();
    const held = stage.block(0);
    stage.propose(0, held);
    stage.execute(otherResult(stage));
    expect(stage.certify(phase, 0, held)).toEqual(['halt']);
    expect(stage.last('halt')).toMatchObject({
      height: 2,
      blockHash: held.hash,
      localResultHash: otherResult(stage).resultHash,
      certifiedResultHash: stage.chain.execute(held).resultHash,
    });
    expect([...stage.sync(held, 'full'), ...stage.sleep(60_000)]).toEqual([]);
    expect(stage.status.step).toBe('halted');
  });

  test('S9 halts when a certified block later proves invalid here', () => {
    const stage = new Stage();
    const held = stage.block(0);
    stage.propose(0, held);
    stage.certify('Commit', 0, held);
    expect(stage.execute({ kind: 'invalid', reason: 'bad signature' })).toEqual(['halt']);
    expect(stage.last('halt').reason).toMatch(/at height 2 .* refused it: bad signature/);
  });
});

describe('S10: the payload voted for is kept', () => {
  test('S10 after every validator restarts, the locked block is proposed from its store', () => {
    const { stage, held } = afterCommitVote({ self: 3 });
    stage.restart();
    stage.endView(0, stage.record.lock);
    expect(stage.sent('Proposal')).toHaveLength(1);
    expect(stage.sent('Proposal')[0].manifest.header).toEqual(held.block.header);
  });

  test('S10 a block voted for is still served after a vote for another, however full the store', () => {
    const { stage, held } = afterPrepareVote({ tuning: { storeMaxBytes: 50 } });
    stage.propose(1, stage.block(1, [2]), stage.timeoutCertificate(0));
    stage.execute();
    stage.endView(1);
    const request = { height: 2, block_hash: held.hash, missing: Uint8Array.of(1) };
    expect(stage.receive(0, 'ChunkRequest', request)).toEqual(['Chunk to 0']);
  });
});

describe('S12: only a current validator signs', () => {
  test.each([
    ['an observer', { observer: true }],
    ['a peer outside the set', { self: 4 }],
  ])('S12 %s only follows commit certificates', (_, options) => {
    const stage = new Stage(options);
    const held = stage.block(0);
    const lines = [
      ...stage.work('full'),
      ...stage.propose(0, held),
      ...stage.certify('Prepare', 0, held),
      ...stage.timeout(0, 0),
      ...stage.timeout(2, 0),
      ...stage.sleep(60_000),
    ];
    expect(lines).toEqual([]);
    expect(stage.certify('Commit', 0, held)).toEqual(['commit']);
    expect(stage.status).toMatchObject({ isValidator: false, counters: { signaturesMade: 0 } });
  });

  test('S12 a validator whose chain was rolled back signs nothing below its record', () => {
    const { stage, held } = afterPrepareVote();
    stage.sync(held);
    stage.propose(0, stage.block(0, [2]));
    stage.execute();
    stage.chain = new ToyChain(stage.spec);
    stage.restart();
    expect([...stage.propose(0, stage.block(0, [3])), ...stage.sleep(60_000)]).toEqual([]);
    stage.sync(held);
    expect(stage.sleep(VIEW_MS)).toEqual(['persist', 'Timeout to 0,2,3']);
  });
});
