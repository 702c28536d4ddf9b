import { bandOf } from './band.js';

const steady = (depth) => Array.from({ length: 60 }, () => depth);
const sound = {
  rate: 100,
  offered: 6000,
  applied: 6000,
  latency_ms: { p95: 799 },
  latencyBudgetMs: 1000,
  queueDepths: steady(999),
  queueCapacity: 10_000,
  viewChanges: 0,
  reads: null,
};

test.each([
  ['High', {}, []],
  ['Medium', { applied: 5700 }, ['under 100% of the load was applied']],
  ['Medium', { latency_ms: { p95: 800 } }, ['p95 is not below 800 ms']],
  ['Medium', { queueDepths: steady(1000) }, ['the queue reached 10% of its capacity']],
  ['Medium', { viewChanges: 1 }, ['view changes: 1']],
  ['Low', { applied: 5699 }, ['under 95% of the load was applied']],
  ['Low', { latency_ms: { p95: 1000 } }, ['p95 is not below 1000 ms']],
  ['Low', { queueDepths: steady(5000) }, ['the queue reached 50% of its capacity']],
  ['Low', { queueDepths: steady(0).map((_, second) => 3 * second) }, ['the queue grew']],
  ['Low', { viewChanges: 2 }, ['view changes: 2']],
  ['Low', { viewChanges: null }, ['view changes: unknown']],
  ['High', { reads: { answered: 100, failed: 0 } }, []],
  ['Medium', { reads: { answered: 95, failed: 5 } }, ['under 100% of the reads were answered']],
  ['Low', { reads: { answered: 94, failed: 6 } }, ['under 95% of the reads were answered']],
])('a run is %s with %j', (name, change, reasons) => {
  expect(bandOf({ ...sound, ...change })).toEqual({ name, reasons });
});
