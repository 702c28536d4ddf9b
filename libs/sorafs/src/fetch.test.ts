import { setImmediate } from 'node:timers/promises';
import { chunksFrom, collect, hex, noise, TINY } from './content.fixture.js';
import { fetchChunks, packInMemory } from './index.js';

const payload = noise(300);
const honest = chunksFrom(payload);
const lying = chunksFrom(noise(300, 1));
const down = () => Promise.reject(new Error('connection refused'));
const provider = (name, read) => ({ name, read: jest.fn(read) });
const calls = ({ read }) => read.mock.calls.length;

let chunks;

beforeAll(async () => {
  ({ chunks } = (await packInMemory({ a: new Uint8Array(), b: payload }, TINY)).plan);
});

it('shares the chunks among providers, and gives them in order', async () => {
  const slow = (chunk) => setImmediate().then(() => honest(chunk));
  const providers = [provider('slow', slow), provider('quick', honest)];
  expect(hex(...(await collect(fetchChunks(chunks, providers))))).toBe(hex(payload));
  expect(Math.min(...providers.map(calls))).toBeGreaterThan(1);
  expect(calls(providers[0]) + calls(providers[1])).toBe(chunks.length - 1);
});

it('goes round a provider that lies and one that is down, and stops asking them', async () => {
  const providers = [provider('liar', lying), provider('down', down), provider('good', honest)];
  const failed = [];
  const onAttempt = ({ provider: name, error }) => error && failed.push(name);
  const pieces = await collect(fetchChunks(chunks, providers, { parallel: 1, onAttempt }));
  expect(hex(...pieces)).toBe(hex(payload));
  expect(failed).toEqual(['liar', 'down']);
});

it('asks a lone provider again, within the budget', async () => {
  const flaky = () => provider('flaky', jest.fn(honest).mockImplementationOnce(down));
  const fetch = (retryBudget) => collect(fetchChunks(chunks, [flaky()], { retryBudget }));
  expect(hex(...(await fetch(2)))).toBe(hex(payload));
  await expect(fetch(1)).rejects.toThrow(
    'chunk 1 used up its retry budget of 1 (flaky: connection refused)',
  );
});

it('looks ahead no further than it is told, and aborts what is left when it is dropped', async () => {
  const stalled = provider('stalled', (chunk, index, signal) =>
    index === 1 ? honest(chunk) : new Promise((_, reject) => (signal.onabort = reject)),
  );
  for await (const bytes of fetchChunks(chunks, [stalled], { parallel: 3 })) {
    if (bytes.length > 0) break;
  }
  expect(stalled.read.mock.calls.map(([, index, signal]) => [index, signal.aborted])).toEqual([
    [1, true],
    [2, true],
    [3, true],
  ]);
});
