import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeSandboxed, waitFor } from '@iroha-ts/testing';
import { GUEST_SERVER } from '../guest.fixture.js';
import { BubblewrapDriver } from './driver.js';
import { evaluate, MIB, never, processesWith, specOf } from './sandbox.fixture.js';
import { bubblewrapSection } from './settings.js';

describeSandboxed('a bubblewrap sandbox', () => {
  const marker = randomUUID();
  const secret = `secret-${randomUUID()}`;
  const started = [];
  let top, bundle, shown, dir, driver, first;
  let printed = '';

  async function start(changes) {
    const replica = await driver.start(specOf(bundle, changes), never);
    started.push(replica);
    return replica;
  }

  beforeAll(async () => {
    // Longer than a socket's path may be.
    top = fs.mkdtempSync(join(tmpdir(), `iroha-sandbox-${'x'.repeat(100)}`));
    [bundle, dir] = [join(top, 'bundle'), join(top, 'driver')];
    fs.mkdirSync(bundle, { mode: 0o755 });
    fs.writeFileSync(join(bundle, 'server.cjs'), GUEST_SERVER, { mode: 0o755 });
    // It stands for a system folder in which a peer is installed.
    shown = fs.mkdtempSync('/var/tmp/iroha-shown-');
    fs.chmodSync(shown, 0o755);
    fs.mkdirSync(join(shown, 'iroha/peer0'), { recursive: true });
    for (const name of ['tool', 'loose.key', 'iroha/other.key', 'iroha/peer0/peer.toml']) {
      fs.writeFileSync(join(shown, name), name);
    }
    const privatePaths = [join(shown, 'iroha/peer0'), join(shown, 'loose.key')];
    const settings = bubblewrapSection.parse({ watch_interval_ms: 100, max_tasks: 30 });
    driver = new BubblewrapDriver(
      { ...settings, folders: [shown] },
      { dir, privatePaths, log: console },
    );
    await driver.open();
    first = await start({
      command: ['node', '/app/server.cjs', marker],
      files: [{ path: 'secrets/a/key', content: Buffer.from(secret) }],
      output: (bytes) => (printed += bytes),
    });
  });
  afterAll(async () => {
    await Promise.all(started.map((replica) => (replica.stop(0), replica.exited)));
    for (const folder of [top, shown]) fs.rmSync(folder, { recursive: true });
  });

  test('it has its own environment, files and limits, and its output is passed on', async () => {
    const seen = await evaluate(
      first,
      `console.log('hello'), ({
        env: Object.keys(process.env).sort(),
        cwd: process.cwd(),
        node: process.version,
        secret: fs.readFileSync('/run/soracloud/secrets/a/key', 'utf8'),
        openFiles: sh('ulimit -Hn').trim(),
      })`,
    );
    const node = process.version;
    expect(seen).toEqual({ env: ['PATH', 'PORT'], cwd: '/app', node, secret, openFiles: '99' });
    await waitFor(() => printed === 'hello\n', 'the output');
    expect(processesWith(secret)).toEqual([]);
  });

  test("it shares no namespace, has no capability, and is not the host's root", async () => {
    const kinds = ['cgroup', 'ipc', 'mnt', 'net', 'pid', 'user', 'uts'];
    const inside = await evaluate(
      first,
      `${JSON.stringify(kinds)}.map((kind) => fs.readlinkSync('/proc/self/ns/' + kind))`,
    );
    const outside = kinds.map((kind) => fs.readlinkSync(`/proc/self/ns/${kind}`));
    expect(inside.filter((namespace) => outside.includes(namespace))).toEqual([]);
    const status = await evaluate(first, `fs.readFileSync('/proc/self/status', 'utf8')`);
    expect(status).toMatch(/CapPrm:\s+0+\n.*CapBnd:\s+0+\n.*NoNewPrivs:\s+1\nSeccomp:\s+2/s);
    await expect(evaluate(first, `sh('unshare --user true')`)).rejects.toThrow('unshare failed');
    expect(processesWith(marker).map(({ uid }) => uid)).toEqual([process.getuid() || 60_900]);
  });

  test("it writes only its volumes, and sees none of the peer's files", async () => {
    const write = (path) => evaluate(first, `attempt(() => fs.writeFileSync('${path}', '0'))`);
    const read = (path) => evaluate(first, `attempt(() => fs.readFileSync('${path}', 'utf8'))`);
    for (const folder of ['/app', '/usr', '/usr/bin', '/etc', '/run', '/lease', '/dev', shown]) {
      expect([folder, await write(`${folder}/new`)]).toEqual([folder, 'EROFS']);
    }
    expect(await write('/proc/self/comm')).toBe('EROFS');
    expect(await read(`${shown}/tool`)).toBe('tool');
    expect(await read(`${shown}/loose.key`)).toBe('EACCES');
    for (const path of [`${shown}/iroha/peer0/peer.toml`, `${shown}/iroha/other.key`, top]) {
      expect(await read(path)).toBe('ENOENT');
    }
  });

  test('it reaches no listener of the host', async () => {
    const servers = [{ host: '127.0.0.1', port: 0 }, { path: `\0${marker}` }].map((address) =>
      createServer().listen(address),
    );
    await Promise.all(servers.map((server) => once(server, 'listening')));
    const answers = await evaluate(
      first,
      `Promise.all([dial(${servers[0].address().port}, '127.0.0.1'), dial('\\x00${marker}')])`,
    ).finally(() => servers.forEach((server) => server.close()));
    expect(answers).toEqual(['ECONNREFUSED', 'ECONNREFUSED']);
  });

  test("a script's last words and status are kept", async () => {
    let said = '';
    const { exited } = await start({
      command: ['sh', '-c', 'echo sorry > /dev/stderr; exit 3'],
      output: (bytes) => (said += bytes),
    });
    expect([(await exited).message, said]).toEqual(['it exited with the status 3', 'sorry\n']);
  });

  test('it cannot start more tasks than its limit', async () => {
    const forks = `sh('for i in $(seq 60); do sleep 1 & done; wait')`;
    await expect(evaluate(first, forks)).rejects.toThrow(/fork/i);
  });

  test('it gets no more tasks than the host allows, and is first in line if memory runs out', async () => {
    let said = '';
    const { exited } = await start({
      command: ['sh', '-c', 'grep processes /proc/self/limits; cat /proc/self/oom_score_adj'],
      limits: { ...specOf(bundle).limits, tasks: 65_535 },
      output: (bytes) => (said += bytes),
    });
    await exited;
    expect(said.match(/\d+/g)).toEqual(['42', '42', '1000']);
  });

  test('volumes outlast it, and links in them lead the host nowhere', async () => {
    const outside = join(top, 'outside');
    fs.mkdirSync(outside);
    fs.writeFileSync(join(outside, 'large'), Buffer.alloc(8 * MIB, 1));
    const moves = await evaluate(
      first,
      `fs.writeFileSync('/kept', 'root'), fs.writeFileSync('/lease/state/kept', 'state'),
       fs.symlinkSync('${outside}', '/lease/state/link'),
       ['/tmp', '/lease/root_disk/usr'].map((path) => attempt(() => fs.renameSync(path, path + '2')))`,
    );
    expect(moves).toEqual(['EBUSY', 'EBUSY']);
    await first.stop(5000);
    expect(await first.exited).toEqual({ reason: 'exited', message: expect.stringMatching(/143/) });
    expect(processesWith(marker)).toEqual([]);
    await expect(first.connect(never)).rejects.toThrow('it has ended');

    const point = join(dir, 'volumes/1-a/root/run');
    fs.rmdirSync(point);
    fs.symlinkSync(outside, point);
    const second = await start();
    const kept = `['/lease/root_disk/kept', '/lease/state/kept'].map((p) => fs.readFileSync(p, 'utf8'))`;
    expect(await evaluate(second, kept)).toEqual(['root', 'state']);
    expect(await evaluate(second, `fs.writeFileSync('/lease/state/more', 'x') ?? 1`)).toBe(1);
    await second.stop(0);

    expect(await driver.leases()).toEqual(['1-a']);
    await driver.release('1-a');
    expect([await driver.leases(), fs.readdirSync(outside)]).toEqual([[], ['large']]);
  });

  test('a volume that passes its limit ends it, and can then only shrink', async () => {
    const write = (name, bytes) =>
      `attempt(() => fs.writeFileSync('/srv/data/state/${name}', Buffer.alloc(${bytes}, 1)))`;
    const greedy = await start();
    expect(await evaluate(greedy, write('a', 3 * MIB))).toBe('done');
    await evaluate(greedy, write('b', 3 * MIB)).catch(() => undefined);
    expect(await greedy.exited).toEqual({
      reason: 'limit',
      message: `the volume state grew past its ${4 * MIB} bytes`,
    });

    const full = await start();
    expect([await evaluate(full, write('c', 1)), full.isOutdated]).toEqual(['EFBIG', false]);
    await evaluate(full, `fs.rmSync('/lease/state/a')`);
    await waitFor(() => full.isOutdated, 'the room to be seen');
  });

  test('memory past the limit ends it, and so does a grace that it ignores', async () => {
    const [hungry, stubborn] = await Promise.all([start({ lease: '2' }), start({ lease: '3' })]);
    await evaluate(hungry, `state.held = Buffer.alloc(${160 * MIB}, 1), 0`).catch(() => undefined);
    expect((await hungry.exited).message).toBe(`it used more than its ${96 * MIB} bytes of memory`);
    await evaluate(stubborn, `process.on('SIGTERM', () => undefined), 0`);
    await stubborn.stop(100);
    expect((await stubborn.exited).message).toBe('it was killed');
  });

  test("the peer's files directly in a folder that replicas see stop the driver", async () => {
    const settings = { ...bubblewrapSection.parse({}), folders: [shown] };
    const exposed = new BubblewrapDriver(settings, { dir, privatePaths: [shown], log: console });
    await expect(exposed.open()).rejects.toThrow(`replicas would see ${shown}`);
    await expect(exposed.start(specOf(bundle), never)).rejects.toThrow('not open');
  });
});
