import { afterPrepareVote, Stage, VIEW_MS } from './stage.fixture.js';
import { Forge } from './simulator/forge.js';

describe('S1: a certificate is a quorum of real signatures', () => {
  test.each([
    [1, 1],
    [2, 2],
    [3, 3],
    [4, 3],
    [5, 4],
    [6, 5],
    [7, 5],
    [10, 7],
  ])('among %i validators the quorum is %i', (size, quorumSize) => {
    expect(new Stage({ size, self: 0 }).status.quorumSize).toBe(quorumSize);
  });

  test.each([
    [4, [0, 2]],
    [5, [0, 2, 3]],
    [6, [0, 2, 3, 4]],
  ])('S1 too few signers of %i decide nothing', (size, signers) => {
    const stage = new Stage({ size });
    const certificate = stage.certificate('Commit', 0, stage.block(0), signers);
    expect(stage.receive(0, 'Certificate', certificate)).toEqual([]);
    expect(stage.status.dropped.bad_signature).toBe(1);
  });

  test('S1 with stake, exactly two thirds is too little', () => {
    const stage = new Stage({ weights: [4n, 1n, 2n, 2n] });
    const held = stage.block(0);
    expect(stage.receive(0, 'Certificate', stage.certificate('Commit', 0, held, [0, 2]))).toEqual(
      [],
    );
    const enough = stage.certificate('Commit', 0, held, [0, 1, 2]);
    expect(stage.receive(2, 'Certificate', enough)).toEqual(['commit']);
  });

  test('S1 a forged certificate, or one from another chain, decides nothing', () => {
    const stage = new Stage();
    const { context } = stage.chain;
    const subject = stage.forge.subject('Commit', 0, stage.block(0).hash);
    const oneKey = new Forge(stage.crypto, context, [stage.signers[0]]);
    const elsewhere = { ...context, genesis_hash: subject.block_hash };
    const otherChain = new Forge(stage.crypto, elsewhere, stage.signers);
    expect(stage.receive(0, 'Certificate', oneKey.certificate(subject, [0, 2, 3]))).toEqual([]);
    expect(stage.receive(2, 'Certificate', otherChain.certificate(subject, [0, 2, 3]))).toEqual([]);
  });

  test('S1 a certificate of another height is no lock at this one', () => {
    const stage = new Stage();
    const old = stage.certificate('Prepare', 0, stage.block(0));
    stage.sync();
    stage.timeout(0, 0, old);
    expect(stage.status).toMatchObject({ highestCertificate: null, step: 'idle' });
  });

  test('S1 a collector needs a quorum for one subject', () => {
    const stage = new Stage();
    const [held, other] = [stage.block(0), stage.block(0, [2])];
    stage.vote(0, 'Commit', 0, held);
    stage.vote(2, 'Commit', 0, held);
    expect(stage.vote(3, 'Commit', 0, other)).toEqual([]);
  });

  test('S1 a prepare certificate is not a decision', () => {
    const { stage, held } = afterPrepareVote();
    stage.certify('Prepare', 0, held);
    expect(stage.last('commit')).toBeUndefined();
  });
});

describe('S7: a timeout certificate is a quorum, and shows its highest lock', () => {
  const refuses = (change) => {
    const stage = new Stage();
    const lock = stage.certificate('Prepare', 1, stage.block(1));
    stage.receive(0, 'TimeoutCertificate', change(stage, stage.timeoutCertificate(1, lock)));
    expect(stage.status).toMatchObject({ view: 0, dropped: { bad_signature: 1 } });
  };

  test('a sound one starts the next view', () => {
    const stage = new Stage();
    stage.endView(1, stage.certificate('Prepare', 1, stage.block(1)));
    expect(stage.status).toMatchObject({ view: 2, highestCertificate: { view: 1 } });
  });

  test('S7 it cannot hide a reported lock', () => {
    refuses((_, sound) => ({ ...sound, highest: null }));
    refuses((stage, sound) => ({
      ...sound,
      highest: stage.certificate('Prepare', 0, stage.block(0)),
    }));
  });

  test('S7 it cannot rewrite what its signers reported', () => {
    refuses((_, sound) => ({
      ...sound,
      highest: null,
      groups: [{ ...sound.groups[0], lock_view: null }],
    }));
  });

  test('S7 its lock must be a real prepare certificate', () => {
    refuses((stage, sound) => ({
      ...sound,
      highest: stage.certificate('Prepare', 1, stage.block(1), [0]),
    }));
    refuses((stage, sound) => ({
      ...sound,
      highest: stage.certificate('Commit', 1, stage.block(1)),
    }));
  });

  test('S7 it needs a quorum of distinct signers', () => {
    refuses((stage) => stage.forge.timeoutCertificate(1, [0, 2], null));
    refuses((_, sound) => ({ ...sound, groups: [] }));
    refuses((stage, sound) => {
      const again = stage.forge.timeoutCertificate(1, [0], null).groups;
      return { ...sound, groups: [...sound.groups, ...again] };
    });
  });
});

describe('B2, B3: verification is spent only where it can matter', () => {
  const verified = (stage) => stage.status.counters.signaturesVerified;

  test('a follower verifies three signatures a block, however often they come', () => {
    const { stage, held } = afterPrepareVote();
    for (let repeat = 0; repeat < 3; repeat++) {
      stage.propose(0, held);
      stage.certify('Prepare', 0, held);
      stage.timeout(0, 0, stage.certificate('Prepare', 0, held, [0, 1, 2]));
    }
    stage.certify('Commit', 0, held);
    stage.certify('Commit', 0, held);
    expect(stage.status.counters).toMatchObject({ signaturesVerified: 3, signaturesMade: 2 });
  });

  test("a proposal's timeout certificate is not verified when one as good is held", () => {
    const stage = new Stage();
    stage.endView(0);
    const before = verified(stage);
    stage.propose(1, stage.block(1), stage.forge.timeoutCertificate(0, [0, 1, 2], null));
    expect(verified(stage) - before).toBe(1);
    expect(stage.status.step).toBe('prepare');
  });

  test('a proposal that comes after its certificate is used without being verified', () => {
    const stage = new Stage();
    const held = stage.block(0);
    stage.certify('Prepare', 0, held);
    expect(stage.propose(0, held)).toEqual(['execute']);
    expect(verified(stage)).toBe(1);
  });

  test('a flood of forgeries costs one verification for each pause', () => {
    const stage = new Stage();
    const flood = () => {
      for (let view = 0; view < 100; view++) {
        stage.receive(0, 'Certificate', stage.certificate('Commit', view, stage.block(0), [0]));
      }
    };
    flood();
    expect(stage.status.dropped).toMatchObject({ bad_signature: 1, faulty_sender: 99 });
    stage.sleep(VIEW_MS);
    flood();
    expect(verified(stage)).toBe(2);
  });

  test('a flood of votes and timeout votes for far views costs nothing and moves nothing', () => {
    const stage = new Stage();
    for (let view = 1; view < 100; view++) {
      stage.vote(0, 'Prepare', view, stage.block(0));
      stage.timeout(0, view * 1e9);
    }
    expect(stage.status).toMatchObject({ view: 0, expectedView: 0, rbc: { sessions: 0 } });
    expect(verified(stage)).toBe(0);
  });
});
