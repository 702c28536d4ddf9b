// The host's decisions, with HTTP servers of this process in place of sandboxes.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { hosted } from '@iroha-ts/soracloud/fixtures';
import { waitFor } from '@iroha-ts/testing';
import { Launcher } from './launcher.js';
import { recipeOf } from './recipe.js';
import { ReplicaSet } from './replica-set.js';

const MIB = 2 ** 20;
const log = { info: () => undefined, warn: () => undefined, error: console.error };
let draining, set, keepers, processes, exits, behave, bundleProblem;

async function start(spec) {
  const process = { spec, health: 200, isRunning: true };
  const server = createServer((_, response) => response.writeHead(process.health).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const exited = once(server, 'close').then(() => ({ reason: 'exited', message: 'it exited' }));
  process.end = () => ((process.isRunning = false), server.close(), server.closeAllConnections());
  processes.push(process);
  behave(process);
  return {
    exited,
    async connect() {
      const socket = connect(port, '127.0.0.1');
      return (await once(socket, 'connect'), socket);
    },
    stop: async (graceMs) => (graceMs === 0 || !process.ignoresSigterm) && process.end(),
  };
}

beforeEach(() => {
  [draining, keepers, processes, behave] = [new AbortController(), new Map(), [], () => undefined];
  exits = { exited: 0, unhealthy: 0, limit: 0, start_failed: 0 };
  bundleProblem = undefined;
  const folderOf = async () => (bundleProblem ? Promise.reject(bundleProblem) : '/nowhere');
  const logs = { write: () => undefined, note: () => undefined };
  const common = { log, healthIntervalMs: 20 };
  set = new ReplicaSet({
    ...{ ...common, exits, drainTimeoutMs: 60_000, signal: draining.signal },
    endingRoom: { processes: 5, memoryBytes: 2048 * MIB },
    launcher: new Launcher({ ...common, driver: { start }, bundles: { folderOf }, logs }),
    report: async (keeper) => void keepers.set(keeper.assignment.run, keeper),
  });
});
afterEach(async () => {
  for (const process of processes) process.ignoresSigterm = false;
  draining.abort();
  await set.close();
  expect(running()).toEqual([]);
});

function assignment(run, { isCandidate = false, greeting = 'hi', entrypoint = '/bin/x' } = {}) {
  const version = String(run);
  const lifecycle = { healthcheck_path: '/health' };
  const revision = hosted({ service_version: version }, { entrypoint, lifecycle });
  const bindings = { configs: new Map([['greeting', `"${greeting}"`]]), secrets: new Map() };
  const trial = { windowMs: 50, failures: 2 };
  const recipe = { ...recipeOf(revision, 'lease', bindings), startGraceMs: 600, trial };
  return { service: 'live', run, version, isCandidate, reported: { restarts: 0 }, recipe };
}

const running = () => processes.filter((it) => it.isRunning).map(({ spec }) => spec.version);
const lineTo = (version = '') => set.connect('live', version, draining.signal);
const reaches = (run, status) =>
  waitFor(() => keepers.get(run).state.status === status && keepers.get(run).state, status);

async function served(version) {
  const line = await lineTo(version);
  line?.connection.destroy();
  return line?.version;
}

async function begin() {
  set.assign([assignment(1)]);
  await reaches(1, 'Healthy');
}

test('a candidate serves only once promoted, and the old version finishes its requests', async () => {
  await begin();
  set.assign([assignment(1), assignment(2, { isCandidate: true })]);
  await reaches(2, 'Healthy');
  const unfinished = await lineTo();
  expect(unfinished.version).toBe('1');

  const early = served('2');
  set.assign([assignment(2)]);
  expect([await early, await served('1')]).toEqual(['2', '2']);
  await delay(100);
  expect([running(), set.counts.draining]).toEqual([['1', '2'], 1]);
  unfinished.connection.destroy();
  await waitFor(() => running().join() === '2', 'the old version to stop');
});

test.each([
  [
    'is never healthy',
    (it) => (it.health = 500),
    /not healthy within 0.6 s: \/health answered 500/,
    1,
  ],
  ['keeps exiting', (it) => it.end(), /it exited/, 2],
])('a candidate that %s fails, and is not started again', async (_, fault, detail, starts) => {
  await begin();
  behave = fault;
  set.assign([assignment(1), assignment(2, { isCandidate: true })]);
  expect((await reaches(2, 'Failed')).detail).toMatch(detail);
  await delay(600);
  expect([await served(), processes.length - 1, running()]).toEqual(['1', starts, ['1']]);
});

test('a missing entrypoint fails a candidate by name, and a missing bundle is waited for', async () => {
  bundleProblem = new Error('/a/path/of/the/host');
  set.assign([assignment(1, { isCandidate: true, entrypoint: 'main.js' })]);
  expect((await reaches(1, 'Waiting')).detail).toBe('its bundle cannot be fetched yet');
  bundleProblem = undefined;
  expect((await reaches(1, 'Failed')).detail).toMatch('has no file main.js');
});

test('a replica that exits or stops being healthy is replaced, after ever longer pauses', async () => {
  await begin();
  processes[0].health = 503;
  await waitFor(() => processes.length === 2 && keepers.get(1).serving, 'a second process');
  expect([exits.unhealthy, keepers.get(1).state.restarts]).toEqual([1, 1]);
  const endedAtMs = performance.now();
  processes[1].end();
  await waitFor(() => processes.length === 3, 'a third');
  expect(performance.now() - endedAtMs).toBeGreaterThan(490);
  expect(exits.exited).toBe(1);
});

test('new config takes over only in a healthy process', async () => {
  await begin();
  set.assign([assignment(1)]);
  behave = (process) => (process.health = 500);
  set.assign([assignment(1, { greeting: 'bad' })]);
  const detail = await waitFor(() => keepers.get(1).state.detail, 'the failure');
  expect([detail, await served()]).toEqual([expect.stringMatching(/^it was not restarted/), '1']);
  expect(processes[0].isRunning).toBe(true);

  behave = () => undefined;
  set.assign([assignment(1, { greeting: 'good' })]);
  await waitFor(() => !processes[0].isRunning, 'the old process to stop');
  expect(keepers.get(1).state).toMatchObject({ status: 'Healthy', detail: null });
  expect(Buffer.from(processes.at(-1).spec.files[0].content).toString()).toBe('"good"');
});

test('a service that has left still answers peers that have not heard of it', async () => {
  await begin();
  set.assign([]);
  expect([await served('1'), await served('2')]).toEqual(['1', undefined]);
});

test.each([
  ['of one service', () => 'live', 256, ['4', '5', '6', '7']],
  ['of many services', (run) => `live${run}`, 256, ['3', '4', '5', '6', '7']],
  ['that are large', (run) => `live${run}`, 1024, ['6', '7']],
])('only so many processes %s may take their time to end', async (_, nameOf, mebibytes, left) => {
  behave = (process) => Object.assign(process, { health: 500, ignoresSigterm: true });
  for (let run = 1; run <= 7; run++) {
    const candidate = assignment(run, { isCandidate: true });
    const { spec } = candidate.recipe;
    spec.service = candidate.service = nameOf(run);
    spec.limits.memoryBytes = mebibytes * MIB;
    set.assign([candidate]);
    await waitFor(() => processes.length === run, 'the candidate');
  }
  set.assign([]);
  expect(running()).toEqual(left);
});
