import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { networkStatus, PLANE_NAMES, readDescription } from '@iroha-ts/localnet';
import { commandScript, freePortRange, runCommand, waitFor } from '@iroha-ts/testing';
import postgres from 'postgres';
import { parse } from 'smol-toml';

// One chain, with one validator and one observer, goes through the life of a local network. Its
// parent folder is closed to other accounts, which matters when the tests run as root.
jest.setTimeout(240_000);
const PATIENCE = { timeoutMs: 180_000 };

let parent;
let dir;
let basePort;
let firstFlags;

beforeAll(async () => {
  parent = fs.mkdtempSync(join(tmpdir(), 'iroha-localnet-'));
  dir = join(parent, "alice's network");
  basePort = await freePortRange(200);
  const { stdout: key } = await runCommand('kagami', ['keys', '--compact']);
  const generate = ['genesis', 'generate', '--chain-id', 'ours', '--genesis-public-key'];
  const { stdout } = await runCommand('kagami', [...generate, key.split('\n')[0]]);
  fs.writeFileSync(join(parent, 'genesis.json'), stdout);
  firstFlags = [
    '--validators=1',
    '--observers=1',
    `--base-port=${basePort}`,
    '--genesis=genesis.json',
  ];
});
afterAll(async () => {
  await localnet(['down']);
  fs.rmSync(parent, { recursive: true });
});

const localnet = (args, env) =>
  runCommand('iroha', ['localnet', ...args, '--dir', dir], { cwd: parent, env });

async function succeed(...args) {
  const { code, stdout, stderr } = await localnet(args);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout;
}

async function failure(args, env) {
  const { code, stderr } = await localnet(args, env);
  expect(code).toBe(1);
  expect(stderr).toMatch(/^error: [^\n]+\n$/);
  return stderr;
}

function foreground(flags) {
  const args = [commandScript('iroha'), 'localnet', 'up', '--dir', dir, ...flags];
  const child = spawn(process.execPath, args, { cwd: parent, stdio: ['ignore', 'pipe', 'ignore'] });
  const run = { child, output: '', exit: once(child, 'exit') };
  child.stdout.setEncoding('utf8').on('data', (text) => (run.output += text));
  return run;
}

const running = async () => (await networkStatus(dir)).processes.filter(({ pid }) => pid !== null);
const runningNames = async () => (await running()).map(({ name }) => name);

async function bobsRoses(peer) {
  const { peers, accounts } = readDescription(dir);
  const path = `/v1/accounts/${encodeURIComponent(accounts.bob.id)}/assets`;
  const response = await fetch(peers[peer].torii_urls[0] + path);
  return (await response.json()).items[0]?.quantity;
}

async function schemasOf(peer) {
  const sql = postgres(parse(fs.readFileSync(join(dir, peer, 'peer.toml'), 'utf8')).postgres.url);
  const rows = await sql`
    select nspname from pg_namespace where nspowner = current_user::regrole order by 1`;
  await sql.end();
  return rows.map(({ nspname }) => nspname);
}

async function whilePortIsTaken(port, action) {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening');
  return action().finally(() => server.close());
}

test('a taken port, a missing binary or a bad genesis gets one line and creates nothing', async () => {
  expect(await whilePortIsTaken(basePort + 1, () => failure(['up', ...firstFlags]))).toContain(
    `port ${basePort + 1}, which peer1 needs, is already in use`,
  );
  const absent = { IROHA_NATS_SERVER: join(parent, 'absent') };
  expect(await failure(['up', ...firstFlags], absent)).toMatch(
    /IROHA_NATS_SERVER .* cannot be run/,
  );
  fs.writeFileSync(join(parent, 'bad.json'), '{}');
  expect(await failure(['up', ...firstFlags, '--genesis=bad.json'])).toMatch(/genesis.*chain/);
  expect(fs.existsSync(dir)).toBe(false);
});

test("a folder's own files are not overwritten", async () => {
  fs.mkdirSync(dir);
  fs.writeFileSync(join(dir, 'client.toml'), 'mine');
  expect(await failure(['up', ...firstFlags])).toMatch(/client.toml is in the way/);
  expect(fs.readFileSync(join(dir, 'client.toml'), 'utf8')).toBe('mine');
  fs.rmSync(join(dir, 'client.toml'));
});

test('Ctrl-C during the first start leaves nothing running', async () => {
  const { child, exit } = foreground(firstFlags);
  await waitFor(() => fs.existsSync(join(dir, 'postgres')), 'Postgres to be set up', PATIENCE);
  child.kill('SIGINT');
  expect(await exit).toEqual([130, null]);
  expect(await running()).toEqual([]);
});

test('the printed transfer works, and a hang-up also ends a process that was restarted', async () => {
  const run = foreground(firstFlags);
  await waitFor(() => run.output.includes('Ctrl-C'), 'the network', PATIENCE);
  expect(run.output).toContain(`http://127.0.0.1:${basePort + 1}`);
  expect(readDescription(dir).chain).toBe('ours');
  const [, pasted] = /^ +npx iroha (.*)$/m.exec(run.output);
  const script = `"$0" "$1" ${pasted}`;
  const transfer = spawnSync('sh', ['-c', script, process.execPath, commandScript('iroha')], {
    cwd: parent,
  });
  expect(JSON.parse(transfer.stdout.toString()).kind).toBe('Applied');
  await waitFor(async () => (await bobsRoses(1)) === '1', 'the observer', PATIENCE);

  expect(await failure(['kill', 'peer1/executor'])).toMatch(/without --split/);
  expect(await failure(['up', '--split'])).toMatch(/running without --split/);
  await succeed('kill', 'peer1');
  expect(await runningNames()).toEqual(['nats', 'postgres', 'peer0']);
  await succeed('start', 'peer1');
  expect(await runningNames()).toContain('peer1');

  run.child.kill('SIGHUP');
  expect(await run.exit).toEqual([0, null]);
  expect(await running()).toEqual([]);
});

test('keys and credentials are for the owner only', () => {
  const files = [
    'client.toml',
    'network.json',
    'localnet.json',
    'peer0/peer.toml',
    'nats/nats.conf',
  ];
  expect(files.map((file) => fs.statSync(join(dir, file)).mode & 0o777)).toEqual(
    Array(5).fill(0o600),
  );
  expect(fs.statSync(parent).mode & 0o777).toBe(0o700);
});

test('flags that contradict the saved network are refused', async () => {
  expect(await failure(['up', '--validators=4'])).toMatch(/made with --validators 1/);
  expect(await failure(['up', '--no-planes'])).toMatch(/made with other planes/);
  const other = fs.readFileSync(join(parent, 'genesis.json'), 'utf8').replace('ours', 'theirs');
  fs.writeFileSync(join(parent, 'other.json'), other);
  expect(await failure(['up', '--genesis=other.json'])).toMatch(/another genesis/);
});

test('a peer that refuses to start is explained, and the rest is stopped again', async () => {
  const file = join(dir, 'peer1/peer.toml');
  const sound = fs.readFileSync(file, 'utf8');
  fs.writeFileSync(file, `colour = "red"\n${sound}`);
  const line = await failure(['up', '--detach']).finally(() => fs.writeFileSync(file, sound));
  expect(line).toMatch(/peer1 stopped: .*colour/);
  expect(await running()).toEqual([]);
});

test('after SIGKILL of everything the chain resumes, split, though its pids are in use', async () => {
  await succeed('up', '--detach');
  for (const { pid } of await running()) process.kill(pid, 'SIGKILL');
  await waitFor(async () => (await running()).length === 0, 'every process to end');
  const { uid, gid } = fs.statSync(join(dir, 'postgres/data'));
  const stranger = spawn('sleep', ['240'], { uid, gid, cwd: '/' });
  const lock = join(dir, 'postgres/data/postmaster.pid');
  fs.writeFileSync(lock, fs.readFileSync(lock, 'utf8').replace(/^\d+/, String(stranger.pid)));

  await succeed('up', '--split', '--detach').finally(() => stranger.kill());
  expect(await runningNames()).toHaveLength(18);
  expect([await bobsRoses(0), await bobsRoses(1)]).toEqual(['1', '1']);
});

test.each([
  ['peer0/executor', ['kura', 'sumeragi']],
  ['peer1', []],
])('%s is rebuilt after a wipe, and up starts only it', async (target, kept) => {
  const before = await runningNames();
  await succeed('wipe', target);
  const schemas = await schemasOf(target.split('/')[0]);
  expect(schemas.filter((name) => kept.length === 0 || !PLANE_NAMES.includes(name))).toEqual(kept);

  const { started } = JSON.parse(await succeed('up', '--detach', '--output-format=json'));
  expect(started).toEqual(before.filter((name) => name.startsWith(target)));
  const hasRose = async (peer) => (await bobsRoses(peer)) === '1';
  await waitFor(async () => (await hasRose(0)) && (await hasRose(1)), 'the balances', PATIENCE);
});

test('a plane that is wiped loses its files, and its peer stays ready meanwhile', async () => {
  const folder = join(dir, 'peer0/sorafs');
  expect(fs.readdirSync(folder)).toContain('FORMAT');
  await succeed('wipe', 'peer0/sorafs');
  expect(fs.existsSync(folder)).toBe(false);
  const { torii_urls, admin_urls } = readDescription(dir).peers[0];
  expect((await fetch(`${torii_urls[0]}/readyz`)).status).toBe(200);
  await succeed('start', 'peer0/sorafs');
  expect((await fetch(`${admin_urls.sorafs}/readyz`)).status).toBe(200);
});

test('down stops every process', async () => {
  await succeed('down');
  const { processes } = JSON.parse(await succeed('status', '--output-format=json'));
  expect(processes.map(({ state }) => state)).toEqual(Array(18).fill('stopped'));
});
