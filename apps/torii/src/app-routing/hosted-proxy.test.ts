// The proxy before scripted answers, such as no honest plane gives. e2e/planes has the real one.
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { waitFor } from '@iroha-ts/testing';
import Fastify from 'fastify';
import { ClientIdentity } from '../limits/client-identity.js';
import { readAppPath } from './app-path.js';
import { HostedProxy } from './hosted-proxy.js';
import { HostedSlots } from './hosted-slots.js';

const settings = {
  max_requests: 3,
  max_requests_per_service: 2,
  max_body_bytes: 200_000,
  idle_timeout_ms: 60_000,
};
const slots = new HostedSlots(settings, 0);
const draining = new AbortController();
const app = Fastify({ forceCloseConnections: true });
/** The plane's side of the next exchange. */
let exchange;
let port;

beforeAll(async () => {
  const proxy = new HostedProxy({
    rpc: { exchange: (pieces, { signal }) => exchange(pieces, signal) },
    clients: new ClientIdentity({ trusted_proxies: [], rate_limit: { exempt: [] } }),
    draining: draining.signal,
    slots,
    settings,
  });
  app.setErrorHandler(({ status, code }, _, reply) => reply.status(status).send({ code }));
  app.addHook('onRequest', (request, reply, done) => {
    const [, service_name, ...rest] = request.url.split('?')[0].split('/');
    const isSandboxed = service_name === 'sandboxed';
    if (isSandboxed) reply.header('content-security-policy', 'sandbox');
    const call = { site: { name: 'shop.sora' }, isSandboxed, request, reply };
    const route = { service_name, service_version: '1' };
    proxy.serve(call, route, readAppPath(rest.join('/'))).catch(done);
  });
  await app.listen({ host: '127.0.0.1', port: 0 });
  ({ port } = app.server.address());
});
afterEach(() => waitFor(() => slots.open === 0, 'every slot to be free'));
afterAll(() => app.close());

const head = (status, headers = []) => ({
  head: { status, headers: headers.map(([name, value]) => ({ name, value })) },
  data: new Uint8Array(),
});
const data = (content) => ({ data: Buffer.from(content) });
const open = (path, options = {}) =>
  httpRequest({ host: '127.0.0.1', port, path, agent: false, ...options });
const responseOf = async (request) => (await once(request, 'response'))[0];
const ask = (path, options?) => responseOf(open(path, options).end());

/** Gives the head of the request, once there has been one. */
function answering(...pieces) {
  const seen = {};
  exchange = async function* (request) {
    for await (const piece of request) Object.assign(seen, piece.head);
    yield* pieces;
  };
  return seen;
}

function streaming() {
  exchange = async function* (_, signal) {
    yield head(200, [['content-type', 'text/event-stream']]);
    await once(signal, 'abort');
    throw signal.reason;
  };
}

const headersOf = ({ headers }) => Object.fromEntries(headers.map((it) => [it.name, it.value]));

test('a client cannot forge, or have dropped, what Torii tells the service', async () => {
  const seen = answering(head(204));
  const headers = {
    host: 'shop.sora',
    connection: 'X-Private, X-Forwarded-For',
    'x-private': '1',
    'x-forwarded-for': '192.0.2.1',
    x_forwarded_proto: 'https',
    forwarded: 'for=192.0.2.1',
    'x-iroha-signature': 'token',
    cookie: 'a=b',
  };
  await ask('/live/%61?x=%2F&iroha%5Fsignature=token&y', { method: 'PROPFIND', headers });
  expect(seen).toMatchObject({ service: 'live', method: 'PROPFIND', target: '/a?x=%2F&y' });
  expect(headersOf(seen)).toEqual({
    host: 'shop.sora',
    cookie: 'a=b',
    'content-length': '0',
    'x-forwarded-for': '127.0.0.1',
    'x-forwarded-host': 'shop.sora',
    'x-forwarded-proto': 'http',
  });
});

describe("a service's headers", () => {
  const given = [
    ['Set-Cookie', 'a=1'],
    ['Set-Cookie', 'b=2'],
    ['Clear-Site-Data', '"*"'],
    ['Content-Security-Policy', "img-src 'none'"],
    ['Location', '/next'],
    ['X-Accel-Redirect', '/private'],
    ['X-Iroha-Height', '999'],
    ['Transfer-Encoding', 'gzip'],
  ];

  test('pass on its own host, but for those that speak to a proxy or for Torii', async () => {
    answering(head(302, given));
    const { headers } = await ask('/live/');
    expect(headers).toMatchObject({ 'set-cookie': ['a=1', 'b=2'], location: '/next' });
    expect(headers['transfer-encoding']).toBe('chunked');
    expect(Object.keys(headers).filter((name) => name.startsWith('x-'))).toEqual([]);
  });

  test("cannot act on Torii's origin, whose credentials it never sees", async () => {
    const seen = answering(head(302, given));
    const credentials = { cookie: 'a=b', authorization: 'Basic YTpi' };
    const { headers } = await ask('/sandboxed/', { headers: credentials });
    expect(Object.keys(headersOf(seen)).filter((name) => name in credentials)).toEqual([]);
    expect(headersOf(seen)['x-forwarded-prefix']).toBe('/soradns/shop.sora');
    expect([headers['set-cookie'], headers['clear-site-data']]).toEqual([undefined, undefined]);
    expect(headers).toMatchObject({
      location: '/soradns/shop.sora/next',
      'content-security-policy': "img-src 'none', sandbox",
    });
  });
});

test.each([
  ['no answer', []],
  ['a body first', [data('x')]],
  ['an upgrade', [head(101)]],
  ['a line end in a header', [head(200, [['x-a', 'b\r\nset-cookie: c']])]],
  ['a length that is no number', [head(200, [['content-length', '1, 2']])]],
])('%s is a 502', async (_, pieces) => {
  answering(...pieces);
  const response = await ask('/live/');
  expect([response.statusCode, await text(response)]).toEqual([502, '{"code":"replica_failed"}']);
});

test.each([
  ['longer', 'okHTTP/1.1 200 forged\r\n\r\n'],
  ['shorter', 'o'],
])('a body %s than its length ends the connection', async (_, body) => {
  answering(head(200, [['content-length', '2']]), data(body));
  const socket = connect(port, '127.0.0.1');
  socket.write('GET /live/ HTTP/1.1\r\nhost: shop.sora\r\n\r\n');
  expect(await text(socket)).not.toMatch('forged');
});

test('a body is passed on in bounded pieces, up to its limit', async () => {
  const sizes = [];
  exchange = async function* (request) {
    for await (const piece of request) sizes.push(piece.data.length);
    yield head(204);
  };
  const post = async (bytes, headers = {}) => {
    const request = open('/live/', { method: 'POST', headers }).on('error', () => undefined);
    return (await responseOf(request.end(Buffer.alloc(bytes)))).statusCode;
  };
  expect(await post(200_000)).toBe(204);
  expect(sizes.reduce((sum, size) => sum + size)).toBe(200_000);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(65_536);
  const kept = { connection: 'keep-alive' };
  expect(await post(200_001, kept)).toBe(413);
  expect(await post(200_001, { ...kept, 'transfer-encoding': 'chunked' })).toBe(413);
});

test('a client that reads nothing holds the service back, and is cut off in time', async () => {
  jest.replaceProperty(settings, 'idle_timeout_ms', 300);
  let sentBytes = 0;
  exchange = async function* () {
    yield await Promise.resolve(head(200));
    for (; ; sentBytes += 65_536) yield data(Buffer.alloc(65_536));
  };
  const response = (await ask('/live/')).on('error', () => undefined);
  await waitFor(() => slots.open === 0, 'the exchange to be cut off');
  expect(sentBytes).toBeLessThan(32 * 2 ** 20);
  response.destroy();
  jest.restoreAllMocks();
});

test('open streams are bounded, and each is cancelled when its client leaves', async () => {
  streaming();
  const responses = [];
  for (const service of ['a', 'a', 'a', 'b', 'c']) responses.push(await ask(`/${service}/`));
  expect(responses.map(({ statusCode }) => statusCode)).toEqual([200, 200, 503, 200, 503]);
  expect(responses[0].headers['x-accel-buffering']).toBe('no');
  for (const response of responses) response.destroy();
});

test('one client has only its share of them', () => {
  const shared = new HostedSlots(settings, 1);
  const release = shared.take('a', 'greedy');
  expect(() => shared.take('b', 'greedy')).toThrow(expect.objectContaining({ status: 429 }));
  shared.take('b', 'other');
  release();
  shared.take('b', 'greedy');
  expect(shared.open).toBe(2);
});

test('event streams end when Torii drains', async () => {
  streaming();
  const response = await ask('/live/');
  draining.abort();
  await expect(text(response)).rejects.toThrow('aborted');
});
