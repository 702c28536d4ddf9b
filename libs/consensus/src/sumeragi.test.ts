import { validatorsHash } from '@iroha-ts/model';
import { Forge } from './simulator/forge.js';
import { ToyChain } from './simulator/toy-chain.js';
import { afterCommitVote, Stage, tx } from './stage.fixture.js';
import { Sumeragi } from './sumeragi.js';

/** A forge for the height after this block. */
function forgeAfter(stage, held) {
  const chain = new ToyChain(stage.spec);
  chain.append({ held, certificate: null });
  return new Forge(stage.crypto, chain.context, stage.signers);
}

describe('heights', () => {
  test('a single validator commits alone, with no verification', () => {
    const stage = new Stage({ size: 1, self: 0 });
    stage.work();
    expect(stage.build([1])).toEqual(['persist with block', 'execute']);
    expect(stage.execute()).toEqual([
      'persist',
      'Certificate Commit to everyone',
      'commit with block',
    ]);
    expect(stage.status.counters.signaturesVerified).toBe(0);
  });

  test('B1: a proposal for the next height waits for it', () => {
    const { stage, held } = afterCommitVote();
    const next = forgeAfter(stage, held);
    expect(stage.receive(3, 'Proposal', next.proposal(0, next.block(0, []), null))).toEqual([]);
    expect(stage.sync(held)).toEqual(['execute']);
  });

  test('a next height that is already decided costs one verification and no vote', () => {
    const { stage, held } = afterCommitVote();
    const next = forgeAfter(stage, held);
    const block = next.block(0, []);
    stage.receive(3, 'Proposal', next.proposal(0, block, null));
    for (const phase of ['Prepare', 'Commit']) {
      stage.receive(
        3,
        'Certificate',
        next.certificate(next.subject(phase, 0, block.hash), [0, 2, 3]),
      );
    }
    const before = stage.status.counters.signaturesVerified;
    expect(stage.sync(held)).toEqual(['commit with block']);
    expect(stage.status.counters.signaturesVerified - before).toBe(1);
  });

  test("B1: only a known peer's latest message of each kind waits, and only for one height", () => {
    const { stage, held } = afterCommitVote();
    const next = forgeAfter(stage, held);
    for (let view = 50; view > 0; view--) stage.receive(0, 'Timeout', next.timeout(0, view, null));
    stage.receive(0, 'Timeout', { ...next.timeout(0, 0, null), height: 4 });
    const message = { kind: 'Timeout', value: next.timeout(0, 0, null) };
    stage.feed({ kind: 'message', from: 'ea0130' + 'EE'.repeat(48), message });
    stage.sync(held);
    stage.timeout(2, 9);
    expect(stage.status).toMatchObject({ expectedView: 2, dropped: { future_height: 2 } });
  });

  test('late and repeated answers change nothing', () => {
    const stage = new Stage({ self: 2 });
    stage.work();
    stage.endView(0);
    expect(stage.build([1])).toEqual([]);
    stage.propose(1, stage.block(1), stage.timeoutCertificate(0));
    const { context } = stage.chain;
    stage.sync();
    expect([...stage.execute(), ...stage.feed({ kind: 'height', context, work: 'full' })]).toEqual(
      [],
    );
    expect(stage.status).toMatchObject({ height: 3, view: 0, step: 'idle' });
  });

  test('a validator votes from the height at which it joins, and stops when it leaves', () => {
    const four = [1n, 1n, 1n, 1n];
    const eras = [
      { fromHeight: 0, weights: [...four, 0n] },
      { fromHeight: 3, weights: [...four, 1n] },
      { fromHeight: 4, weights: [...four, 0n] },
    ];
    const stage = new Stage({ self: 4, eras });
    const executes = [2, 3, 4].map((id) => {
      const lines = stage.propose(0, stage.block(0, [id]));
      stage.sync();
      return lines.includes('execute');
    });
    expect(executes).toEqual([false, true, false]);
  });

  test('before its first height the core does nothing', () => {
    const { crypto, keys, forge } = new Stage();
    const core = new Sumeragi({
      crypto,
      signer: null,
      lookup: () => undefined,
      record: null,
      blocks: [],
    });
    const message = { kind: 'Timeout', value: forge.timeout(0, 0, null) };
    expect(core.handle(1, { kind: 'message', from: keys[0], message })).toEqual([]);
    expect([core.wakeAtMs, core.status()]).toEqual([null, undefined]);
  });

  test.each([0, 1.5, NaN, 257])('a collectorsK of %s is refused by name', (collectorsK) => {
    expect(() => new Stage({ tuning: { collectorsK } })).toThrow(
      `collectorsK is ${collectorsK}, expected a whole number from 1 to 256`,
    );
  });
});

describe('status', () => {
  function runHeight(stage, scale) {
    const held = stage.forge.block(0, [tx(scale)]);
    const steps = [];
    const after = (ms, step) => {
      stage.sleep(ms * scale);
      step();
      steps.push(stage.status.step);
    };
    after(0, () => stage.work());
    after(1, () => stage.propose(0, held));
    stage.enqueue(tx(scale));
    after(2, () => stage.work());
    stage.execute();
    after(3, () => stage.certify('Prepare', 0, held));
    after(4, () => stage.certify('Commit', 0, held));
    after(5, () => stage.sync(held));
    return { held, steps };
  }

  test('follows the steps of a height, and times its phases', () => {
    const stage = new Stage();
    const { held, steps } = runHeight(stage, 1);
    expect(steps).toEqual(['propose', 'prepare', 'prepare', 'commit', 'decided', 'idle']);
    const { phases, highestCertificate, lockedCertificate, commitCertificate } = stage.status;
    expect(phases.last).toEqual({
      proposeMs: 1,
      collectDaMs: 2,
      collectPrevoteMs: 3,
      collectPrecommitMs: 4,
      collectAggregatorMs: 0,
      commitMs: 5,
      pipelineTotalMs: 15,
    });
    const summary = { height: 2, view: 0, blockHash: held.hash, signatures: 3 };
    expect([highestCertificate, lockedCertificate]).toEqual([summary, summary]);
    expect(commitCertificate).toMatchObject({
      ...summary,
      validatorsHash: validatorsHash(stage.chain.hasher, stage.chain.context.validators),
      quorumSize: 3,
      atMs: stage.nowMs - 5,
    });

    runHeight(stage, 6);
    expect(stage.status.phases.average.pipelineTotalMs).toBeCloseTo(0.8 * 15 + 0.2 * 90);
    expect(phases.average.pipelineTotalMs).toBe(15);
  });

  test("times a collector's wait for its quorum", () => {
    const stage = new Stage();
    const held = stage.block(0);
    for (const voter of stage.quorum) {
      stage.sleep(7);
      stage.vote(voter, 'Commit', 0, held);
    }
    stage.sync(held);
    expect(stage.status.phases.last.collectAggregatorMs).toBe(14);
  });
});
