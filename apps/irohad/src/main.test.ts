import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connectExecutor, connectKura } from '@iroha-ts/platform';
import { freePortRange, startBackends, waitFor } from '@iroha-ts/testing';
import { TestChain, TestPeer } from '@iroha-ts/testing/services';

let backends;
let peer;
beforeAll(async () => (backends = await startBackends()));
afterAll(() => backends.stop());
beforeEach(async () => (peer = await TestPeer.create(backends)));
afterEach(() => peer.stop());

const logsOf = (stdout) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test('runs the named services over gRPC, logs JSON, and drains callers first on SIGTERM', async () => {
  const irohad = peer.spawn('irohad', ['--services', 'Torii, kura,executor']);
  await peer.ready('executor');
  await peer.client(connectKura, 'kura').append({ blocks: new TestChain().stored });
  const executor = peer.client(connectExecutor, 'executor');
  await waitFor(async () => (await executor.getChainState({})).height === 1, 'genesis');
  expect((await peer.get('torii', '/v1/blocks/1')).body.height).toBe(1);
  expect(await peer.waitsFor('torii', 'sumeragi')).toBe('service_unavailable');
  expect(await peer.metric('kura', 'process_resident_memory_bytes')).toBeGreaterThan(0);
  expect(await peer.metric('kura', 'postgres_queries_total{outcome="ok"}')).toBeGreaterThan(0);
  expect(
    await waitFor(() => peer.metric('kura', 'postgres_schema_bytes'), 'a size'),
  ).toBeGreaterThan(8192);

  const { code, stdout, stderr } = await irohad.signal('SIGTERM');
  expect([code, stderr]).toEqual([0, '']);
  const stopped = logsOf(stdout).filter(({ msg }) => msg === 'stopped');
  expect(stopped.map(({ service }) => service)).toEqual(['torii', 'executor', 'kura']);
  for (const secret of [peer.document.internal.token, peer.document.nats.password]) {
    expect(stdout).not.toContain(secret);
  }
});

test('drains on SIGINT while it is still waiting for Postgres and NATS', async () => {
  await Promise.all([backends.postgresServer.stop(), backends.natsServer.stop()]);
  try {
    const irohad = peer.spawn('irohad', ['--services', 'kura,executor,torii']);
    await peer.waitsFor('executor', 'postgres');
    await peer.waitsFor('torii', 'kura');
    const outages = () => peer.metric('kura', 'postgres_queries_total{outcome="outage"}');
    await waitFor(async () => (await outages()) > 0, 'a failed query');
    expect(await peer.metric('kura', 'nats_connected')).toBe(0);
    expect(await irohad.signal('SIGINT')).toMatchObject({ code: 0, stderr: '' });
  } finally {
    await Promise.all([backends.postgresServer.start(), backends.natsServer.start()]);
  }
});

test('a taken port is one line and exit code 2', async () => {
  const squatter = createServer().listen(peer.endpoint('kura'));
  await once(squatter, 'listening');
  peer.onStop(() => squatter.close());
  expect(await peer.spawn('irohad', ['--services', 'kura']).exited).toEqual({
    code: 2,
    stdout: '',
    stderr: `irohad: cannot listen on ${peer.document.kura.address} (kura.address): the port is already in use\n`,
  });
});

test('a plane that fails is started again, and takes no other service with it', async () => {
  const first = await freePortRange(2);
  const path = mkdtempSync(join(tmpdir(), 'iroha-plane-'));
  peer.onStop(() => rmSync(path, { recursive: true }));
  const [address, admin_address] = [`127.0.0.1:${first}`, `127.0.0.1:${first + 1}`];
  peer.document.sorafs = { address, admin_address, storage: { path } };
  const squatter = createServer((socket) => socket.destroy()).listen(peer.endpoint('sorafs'));
  await once(squatter, 'listening');
  const irohad = peer.spawn('irohad', ['--services', 'kura,sorafs']);
  await peer.ready('kura');
  await waitFor(() => irohad.output.stdout.includes('the planes stopped'), 'the failure');
  squatter.close();
  await peer.waitsFor('sorafs', 'service key', /unavailable/);

  const { code, stdout, stderr } = await irohad.signal('SIGTERM');
  expect([code, stderr]).toEqual([0, expect.stringContaining('(sorafs.address)')]);
  const stopped = logsOf(stdout).filter(({ msg }) => msg === 'stopped');
  expect(stopped.slice(-2).map(({ service }) => service)).toEqual(['sorafs', 'kura']);
});

test("a plane's bad setting stops the start, as any other does", async () => {
  peer.document.sorafs = { address: '127.0.0.1:1' };
  expect(await peer.spawn('irohad', ['--services', 'kura,sorafs']).exited).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('sorafs.admin_address is missing'),
  });
});

test('a misspelt variable is one line and exit code 2', async () => {
  expect(await peer.spawn('torii', [], { IROHA_TORII__ADRESS: '127.0.0.1:1' }).exited).toEqual({
    code: 2,
    stdout: '',
    stderr:
      'iroha-torii: unknown variable IROHA_TORII__ADRESS (did you mean IROHA_TORII__ADDRESS?)\n',
  });
});

test('an unknown service is named, with exit code 2', async () => {
  expect(await peer.spawn('irohad', ['--services', 'kura,tori']).exited).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(
      'There is no service "tori": use kura, executor, reader, sumeragi, sorafs, da, soradns, soracloud, torii.',
    ),
  });
});

test('a database from a later release stops the process with exit code 2', async () => {
  await peer.sql().unsafe(`create schema kura;
    create table kura.migrations (version integer, name text);
    insert into kura.migrations values (999, 'from the future')`);
  const { code, stdout, stderr } = await peer.spawn('kura').exited;
  expect(code).toBe(2);
  expect(stderr).toMatch(/^iroha-kura: the Postgres schema kura is at version 999.*\n$/);
  expect(logsOf(stdout)).toContainEqual(
    expect.objectContaining({ level: 'fatal', reason: 'database_too_new' }),
  );
});
