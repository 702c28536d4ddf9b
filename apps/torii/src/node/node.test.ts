import { once } from 'node:events';
import { connect } from 'node:net';
import { decodeScale } from '@iroha-ts/codec';
import { v2 } from '@iroha-ts/iroha2';
import { startBackends, waitFor } from '@iroha-ts/testing';
import { WebSocket } from 'ws';
import { refusal, ToriiPeer } from '../peer.fixture.js';

const TOKEN = 'the-operators-own-token';
const SCALE = { accept: 'application/x-parity-scale' };

let backends;
let at;

beforeAll(async () => {
  backends = await startBackends();
  at = await (await ToriiPeer.create(backends)).begin();
  await at.commit(at.chain.commit([at.chain.transfer('0.25')]));
});
afterAll(async () => {
  await at.peer.stop();
  await backends.stop();
});

async function restartWith(settings) {
  const entries = Object.entries(settings).map(([key, value]) => [`IROHA_TORII__${key}`, value]);
  await at.stop('torii');
  const running = await at.start('torii', Object.fromEntries(entries));
  await at.peer.ready('torii');
  return running;
}

async function statusBytes() {
  const response = await fetch(at.peer.url('torii', '/status'), { headers: SCALE });
  expect(response.headers.get('content-type')).toBe(SCALE.accept);
  return new Uint8Array(await response.arrayBuffer());
}

async function configure(body, headers = {}) {
  const response = await fetch(at.peer.url('torii', '/configuration'), {
    method: 'POST',
    headers: { 'content-type': 'application/json', authorization: `Bearer ${TOKEN}`, ...headers },
    body: typeof body === 'string' ? body : JSON.stringify(body),
  });
  const text = await response.text();
  return { status: response.status, body: text && JSON.parse(text) };
}

const levelShown = async () => (await at.get('/configuration')).body.logger.level;

describe('by default', () => {
  test("SCALE /status is rc.2's, and each field has a route", async () => {
    const status = decodeScale(v2.Status, await statusBytes());
    expect(status).toMatchObject({ blocks: 2n, peers: 2n, view_changes: 2, commit_time_ms: 40n });
    expect((await at.get('/status/blocks')).body).toBe(2);
    expect((await at.get('/status/sumeragi/leader', SCALE)).body).toBe('other');
    expect(Object.keys((await at.get('/status/uptime')).body)).toEqual(['secs', 'nanos']);
    expect(await at.get('/status/uptime/days')).toMatchObject(refusal(404, 'field_not_found'));
  });

  test('/metrics counts domains, accounts and amounts', async () => {
    const metric = (series) => at.peer.metric('torii', series);
    expect(await metric('domains')).toBe(1);
    expect(await metric('accounts{domain="wonderland"}')).toBe(2);
    expect(await metric('tx_amount_bucket{le="0.1"}')).toBe(0);
    expect(await metric('tx_amount_bucket{le="0.25"}')).toBe(1);
    expect(await metric('tx_amount_bucket{le="+Inf"}')).toBe(2);
    expect(await metric('tx_amount_sum')).toBe(13.25);
  });

  test('nobody can change the configuration', async () => {
    expect(await configure({ logger: { level: 'DEBUG' } })).toMatchObject(
      refusal(403, 'operator_routes_disabled'),
    );
  });

  test.each([
    ['GET /status HTTP/1.1\r\nno colon\r\n\r\n', 400, 'bad_request'],
    [`GET /${'a'.repeat(20_000)} HTTP/1.1\r\n\r\n`, 431, 'headers_too_large'],
    ['GET /status HTTP/1.1\r\nhost: a\r\nexpect: more\r\n\r\n', 417, 'bad_request'],
    ['GET /status/%F0 HTTP/1.1\r\nhost: a\r\n\r\n', 400, 'bad_request'],
    ['GET /nowhere HTTP/1.1\r\n\r\n', 404, 'route_not_found'],
    ['POST /nowhere HTTP/1.1\r\nhost: a\r\ncontent-length: 99\r\n\r\n', 404, 'route_not_found'],
    ['DELETE /status/peers?a=b HTTP/1.1\r\nhost: a\r\n\r\n', 405, 'method_not_allowed'],
    ['PROPFIND /status HTTP/1.1\r\nhost: a\r\n\r\n', 405, 'method_not_allowed'],
  ])('what no route takes is answered in the one error format (%#)', async (text, status, code) => {
    const socket = connect(at.peer.endpoint('torii'));
    socket.on('error', () => {}).write(text);
    const [head, body] = `${(await once(socket, 'data'))[0]}`.split('\r\n\r\n');
    socket.destroy();
    const reply = { status: Number(head.split(' ')[1]), body: JSON.parse(body) };
    expect(reply).toMatchObject(refusal(status, code));
  });
});

describe('with an operator token', () => {
  let running;
  beforeAll(async () => {
    running = await restartWith({ OPERATOR_TOKEN: TOKEN, OPEN_OPERATOR_ROUTES: 'true' });
  });

  test.each([
    [401, 'unauthenticated', { logger: { level: 'DEBUG' } }, { authorization: '' }],
    [401, 'unauthenticated', { logger: { level: 'DEBUG' } }, { authorization: `Bearer ${TOKEN}x` }],
    [
      415,
      'unsupported_media_type',
      { logger: { level: 'DEBUG' } },
      { 'content-type': 'text/plain' },
    ],
    [413, 'too_large', ' '.repeat(5000), {}],
    [400, 'bad_request', '{"logger":', {}],
    [422, 'invalid_configuration', { logger: { level: 'LOUD' } }, {}],
    [422, 'invalid_configuration', { logger: { level: 'DEBUG', filter: 'a=trace' } }, {}],
    [422, 'invalid_configuration', { logger: { level: 'DEBUG' }, queue: { capacity: 1 } }, {}],
    [422, 'invalid_configuration', { loger: { level: 'DEBUG' } }, {}],
  ])('%i %s changes nothing (%#)', async (status, code, body, headers) => {
    expect(await configure(body, headers)).toMatchObject(refusal(status, code));
    expect(await levelShown()).toBe('INFO');
  });

  test('what was read can be posted back with another level', async () => {
    const { body } = await at.get('/configuration');
    const logger = { level: 'INFO', filter: null };
    const network = {
      block_gossip_size: 1,
      block_gossip_period_ms: 2,
      transaction_gossip_size: 3,
      transaction_gossip_period_ms: 4,
    };
    expect(body).toEqual({ public_key: 'self', network, queue: { capacity: 100 }, logger });
    await waitFor(
      async () => (await configure({ ...body, logger: { level: 'debug' } })).status === 202,
      'the connection to NATS',
    );
    expect(await levelShown()).toBe('DEBUG');
    expect(running.log.level).toBe('debug');
  });

  test("a service's own log follows the level", async () => {
    await at.without('sumeragi', () => at.get('/peers'));
    const line = { level: 'debug', service: 'torii', msg: 'a neighbour failed' };
    expect(at.peer.logs).toContainEqual(expect.objectContaining(line));
  });

  test('a later process takes the level from the others, unless its own setting was edited', async () => {
    await restartWith({});
    await waitFor(async () => (await levelShown()) === 'DEBUG', 'the level to be taken up');
    await at.stop('torii');
    await at.start('torii', { IROHA_LOGGER__LEVEL: 'warn', IROHA_TORII__OPERATOR_TOKEN: TOKEN });
    at.peer.logs.length = 0;
    await waitFor(
      async () => (await configure({ logger: { level: 'INFO' } })).status === 202,
      'the connection to NATS',
    );
    const changes = at.peer.logs.filter(({ msg }) => msg === 'the log level changes');
    expect(changes).toMatchObject([{ from: 'warn', to: 'info' }]);
  });
});

test('pre-rc quotes /health, and has the earlier /status and /configuration', async () => {
  await restartWith({ COMPAT: 'pre-rc' });
  expect(await (await fetch(at.peer.url('torii', '/health'))).text()).toBe('"Healthy"');
  const bytes = await statusBytes();
  // Compact integers below 64 are four times their value.
  expect([...bytes.subarray(0, 2), ...bytes.subarray(-2)]).toEqual([2, 2, 2, 3].map((n) => n * 4));
  expect((await at.get('/configuration')).body).toEqual({ logger: { level: 'INFO' } });
});

test('a client over its rate is refused, while others and the probes are not', async () => {
  await restartWith({
    RATE_LIMIT__PER_SECOND: '1',
    RATE_LIMIT__BURST: '2',
    TRUSTED_PROXIES: 'loopback',
  });
  const from = (client, path = '/peers') => at.get(path, { 'x-forwarded-for': client });
  const refused = await waitFor(async () => {
    const reply = await from('192.0.2.1');
    return reply.status !== 200 && reply;
  }, 'the burst to be spent');
  expect(refused).toMatchObject(refusal(429, 'rate_limited', { retry_after_seconds: 1 }));
  expect(refused.headers.get('retry-after')).toBe('1');
  expect((await from('192.0.2.1', '/readyz')).status).toBe(200);
  expect((await from('192.0.2.2')).status).toBe(200);
  expect(await at.peer.metric('torii', 'torii_rate_limited_total')).toBe(1);
});

test("one client's subscriptions are bounded, and each counts only while it is open", async () => {
  await restartWith({ RATE_LIMIT__SUBSCRIPTIONS: '2', TRUSTED_PROXIES: 'loopback' });
  const headers = { 'x-forwarded-for': '192.0.2.1' };
  const follow = (query = '', from = headers) =>
    fetch(at.peer.url('torii', `/v1/events/sse${query}`), { headers: from });
  const isOpened = async (...request) => {
    const response = await follow(...request);
    await response.body.cancel();
    return response.ok;
  };
  for (let count = 0; count < 3; count++) expect((await follow('?filter=x')).status).toBe(400);
  const socket = new WebSocket(at.peer.url('torii', '/events'), { headers });
  await once(socket, 'open');
  const stream = await follow();
  expect(await at.get('/v1/events/sse', headers)).toMatchObject(
    refusal(429, 'too_many_subscriptions'),
  );
  expect(await isOpened('', { 'x-forwarded-for': '192.0.2.2' })).toBe(true);
  socket.close();
  await waitFor(isOpened, "the WebSocket's place");
  await stream.body.cancel();
});
