import { TransactionRejected } from '@iroha-ts/planes';
import { Bell } from './bell.js';
import { keepReporting } from './reports.js';

const log = { info: () => undefined, warn: () => undefined };
const HOUR_MS = 3_600_000;
let stopping, keeper, sent, submit;

beforeEach(() => {
  jest.useFakeTimers();
  stopping = new AbortController();
  sent = [];
  const reported = { status: 'Pending', detail: null, restarts: 0 };
  keeper = {
    assignment: { service: 'live', run: 7, isCandidate: false, reported },
    state: { ...reported, status: 'Starting' },
    changed: new Bell(),
    signal: stopping.signal,
  };
  submit = jest.fn(async ([{ value }]) => void sent.push(value));
  void keepReporting({ submit, log }, keeper);
});
afterEach(() => {
  stopping.abort();
  jest.useRealTimers();
});

async function become(status, forMs, fields = {}) {
  keeper.state = { ...keeper.state, status, detail: null, ...fields };
  keeper.changed.ring();
  await jest.advanceTimersByTimeAsync(forMs);
}

test('a quick start is one report, and a healthy replica sends no more', async () => {
  await become('Starting', 500);
  await become('Healthy', HOUR_MS);
  expect(sent).toEqual([
    { service_name: 'live', run: 7, status: 'Healthy', detail: null, restarts: 0 },
  ]);
});

test('a crash loop is told once, in one short line', async () => {
  for (let restarts = 1; restarts < 50; restarts++) {
    await become('Unhealthy', 60_000, { detail: `it\nexited ${'x'.repeat(300)}`, restarts });
  }
  expect(sent.map(({ detail }) => detail)).toEqual([`it exited ${'x'.repeat(246)}`]);
});

test('a replica that flaps sends a report a minute, and its last state arrives', async () => {
  for (let restarts = 0; restarts < 100; restarts++) {
    await become('Unhealthy', 3000, { restarts });
    await become('Healthy', 3000);
  }
  expect(sent.length).toBeLessThanOrEqual(10 + 10);
  await become('Healthy', 120_000);
  expect(sent.at(-1)).toMatchObject({ status: 'Healthy', restarts: 99 });
});

test('a report is sent again after an outage, but not after a rejection', async () => {
  submit.mockRejectedValueOnce(new Error('sumeragi is away'));
  submit.mockRejectedValueOnce(new TransactionRejected('not_found', 'no such run'));
  await become('Healthy', HOUR_MS);
  expect(submit).toHaveBeenCalledTimes(2);
});

test('a report that found no room in its block is sent again', async () => {
  submit.mockRejectedValueOnce(new TransactionRejected('limit_exceeded', 'too much stored state'));
  await become('Healthy', 2000);
  expect(sent).toMatchObject([{ status: 'Healthy' }]);
});
