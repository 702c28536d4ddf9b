import { runChaos } from './chaos.js';
import { FAULT_PLANS } from './faults.js';

test('one fault of every kind loses nothing and forks nothing', async () => {
  const lines = [];
  const options = {
    faults: FAULT_PLANS.length,
    seed: 1,
    transfersPerSecond: 20,
    log: (line) => lines.push(line),
  };
  const { violations, outcomes } = await runChaos(options).catch((error) => {
    throw new Error([...lines, error.message].join('\n'));
  });
  expect(violations).toEqual([]);
  expect(lines).toHaveLength(FAULT_PLANS.length);
  expect(outcomes.Applied).toBeGreaterThan(0);
}, 600_000);
