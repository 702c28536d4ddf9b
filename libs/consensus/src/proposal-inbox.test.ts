import { verifyEvidence } from '@iroha-ts/model';
import { afterPrepareVote, Stage } from './stage.fixture.js';

describe('S7: a proposal after view 0 follows its timeout certificate', () => {
  test('S7 a new block is refused when the certificate reports a lock', () => {
    const stage = new Stage();
    const lock = stage.certificate('Prepare', 0, stage.block(0));
    expect(stage.propose(1, stage.block(1, [2]), stage.timeoutCertificate(0, lock))).toEqual([]);
    expect(stage.status.counters.proposalsDroppedByLock).toBe(1);
  });

  test('S7 the certificate must end the view just before', () => {
    const [bare, old] = [new Stage(), new Stage()];
    bare.endView(0);
    old.endView(1);
    expect(bare.propose(1, bare.block(1))).toEqual([]);
    expect(old.propose(2, old.block(2), old.timeoutCertificate(0))).toEqual([]);
  });

  test('S7 a certificate that hides the lock is refused by a peer already in that view', () => {
    const stage = new Stage();
    const sound = stage.timeoutCertificate(0, stage.certificate('Prepare', 0, stage.block(0)));
    stage.receive(0, 'TimeoutCertificate', sound);
    expect(stage.propose(1, stage.block(1, [2]), { ...sound, highest: null })).toEqual([]);
  });

  test('S7 a leader repeats the locked block rather than build one', () => {
    const { stage, held } = afterPrepareVote({ self: 3 });
    stage.work('full');
    const lines = stage.endView(0, stage.certificate('Prepare', 0, held));
    expect(lines).toEqual(['persist', 'Proposal to 0,1,2']);
    expect(stage.sent('Proposal')[0]).toMatchObject({ view: 1, manifest: { header: { view: 0 } } });
  });

  test('the locked block is voted for again without a second execution or a second copy', () => {
    const { stage, held } = afterPrepareVote();
    const justification = stage.timeoutCertificate(0, stage.certificate('Prepare', 0, held));
    expect(stage.propose(1, held, justification)).toEqual(['persist', 'Vote Prepare to 3']);
  });

  test('a lock that a quorum did not report does not stand in the way', () => {
    const { stage, held } = afterPrepareVote();
    stage.certify('Prepare', 0, held);
    stage.propose(1, stage.block(1, [2]), stage.timeoutCertificate(0));
    expect(stage.execute()).toEqual(['persist with block', 'Vote Prepare to 3']);
  });
});

describe('S13: a new block fits its place', () => {
  test.each([
    ['another view', () => ({ view: 4 })],
    ['another proposer', (stage) => ({ proposer: stage.keys[0] })],
    ['another parent', (stage) => ({ prev_block_hash: stage.block(0).hash })],
    ['another previous result', (stage) => ({ prev_result_hash: stage.block(0).hash })],
    ["its parent's time", (stage) => ({ creation_time_ms: stage.chain.context.prev_time_ms })],
    ['too many transactions', () => ({ transaction_count: 513 })],
  ])('S13 a header with %s is refused', (_, changes) => {
    const stage = new Stage();
    expect(stage.propose(0, stage.block(0, [1], changes(stage)))).toEqual([]);
    expect(stage.status.counters).toMatchObject({
      proposalsHeaderMismatch: 1,
      signaturesVerified: 0,
    });
  });

  test('S14 a manifest that contradicts its header is refused', () => {
    const stage = new Stage();
    const held = { ...stage.block(0), transactionHashes: stage.block(0, [2]).transactionHashes };
    expect(stage.propose(0, held)).toEqual([]);
    expect(stage.status.dropped.invalid).toBe(1);
  });

  test("S13 only the view's leader proposes", () => {
    const stage = new Stage();
    const proposal = stage.forge.proposal(0, stage.block(0), null);
    const signature = stage.forge.vote(
      2,
      stage.forge.subject('Prepare', 0, stage.block(0).hash),
    ).signature;
    expect(stage.receive(0, 'Proposal', proposal)).toEqual([]);
    expect(stage.receive(2, 'Proposal', { ...proposal, signature })).toEqual([]);
  });

  test('S13 a block dated beyond the drift waits until the clock catches up', () => {
    const stage = new Stage();
    expect(stage.propose(0, stage.block(0, [1], { creation_time_ms: stage.nowMs + 1500 }))).toEqual(
      [],
    );
    expect(stage.sleep(499)).toEqual([]);
    expect(stage.sleep(1)).toEqual(['execute']);
  });

  test('a leader whose clock is behind still dates its block after the last', () => {
    const stage = new Stage({ self: 3 });
    const creation_time_ms = stage.nowMs + 900;
    expect(stage.sync(stage.block(0, [], { creation_time_ms }), 'full')).toEqual(['build']);
    expect(stage.last('build').timeMs).toBe(creation_time_ms + 1);
  });
});

describe('B4: a leader that signs two proposals is exposed', () => {
  const expectProof = (stage) => {
    const { evidence } = stage.last('evidence');
    expect(evidence).toMatchObject({ kind: 'DoubleProposal', value: { key: stage.keys[2] } });
    expect(verifyEvidence(stage.crypto, stage.chain.context.genesis_hash, evidence)).toBe(true);
  };

  test('by a peer that receives both, once', () => {
    const { stage } = afterPrepareVote();
    expect(stage.propose(0, stage.block(0, [2]))).toEqual(['evidence']);
    expect(stage.propose(0, stage.block(0, [3]))).toEqual([]);
    expectProof(stage);
  });

  test('by peers that each received one', () => {
    const { stage: first } = afterPrepareVote();
    const second = new Stage({ self: 0 });
    const other = second.block(0, [2]);
    second.propose(0, other);
    expect(first.certify('Prepare', 0, other)).toEqual(['Witness to 0,2,3']);
    expect(second.receive(1, 'Witness', first.sent('Witness')[0])).toEqual(['evidence']);
    expectProof(second);
  });

  test('but nobody can frame it', () => {
    const { stage, held } = afterPrepareVote();
    const { signature } = stage.forge.proposal(0, held, null);
    const witness = { height: 2, view: 0, block_hash: stage.block(0, [2]).hash, signature };
    expect(stage.receive(0, 'Witness', witness)).toEqual([]);
  });
});
