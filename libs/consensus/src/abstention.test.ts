import { afterPrepareVote, Stage } from './stage.fixture.js';

const report = (stage, height, ...peers) =>
  peers.flatMap((peer) => stage.feed({ kind: 'report', from: stage.keys[peer], height }));

/** Whether a sound proposal at the current height gets as far as execution. */
function takesPart(stage) {
  const view = stage.status.leader.key === stage.keys[stage.self] ? 1 : 0;
  const justification = view === 0 ? null : stage.timeoutCertificate(0);
  return stage.propose(view, stage.block(view, []), justification).includes('execute');
}

function wipedAt(tip, options = {}) {
  const stage = new Stage({ record: null, ...options });
  while (stage.chain.height < tip) stage.sync();
  return stage;
}

describe('S11: a validator without a trusted record abstains', () => {
  test('S11 it signs nothing until it has reports', () => {
    const stage = wipedAt(1, { self: 2 });
    expect([...stage.work('full'), ...stage.timeout(0, 0), ...stage.timeout(1, 0)]).toEqual([]);
    expect(stage.sleep(60_000)).toEqual([]);
    expect(stage.core.needsReports).toBe(true);
  });

  test('S11 it abstains through two heights past the highest report, across restarts', () => {
    const stage = wipedAt(6);
    report(stage, 5, 0, 2);
    expect(report(stage, 6, 3)).toEqual(['persist']);
    expect(stage.status.abstention).toEqual({ kind: 'abstaining', throughHeight: 8 });
    const parts = [7, 8, 9].map(() => {
      stage.restart();
      const took = takesPart(stage);
      stage.sync();
      return took;
    });
    expect(parts).toEqual([false, false, true]);
  });

  test('S11 past genesis, it does not count towards the quorum of reports', () => {
    const stage = wipedAt(6);
    report(stage, 6, 0, 0, 1, 2, 4);
    expect(stage.status.abstention).toEqual({ kind: 'awaiting_reports', reports: 2 });
  });

  test('S11 one report past genesis ends the exemption', () => {
    const stage = wipedAt(1);
    report(stage, 9, 3);
    report(stage, 1, 0, 2);
    expect(stage.core.needsReports).toBe(true);
    while (stage.chain.height < 9) stage.sync();
    expect(stage.status.abstention).toEqual({ kind: 'abstaining', throughHeight: 11 });
  });

  test('S11 a restored record is distrusted, and stays so without the flag', () => {
    const { stage, held } = afterPrepareVote();
    stage.sync(held);
    expect(stage.restart({ restored: true })).toEqual(['persist']);
    stage.restart();
    expect(takesPart(stage)).toBe(false);
  });

  test('S11 reports from a set that is then replaced are taken again', () => {
    const eras = [
      { fromHeight: 0, weights: [1n, 1n, 1n, 1n, 0n] },
      { fromHeight: 8, weights: [1n, 1n, 1n, 1n, 1n] },
    ];
    const stage = wipedAt(6, { eras });
    report(stage, 6, 0, 2, 3);
    stage.sync();
    expect(stage.core.needsReports).toBe(true);
    report(stage, 7, 4);
    expect(stage.status.abstention).toEqual({ kind: 'abstaining', throughHeight: 9 });
  });

  test('a chain at genesis is exempt once a quorum with itself says so', () => {
    const stage = wipedAt(1);
    report(stage, 0, 3);
    expect(report(stage, 1, 0)).toEqual([]);
    expect(report(stage, 1, 2)).toEqual(['persist']);
    expect(takesPart(stage)).toBe(true);
  });

  test('a single validator at genesis needs no reports', () => {
    expect(new Stage({ size: 1, self: 0, record: null }).work()).toEqual(['build']);
  });

  test('S11 a single validator that has peers does not exempt itself', () => {
    const stage = new Stage({ size: 1, self: 0, record: null, hasPeers: true });
    expect(stage.work()).toEqual([]);
    expect(stage.feed({ kind: 'override' })).toEqual(['persist', 'build']);
  });

  test('a network too small for reports needs the override, which lasts', () => {
    const stage = wipedAt(1, { size: 3 });
    stage.sync();
    report(stage, 2, 0, 2);
    expect(stage.core.needsReports).toBe(true);
    expect(stage.feed({ kind: 'override' })).toEqual(['persist']);
    stage.restart();
    expect(stage.feed({ kind: 'override' })).toEqual([]);
    expect(takesPart(stage)).toBe(true);
  });

  test('it follows the chain meanwhile', () => {
    const stage = wipedAt(1);
    const held = stage.block(0);
    stage.propose(0, held);
    expect(stage.certify('Commit', 0, held)).toEqual(['commit with block']);
  });

  test('an observer needs no reports and writes nothing', () => {
    const stage = wipedAt(3, { observer: true });
    expect([...report(stage, 3, 0, 2, 3), ...stage.feed({ kind: 'override' })]).toEqual([]);
    expect(stage.core.needsReports).toBe(false);
  });
});
