import { setTimeout as delay } from 'node:timers/promises';
import { status } from '@grpc/grpc-js';
import { freePortRange, waitFor } from '@iroha-ts/testing';
import { Registry } from 'prom-client';
import { meterGrpc } from '../metrics/grpc-metrics.js';
import { connectService } from './clients.js';
import { Echo, echo } from './echo.fixture.js';
import { RpcError, unavailable } from './rpc-error.js';
import { internalServerOptions, serveRpc } from './rpc-server.js';

const TOKEN = 'a-token-for-tests-only';
const MIB = Buffer.alloc(1024 * 1024, 7);
const cleanups = [];
afterEach(() => Promise.all(cleanups.splice(0).map((cleanup) => cleanup())));

async function serve(handlers, token = TOKEN) {
  const address = { host: '127.0.0.1', port: await freePortRange(1) };
  const draining = new AbortController();
  const context = {
    name: 'echo',
    signal: draining.signal,
    metrics: new Registry(),
    log: { error: jest.fn() },
  };
  const options = internalServerOptions(context, TOKEN, meterGrpc(context.metrics));
  const close = await serveRpc({
    context,
    address,
    setting: 'echo',
    implementations: [echo(handlers)],
    options,
  });
  const rpc = connectService('echo', Echo, address, token);
  cleanups.push(() => (rpc.close(), close()));
  return { rpc, draining, log: context.log };
}

async function count(messages) {
  let bytes = 0;
  for await (const { length } of messages) bytes += length;
  return Buffer.from(String(bytes));
}

function endless() {
  const state = { made: 0, isClosed: false };
  function* pieces() {
    try {
      for (; ; state.made++) yield MIB;
    } finally {
      state.isClosed = true;
    }
  }
  return { state, pieces };
}

test('bytes stream both ways, also when there are none', async () => {
  const { rpc } = await serve({ upload: count, download: ([n]) => new Array(n).fill(MIB) });
  for (const n of [0, 40]) {
    expect(Number(await rpc.upload(new Array(n).fill(MIB)))).toBe(n * MIB.length);
    expect(Number(await count(rpc.download(Buffer.of(n))))).toBe(n * MIB.length);
  }
});

test('a reader that stalls holds the server back, and one that leaves ends it', async () => {
  const { state, pieces } = endless();
  const { rpc, log } = await serve({ download: pieces });
  const download = rpc.download(MIB, { timeoutMs: 400 });
  await download.next();
  await delay(800);
  expect(state.made).toBeLessThan(100);
  expect((await download.next()).done).toBe(false);
  await download.return();
  await waitFor(() => state.isClosed, 'the handler to end');
  expect(log.error).not.toHaveBeenCalled();
});

test('an upload whose source fails is never taken for a whole one', async () => {
  const outcomes = [];
  let arrived;
  const { rpc } = await serve({
    upload: (requests) => (
      arrived(),
      count(requests).then(
        () => outcomes.push('whole'),
        ({ code }) => outcomes.push(code),
      )
    ),
  });
  async function* broken() {
    const arrival = new Promise((resolve) => (arrived = resolve));
    yield MIB;
    await arrival;
    throw new Error('the disk failed');
  }
  for (let round = 0; round < 10; round++)
    await expect(rpc.upload(broken())).rejects.toThrow('the disk failed');
  await waitFor(() => outcomes.length === 10, 'the handlers');
  expect(new Set(outcomes)).toEqual(new Set(['call_cancelled']));
});

test('a refusal in mid-stream keeps its code, and stops the sender', async () => {
  const refusal = new RpcError(status.RESOURCE_EXHAUSTED, 'over_quota', 'too much', { limit: 1 });
  const { rpc } = await serve({
    async upload(requests) {
      for await (const { length } of requests) if (length > 0) throw refusal;
    },
    *download() {
      yield MIB;
      throw refusal;
    },
  });
  const { state, pieces } = endless();
  const expected = { code: 'over_quota', message: 'too much', details: { limit: 1 } };
  await expect(rpc.upload(pieces())).rejects.toMatchObject(expected);
  await waitFor(() => state.isClosed, 'the source to be closed');
  await expect(count(rpc.download(MIB))).rejects.toMatchObject(expected);
});

test('a silence, an abort and a drain each end a stream with their own reason', async () => {
  let calls = 0;
  const stall = (_, { signal }) => (calls++, delay(60_000, MIB, { signal }));
  const { rpc, draining } = await serve({
    upload: stall,
    async *download(request, call) {
      yield await stall(request, call);
    },
  });
  const both = (options) =>
    Promise.all(
      [rpc.upload([MIB], options), count(rpc.download(MIB, options))].map((call) =>
        call.catch(String),
      ),
    );
  const drained = both({});
  await waitFor(() => calls === 2, 'the calls');
  expect(await both({ timeoutMs: 50 })).toEqual(
    new Array(2).fill(expect.stringMatching(/silent for 50 ms/)),
  );
  expect(await both({ signal: AbortSignal.timeout(50) })).toEqual(
    new Array(2).fill(expect.stringMatching(/TimeoutError/)),
  );
  draining.abort(unavailable('echo', 'it is shutting down'));
  expect(await drained).toEqual(new Array(2).fill(expect.stringMatching(/shutting down/)));
});

test('a two-way call answers while it is still being sent, and ends with its requests', async () => {
  const { rpc } = await serve({});
  let heard;
  async function* turns() {
    for (const turn of [1, 2, 3]) {
      const answer = new Promise((resolve) => (heard = resolve));
      yield Buffer.of(turn);
      await answer;
    }
  }
  const answers = [];
  for await (const [turn] of rpc.converse(turns())) heard(answers.push(turn));
  expect(answers).toEqual([1, 2, 3]);
});

test('a two-way call that is answered early keeps its answer, and stops the sender', async () => {
  const refusal = new RpcError(status.RESOURCE_EXHAUSTED, 'over_quota', 'too much');
  let isRefused = false;
  const { rpc } = await serve({
    async *converse(requests) {
      void count(requests).catch(() => undefined);
      yield* [MIB, MIB];
      if (isRefused) throw refusal;
    },
  });
  const { state, pieces } = endless();
  expect(Number(await count(rpc.converse(pieces())))).toBe(2 * MIB.length);
  await waitFor(() => state.isClosed, 'the source to be closed');
  isRefused = true;
  await expect(count(rpc.converse(pieces()))).rejects.toMatchObject({ code: 'over_quota' });
});

test('streams need the token too', async () => {
  const { rpc } = await serve({}, 'another-token-altogether');
  await expect(rpc.upload([MIB])).rejects.toMatchObject({ code: 'unauthenticated' });
  await expect(count(rpc.download(MIB))).rejects.toMatchObject({ code: 'unauthenticated' });
});
