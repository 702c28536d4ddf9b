import { startBackends } from '@iroha-ts/testing';
import { refusal, ToriiPeer } from '../peer.fixture.js';

let backends;
let at;
let chain;

beforeAll(async () => {
  backends = await startBackends();
  at = await (await ToriiPeer.create(backends)).begin();
  ({ chain } = at);
  await at.commit(chain.commit([chain.transfer('0.25'), chain.transfer('99')]));
});
afterAll(async () => {
  await at.peer.stop();
  await backends.stop();
});

test('/status and /metrics join the live figures of the executor and of Sumeragi', async () => {
  const outcomes = chain.blocks.flatMap(({ execution }) => execution.report.transactions);
  const accepted = outcomes.filter(({ rejection }) => !rejection).length;
  const { body } = await at.get('/status');
  expect(body).toMatchObject({
    blocks: chain.tip.height,
    txs_approved: accepted,
    txs_rejected: outcomes.length - accepted,
    peers: 2,
    queue_size: 3,
    view_changes: 2,
    commit_time_ms: 40,
    chain: { id: expect.stringMatching(/./), discriminant: 753 },
    sumeragi: { leader: 'other', view: 2, view_change_install_total: 5 },
  });
  expect(body.uptime.secs).toBeGreaterThanOrEqual(60);
  const series = [
    'block_height',
    'txs{type="accepted"}',
    'txs{type="total"}',
    'queue_size',
    'connected_peers',
  ];
  expect(await Promise.all(series.map((name) => at.peer.metric('torii', name)))).toEqual([
    chain.tip.height,
    accepted,
    outcomes.length,
    3,
    2,
  ]);
});

test('/peers has each key, with its address if it has one', async () => {
  expect((await at.get('/peers')).body).toEqual(['other@127.0.0.1:1337', 'observer']);
});

test.each([
  [{ IROHA_TELEMETRY_ENABLED: 'false', IROHA_TELEMETRY_PROFILE: 'full' }, []],
  [{ IROHA_TELEMETRY_PROFILE: 'disabled' }, []],
  [
    { IROHA_TELEMETRY_PROFILE: 'developer' },
    ['status', 'params', 'collectors', 'time', 'phases', 'rbc'],
  ],
  [{}, ['status', 'params', 'collectors', 'time']],
])("with %j, Sumeragi's reports that are shown are %j", async (environment, shown) => {
  await at.stop('torii');
  await at.start('torii', environment);
  for (const report of ['status', 'params', 'collectors', 'time', 'phases', 'rbc']) {
    expect(
      await at.get(report === 'time' ? '/v1/time/status' : `/v1/sumeragi/${report}`),
    ).toMatchObject(
      shown.includes(report)
        ? { status: 200, body: { report } }
        : refusal(403, 'telemetry_disabled'),
    );
  }
});

test('/health is bare unless JSON is asked for', async () => {
  const text = async (accept) =>
    (await fetch(at.peer.url('torii', '/health'), { headers: { accept } })).text();
  expect(await text('*/*')).toBe('Healthy');
  expect(await text('application/json')).toBe('"Healthy"');
});

test('the explorer is served, compressed and revalidated, unless it is turned off', async () => {
  const get = (path, headers, origin = at.peer.url('torii', '')) =>
    fetch(origin + path, { headers, redirect: 'manual' });
  const browser = { accept: 'text/html,*/*;q=0.8' };
  expect((await get('/', browser)).headers.get('location')).toBe('explorer');
  expect((await get('/explorer/')).headers.get('location')).toBe('../explorer');
  expect(await at.get('/')).toMatchObject(refusal(404, 'route_not_found'));
  expect(await at.get('/explorer/..%2Fpackage.json')).toMatchObject(refusal(404, 'file_not_found'));

  const { headers } = await get('/explorer/explorer.js');
  expect(headers.get('content-encoding')).toBe('gzip');
  const plain = await get('/explorer/explorer.css', { 'accept-encoding': 'gzip;q=0' });
  expect([plain.status, plain.headers.get('content-encoding')]).toEqual([200, null]);
  const known = { 'if-none-match': headers.get('etag') };
  expect((await get('/explorer/explorer.js', known)).status).toBe(304);

  const off = await at.replica({ IROHA_TORII__EXPLORER: 'false' });
  for (const path of ['/', '/explorer', '/explorer/explorer.js']) {
    expect((await get(path, browser, off)).status).toBe(404);
  }
});
