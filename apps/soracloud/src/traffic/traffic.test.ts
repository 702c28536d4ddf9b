import { once } from 'node:events';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { waitFor } from '@iroha-ts/testing';
import fc from 'fast-check';
import { checkRequestHead, rawHeadersOf } from './heads.js';
import { keptAlive } from './keep-alive.js';
import { ask, exchange, Peers } from './peers.fixture.js';

const PIECE = Buffer.alloc(64 * 1024, 'x');
let peers;
beforeEach(() => (peers = new Peers()));
afterEach(() => peers.close());

const echo = async (request, response) => response.end(await text(request));

/** The entry has no replica, and the hosts are tried in this order. */
async function entryTo(...handlers) {
  const hosts = [];
  for (const [at, handler] of handlers.entries()) hosts.push(await peers.add(`host${at}`, handler));
  peers.hosts = hosts.map((_, at) => `host${at}`);
  return { entry: await peers.add('entry'), hosts };
}

function counted(state) {
  return (function* () {
    for (; ; state.made++) yield PIECE;
  })();
}

test('a request and its answer pass whole, through its own host or another peer', async () => {
  const { entry, hosts } = await entryTo(async (request, response) => {
    response.writeHead(201, ['Set-Cookie', 'a=1', 'Set-Cookie', 'b=2', 'Proxy-Status', 'x']);
    const { method, url, headers } = request;
    response.end(JSON.stringify({ method, url, headers, body: await text(request) }));
  });
  const headers = { Host: 'app.sora', Connection: 'x-hop, x-forwarded-for', 'X-Hop': '1' };
  headers['X-Forwarded-For'] = '192.0.2.1';
  for (const { rpc } of [entry, hosts[0]]) {
    const answer = await ask(rpc, {
      method: 'DELETE',
      target: '/a%20b?c',
      headers,
      body: ['1', '2'],
    });
    expect(answer).toMatchObject({ status: 201, version: '1', host: 'host0' });
    expect(answer.headers.map(({ name }) => name)).toEqual(['Set-Cookie', 'Set-Cookie', 'Date']);
    expect(JSON.parse(answer.text)).toEqual({
      ...{ method: 'DELETE', url: '/a%20b?c', body: '12' },
      headers: {
        ...{ host: 'app.sora', 'x-forwarded-for': '192.0.2.1' },
        ...{ 'transfer-encoding': 'chunked', connection: 'keep-alive' },
      },
    });
  }
  expect([entry.metrics.requests.forwarded, hosts[0].metrics.requests.local]).toEqual([1, 1]);
});

test.each(['is down', 'has no replica', 'does not answer'])(
  'a body goes to the next host if the first %s',
  async (trouble) => {
    const seen = jest.fn(echo);
    const { entry, hosts } = await entryTo(trouble === 'has no replica' ? undefined : seen, echo);
    if (trouble === 'is down') await hosts[0].stop();
    hosts[0].isFrozen = trouble === 'does not answer';
    for (const body of ['once', 'again']) {
      expect(await ask(entry.rpc, { body })).toMatchObject({ text: body, host: 'host1' });
    }
    expect([seen.mock.calls.length, entry.metrics.failovers]).toEqual([0, 1]);
  },
);

test('what a replica has seen is sent again only if it is safe, and only once', async () => {
  const crash = jest.fn((request) => request.socket.destroy());
  const { entry } = await entryTo(crash, crash, crash);
  const failed = { code: 'replica_failed', details: { http_status: 502 } };
  await expect(ask(entry.rpc, { method: 'POST' })).rejects.toMatchObject(failed);
  expect(crash).toHaveBeenCalledTimes(1);
  await expect(ask(entry.rpc)).rejects.toMatchObject(failed);
  expect(crash).toHaveBeenCalledTimes(3);
});

test('a slow reader holds the replica back, and one that leaves closes its connection', async () => {
  const state = { made: 0 };
  let closed;
  const { entry, hosts } = await entryTo((_, response) => {
    closed = once(response, 'close');
    Readable.from(counted(state), { objectMode: false }).pipe(response);
  });
  const response = exchange(entry.rpc);
  await response.next();
  await waitFor(async () => state.made === (await delay(300), state.made), 'the replica to stall');
  expect(state.made).toBeLessThan(400);
  await response.return();
  await closed;
  await waitFor(() => entry.metrics.inFlight + hosts[0].metrics.inFlight === 0, 'both to let go');
});

test('a slow replica holds an upload back, and may answer before its end', async () => {
  const state = { made: 0 };
  let refuse;
  const { entry } = await entryTo(
    (_, response) => (refuse = () => response.writeHead(413).end('no')),
  );
  const answer = ask(entry.rpc, { body: counted(state) });
  await waitFor(() => refuse, 'the request');
  await waitFor(async () => state.made === (await delay(300), state.made), 'the upload to stall');
  expect(state.made).toBeLessThan(400);
  refuse();
  expect(await answer).toMatchObject({ status: 413, text: 'no' });
});

test('neither a body nor a response that is cut short passes for a whole one', async () => {
  const outcomes = [];
  let arrived;
  const { entry } = await entryTo((request, response) => {
    if (request.method === 'GET') return response.write('half', () => response.destroy());
    arrived?.();
    text(request).then(
      () => outcomes.push('whole'),
      () => outcomes.push('cut'),
    );
  });
  await expect(ask(entry.rpc)).rejects.toMatchObject({ code: 'replica_failed' });
  async function* broken() {
    const arrival = new Promise((resolve) => (arrived = resolve));
    yield 'half';
    await arrival;
    throw new Error('the client left');
  }
  await expect(ask(entry.rpc, { body: broken() })).rejects.toThrow('the client left');
  await waitFor(() => outcomes.length === 1, 'the replica to notice');
  for (const length of ['3', '9']) {
    const request = { body: 'hello', headers: { 'Content-Length': length } };
    await expect(ask(entry.rpc, request)).rejects.toMatchObject({ code: 'invalid_request' });
  }
  expect(outcomes).not.toContain('whole');
});

test('each refusal has its code and status', async () => {
  const limits = { max_requests: 4, response_timeout_ms: 500 };
  const { rpc } = await peers.add(
    'host',
    (request, response) => request.url === '/stream' && response.write('.'),
    limits,
  );
  const refusalOf = (request) =>
    ask(rpc, request).catch(({ code, details }) => `${details.http_status} ${code}`);
  expect(await refusalOf({ service: 'other' })).toBe('404 service_not_found');
  expect(await refusalOf()).toBe('503 no_healthy_replica');
  peers.hosts = ['host'];
  expect(await refusalOf()).toBe('504 replica_timeout');
  for (const bad of [{ target: '/a b' }, { method: 'CONNECT' }, { headers: { a: '1\r\nb: 2' } }]) {
    expect(await refusalOf(bad)).toBe('400 invalid_request');
  }
  const streams = [1, 2, 3].map(() => exchange(rpc, { target: '/stream' }));
  await Promise.all(streams.map((stream) => stream.next()));
  expect(await refusalOf()).toBe('503 too_many_requests');
  expect(await refusalOf({ service: 'other' })).toBe('404 service_not_found');
  await Promise.all(streams.map((stream) => stream.return()));
});

test('a silence is filled with empty pieces', async () => {
  let speak;
  async function* quiet() {
    yield { data: await new Promise((resolve) => (speak = resolve)) };
  }
  const lengths = [];
  for await (const { data } of keptAlive(quiet(), 5)) {
    if (lengths.push(data.length) === 2) speak(PIECE);
  }
  expect([lengths.slice(0, 2), lengths.filter(Boolean)]).toEqual([[0, 0], [PIECE.length]]);
});

test('whatever headers pass, a request has one framing and no line of its own making', () => {
  const name = fc.oneof(
    fc.constantFrom('Content-Length', 'transfer-encoding', 'Connection', 'TE', 'host', 'x-a'),
    fc.string({ maxLength: 3 }),
  );
  const value = fc.constantFrom('0', '5', '-1', 'chunked', 'content-length', 'a\r\nb', 'é', '');
  const headers = fc.array(fc.record({ name, value }), { maxLength: 4 });
  fc.assert(
    fc.property(headers, fc.boolean(), (given, hasBody) => {
      let raw;
      try {
        raw = rawHeadersOf(
          checkRequestHead({ method: 'PUT', target: '/', headers: given, hasBody }),
        );
      } catch (error) {
        return expect(error.code).toBe('invalid_request');
      }
      const names = raw.filter((_, at) => at % 2 === 0);
      expect(
        names.filter((each) => /^(content-length|transfer-encoding)$/i.test(each)),
      ).toHaveLength(1);
      return expect(raw.join('')).not.toMatch(/[\r\n]/);
    }),
    { seed: 1, numRuns: 500 },
  );
});
