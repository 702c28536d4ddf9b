import { retry } from './retry.js';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const { signal } = new AbortController();

test('backs off, never beyond the longest delay, until the attempt succeeds', async () => {
  const times = [];
  const result = retry(
    async () => {
      if (times.push(Date.now()) < 12) throw new Error('not yet');
      return 'done';
    },
    { signal },
  );
  await jest.runAllTimersAsync();
  expect(await result).toBe('done');
  const delays = times.slice(1).map((time, index) => time - times[index]);
  expect(delays[0]).toBeLessThanOrEqual(20);
  expect(delays.at(-1)).toBeGreaterThanOrEqual(500);
  expect(Math.max(...delays)).toBeLessThanOrEqual(1000);
});

test('gives up at once on what cannot be retried', async () => {
  const attempt = jest.fn().mockRejectedValue(new Error('refused'));
  await expect(retry(attempt, { signal, retryable: () => false })).rejects.toThrow('refused');
  expect(attempt).toHaveBeenCalledTimes(1);
});

test('an abort ends the wait with its reason, and leaves no timer', async () => {
  const controller = new AbortController();
  const result = retry(() => Promise.reject(new Error('down')), { signal: controller.signal });
  await jest.advanceTimersByTimeAsync(1);
  controller.abort(new Error('stopping'));
  await expect(result).rejects.toThrow('stopping');
  expect(jest.getTimerCount()).toBe(0);
});
