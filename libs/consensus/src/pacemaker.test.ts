import { afterPrepareVote, Stage, VIEW_MS } from './stage.fixture.js';

const timeouts = (stage) => stage.status.counters.viewChangeSuggested;

describe('P1: timings follow the parameters', () => {
  test.each([
    [{}, { blockTimeMs: 100, baseViewTimeoutMs: 2200, availabilityTimeoutMs: 4400 }],
    [{ commit_time_ms: 100 }, { baseViewTimeoutMs: 1000, availabilityTimeoutMs: 4000 }],
    [{ min_finality_ms: 500 }, { blockTimeMs: 500, commitTimeMs: 1000, baseViewTimeoutMs: 3000 }],
    [{ pacing_factor_bps: 25_000 }, { blockTimeMs: 250, commitTimeMs: 2500 }],
  ])('%j', (sumeragi, timing) => {
    expect(new Stage({ sumeragi }).status.timing).toMatchObject(timing);
  });

  test('and the availability settings', () => {
    const tuning = { quorumTimeoutMultiplier: 3, availabilityTimeoutMultiplier: 4 };
    const timing = (floor) =>
      new Stage({ tuning: { ...tuning, availabilityTimeoutFloorMs: floor } }).status.timing;
    expect(timing(0)).toMatchObject({ daQuorumTimeoutMs: 3300, availabilityTimeoutMs: 13_200 });
    expect(timing(5000).availabilityTimeoutMs).toBe(20_000);
  });
});

describe('P2: one block per block time', () => {
  const leaderAfter = (aheadMs, work) => {
    const stage = new Stage({ self: 3 });
    const held = stage.block(0, [], { creation_time_ms: stage.nowMs + aheadMs });
    return { stage, lines: stage.sync(held, work) };
  };

  test("counted from the last block's time", () => {
    const { stage, lines } = leaderAfter(-30, 'some');
    expect([...lines, ...stage.sleep(69)]).toEqual([]);
    expect(stage.sleep(1)).toEqual(['build']);
  });

  test('unless a block is full', () => {
    const { stage } = leaderAfter(0, 'some');
    expect(stage.work('full')).toEqual(['build']);
  });

  test('and a block dated ahead delays the next by one block time at most', () => {
    expect(leaderAfter(900, 'some').stage.sleep(100)).toEqual(['build']);
  });

  test('a leader with nothing to propose asks again later', () => {
    const stage = new Stage({ self: 2 });
    stage.work();
    expect(stage.last('build')).toMatchObject({ required: false, maxTransactions: 512 });
    expect([...stage.build(null), ...stage.work(), ...stage.sleep(99)]).toEqual([]);
    expect(stage.sleep(1)).toEqual(['build']);
  });
});

describe('P3: an idle chain rests, and a begun height is finished', () => {
  test('without work there is no block and no timer', () => {
    const stage = new Stage({ self: 2 });
    expect(stage.actions).toEqual([]);
    expect(stage.core.wakeAtMs).toBeNull();
  });

  test('the timer starts with the work, and stops if the work goes', () => {
    const stage = new Stage();
    stage.sleep(60_000);
    stage.work();
    expect(stage.core.wakeAtMs).toBe(stage.nowMs + VIEW_MS);
    stage.work('none');
    expect(stage.core.wakeAtMs).toBeNull();
  });

  test('a vote keeps the timer running without work, even after a restart', () => {
    const { stage } = afterPrepareVote();
    stage.restart();
    expect(stage.sleep(VIEW_MS)).toEqual(['persist', 'Timeout to 0,2,3']);
  });

  test('one timeout vote makes an idle leader propose, if only an empty block', () => {
    const stage = new Stage({ self: 2 });
    expect(stage.timeout(0, 0)).toEqual(['build']);
    expect(stage.last('build').required).toBe(true);
    expect(stage.build([])).toContain('Proposal to 0,1,3');
  });

  test('a clock that steps back does not hold up the timer', () => {
    const stage = new Stage();
    stage.work();
    stage.nowMs -= 3_600_000;
    stage.work();
    stage.sleep(VIEW_MS);
    expect(timeouts(stage)).toBe(1);
  });
});

describe('P4: timeouts grow', () => {
  const timeoutInView = (view, size = 4) => {
    const stage = new Stage({ size });
    stage.endView(view - 1);
    return stage.status.viewTimeoutMs;
  };

  test('by half with each view, past any block', () => {
    expect([1, 2].map((view) => timeoutInView(view))).toEqual([3300, 4950]);
    expect(timeoutInView(30)).toBeGreaterThan(24 * 3_600_000);
  });

  test('more slowly in a large set, where f dead leaders can come in a row', () => {
    expect(timeoutInView(33, 100)).toBeLessThan(5 * VIEW_MS);
  });

  test('but the driver is never asked for a timer that overflows', () => {
    const stage = new Stage();
    stage.endView(5001);
    expect(stage.core.wakeAtMs - stage.nowMs).toBe(24 * 3_600_000);
  });

  test('slow execution lengthens the next heights, within a limit and not for long', () => {
    const stage = new Stage();
    const held = stage.block(0);
    stage.propose(0, held);
    stage.sleep(8000);
    stage.execute();
    const next = Array.from({ length: 5 }, () => {
      stage.sync();
      return stage.status.viewTimeoutMs;
    });
    expect(next).toEqual([8 * VIEW_MS, 12_000, 6000, 3000, VIEW_MS]);
  });

  test('a late prepare certificate earns its view a commit time', () => {
    const { stage, held } = afterPrepareVote();
    stage.sleep(VIEW_MS - 1);
    stage.certify('Prepare', 0, held);
    stage.sleep(999);
    expect(timeouts(stage)).toBe(0);
    stage.sleep(1);
    expect(timeouts(stage)).toBe(1);
  });
});
