import { signerIndexes, verifyCertificate, verifyEvidence } from '@iroha-ts/model';
import { afterCommitVote, afterPrepareVote, RESEND_MS, Stage, VIEW_MS } from './stage.fixture.js';

describe('C1: votes go to collectors', () => {
  test('k at first, r more after a wait, and then everyone', () => {
    const stage = new Stage({ size: 7, sumeragi: { collectors_k: 2, redundant_send_r: 2 } });
    stage.propose(0, stage.block(0));
    expect(stage.execute()).toContain('Vote Prepare to 2,3');
    expect(stage.sleep(RESEND_MS)).toEqual(['Vote Prepare to 2,3,4,5']);
    expect(stage.sleep(RESEND_MS)).toEqual(['Vote Prepare to 0,2,3,4,5,6']);
    expect(stage.status.collectors.map(({ index }) => index)).toEqual([2, 3]);
    expect(stage.status.counters).toMatchObject({ redundantSends: 1, collectorGossip: 1 });
  });

  test('local tuning replaces k and r, and adds the topology fanout', () => {
    const tuning = { collectorsK: 2, redundantSendR: 0, parallelTopologyFanout: 2 };
    const stage = new Stage({ size: 7, tuning });
    stage.propose(0, stage.block(0));
    expect(stage.execute()).toContain('Vote Prepare to 2,3,4,5');
    expect(stage.sleep(RESEND_MS)).toEqual(['Vote Prepare to 0,2,3,4,5,6']);
  });

  test("a vote in another validator's name is refused", () => {
    const stage = new Stage();
    const vote = stage.forge.vote(2, stage.forge.subject('Commit', 0, stage.block(0).hash));
    stage.receive(0, 'Vote', vote);
    expect(stage.status.dropped.invalid).toBe(1);
  });
});

describe('C2: a collector aggregates first', () => {
  test('and verifies once', () => {
    const stage = new Stage({ size: 10 });
    for (const voter of stage.quorum) stage.vote(voter, 'Commit', 0, stage.block(0));
    expect(stage.sent('Certificate Commit')).toHaveLength(1);
    expect(stage.status.counters.signaturesVerified).toBe(1);
  });

  test.each([0, 8])('S1 a vote spoiled at byte %i is found and left out', (byte) => {
    const stage = new Stage({ size: 7 });
    const held = stage.block(0);
    const vote = stage.forge.vote(0, stage.forge.subject('Commit', 0, held.hash));
    vote.signature[byte] ^= 1;
    stage.receive(0, 'Vote', vote);
    expect([2, 3, 4, 5].flatMap((voter) => stage.vote(voter, 'Commit', 0, held))).toEqual([]);
    expect(stage.vote(6, 'Commit', 0, held)).toEqual(['Certificate Commit to everyone', 'commit']);
    const { certificate } = stage.last('commit');
    const { genesis_hash, validators } = stage.chain.context;
    expect(signerIndexes(7, certificate.signers)).toEqual([2, 3, 4, 5, 6]);
    expect(verifyCertificate(stage.crypto, genesis_hash, validators, certificate)).toBe(true);
  });

  test('a spoiled timeout vote is left out too', () => {
    const stage = new Stage();
    const { signature } = stage.forge.timeout(0, 7, null);
    stage.receive(0, 'Timeout', { ...stage.forge.timeout(0, 0, null), signature });
    stage.timeout(2, 0);
    expect(stage.status).toMatchObject({ view: 0, dropped: { bad_signature: 1 } });
    stage.timeout(3, 0);
    expect(stage.status.view).toBe(1);
  });
});

describe('C3: what progress needs is sent again', () => {
  function leading() {
    const stage = new Stage({ self: 2, sumeragi: { redundant_send_r: 1 } });
    stage.work();
    stage.build([1]);
    stage.execute();
    return { stage, held: stage.last('execute').held };
  }

  test('the proposal and the prepare certificate, to those who have not voted', () => {
    const { stage, held } = leading();
    stage.vote(0, 'Prepare', 0, held);
    expect(stage.sleep(RESEND_MS)).toContain('Proposal to 1,3');
    stage.vote(1, 'Prepare', 0, held);
    stage.vote(1, 'Commit', 0, held);
    expect(stage.sleep(RESEND_MS)).toEqual(['Certificate Prepare to 0,3', 'Vote Commit to 3']);
  });

  test('the timeout vote, without signing it again', () => {
    const stage = new Stage();
    stage.work();
    stage.sleep(60_000);
    expect(stage.sent('Timeout').length).toBeGreaterThan(50);
    expect(stage.status.counters.signaturesMade).toBe(1);
  });

  test('the commit certificate, to a validator that is still voting, at a bounded rate', () => {
    const { stage, held } = afterCommitVote();
    const vote = stage.forge.vote(3, stage.forge.subject('Commit', 0, held.hash));
    stage.certify('Commit', 0, held);
    stage.sync(held);
    expect(stage.receive(3, 'Vote', vote)).toEqual([]);
    stage.sleep(RESEND_MS);
    expect(stage.receive(3, 'Vote', vote)).toEqual(['Certificate Commit to 3']);
    expect(stage.receive(3, 'Vote', vote)).toEqual([]);
  });
});

describe('V2 to V4: changing views', () => {
  test('f timeout votes are not joined, f+1 are, and a quorum starts the next view', () => {
    const stage = new Stage({ size: 7 });
    expect([...stage.timeout(0, 0), ...stage.timeout(2, 0)]).toEqual([]);
    expect(stage.timeout(4, 0)).toEqual(['persist', 'Timeout to 0,2,3,4,5,6']);
    expect(stage.status).toMatchObject({ view: 0, expectedView: 1 });
    expect(stage.timeout(5, 0)).toEqual(['TimeoutCertificate to 3']);
    expect(stage.status).toMatchObject({ view: 1, expectedView: 1 });
    expect(stage.status.counters).toMatchObject({ viewChangeSuggested: 1, viewChangeInstalled: 1 });
  });

  test('a lagging validator joins the highest view that f+1 have given up', () => {
    const stage = new Stage();
    stage.timeout(0, 900);
    stage.timeout(2, 5);
    expect(stage.status).toMatchObject({ view: 0, expectedView: 6 });
    stage.endView(2);
    expect(stage.propose(4, stage.block(4), stage.timeoutCertificate(3))).toEqual([]);
    expect(stage.status).toMatchObject({ view: 4, expectedView: 6 });
  });

  test('S6 a certificate made from timeout votes shows the highest lock among them', () => {
    const { stage, held } = afterPrepareVote();
    stage.sleep(VIEW_MS);
    const lock = stage.certificate('Prepare', 0, held);
    stage.timeout(0, 0, lock);
    stage.timeout(2, 0);
    const [certificate] = stage.sent('TimeoutCertificate');
    expect(certificate.highest).toEqual(lock);
    expect(certificate.groups.map(({ lock_view }) => lock_view)).toEqual([null, 0]);
    const other = new Stage({ self: 0 });
    other.receive(1, 'TimeoutCertificate', certificate);
    expect(other.status.view).toBe(1);
  });

  test('a timeout vote that claims a lock must show it', () => {
    const stage = new Stage();
    const timeout = stage.forge.timeout(0, 0, stage.certificate('Prepare', 0, stage.block(0)));
    stage.receive(0, 'Timeout', { ...timeout, highest: null });
    expect(stage.status).toMatchObject({ step: 'idle', dropped: { invalid: 1 } });
  });

  test('a prepare certificate brings a validator into its view, and is shown to laggards', () => {
    const stage = new Stage();
    stage.certify('Prepare', 6, stage.block(6));
    expect(stage.status.view).toBe(6);
    expect(stage.timeout(3, 1)).toEqual(['Certificate Prepare to 3']);
    expect(stage.timeout(3, 1)).toEqual([]);
  });
});

describe('B4: a double vote is evidence', () => {
  test('once for each validator', () => {
    const stage = new Stage();
    stage.vote(0, 'Prepare', 0, stage.block(0, [1]));
    expect(stage.vote(0, 'Prepare', 0, stage.block(0, [2]))).toEqual(['evidence']);
    expect(stage.vote(0, 'Prepare', 0, stage.block(0, [3]))).toEqual([]);
    const { evidence } = stage.last('evidence');
    expect(evidence).toMatchObject({ kind: 'DoubleVote', value: { key: stage.keys[0] } });
    expect(verifyEvidence(stage.crypto, stage.chain.context.genesis_hash, evidence)).toBe(true);
    expect(stage.status.counters.signaturesVerified).toBe(2);
  });

  test('but not across views or phases, nor with a bad signature', () => {
    const stage = new Stage();
    const [held, other] = [stage.block(0), stage.block(0, [2])];
    const unsigned = {
      ...stage.forge.vote(2, stage.forge.subject('Prepare', 0, held.hash)),
      signer: 3,
    };
    const lines = [
      ...stage.vote(0, 'Prepare', 0, held),
      ...stage.vote(0, 'Commit', 0, other),
      ...stage.vote(0, 'Prepare', 1, other),
      ...stage.receive(3, 'Vote', unsigned),
      ...stage.vote(3, 'Prepare', 0, other),
    ];
    expect(lines).toEqual([]);
  });
});
