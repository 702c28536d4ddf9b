import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describeSandboxed, waitFor, workspaceRoot } from '@iroha-ts/testing';
import { processesWith, specOf } from './sandbox.fixture.js';

const DIST = join(workspaceRoot, 'apps/soracloud/dist/bubblewrap');
const NOBODY = 65_534;

const isOpenToAll = (path) =>
  (fs.statSync(path).mode & 1) === 1 && (path === '/' || isOpenToAll(dirname(path)));
/** Root takes another user's place, if that user can get at Node and the checkout. */
const uid = process.getuid() || ([DIST, process.execPath].every(isOpenToAll) ? NOBODY : 0);

const HOST = `
const { BubblewrapDriver } = await import('${DIST}/driver.js');
const [dir, json] = process.argv.slice(1);
const settings = { user_id: 60900, folders: [], max_tasks: 99, watch_interval_ms: 100 };
const driver = new BubblewrapDriver(settings, { dir, privatePaths: [], log: console });
await driver.open();
const start = (script) => driver.start(
  { ...JSON.parse(json), command: ['sh', '-c', script], output: () => undefined },
  new AbortController().signal,
);
const hoarder = await start(
  'mkdir /h; exec 3>/h/a 4>/h/b; chmod 0 /h; for f in 3 4; do head -c 3M /dev/zero >&$f; done; sleep 60',
);
const { message } = await hoarder.exited;
await driver.release('1-a');
const leases = await driver.leases();
await start('trap "" TERM HUP; setsid sh -c "sleep 600; : $MARKER" & sleep 600');
console.log(JSON.stringify({ message, leases }));
`;

describeSandboxed('a host that is not root', () => {
  test('it measures and deletes locked folders, and no replica outlives it', async () => {
    const top = fs.mkdtempSync(join(tmpdir(), 'iroha-unprivileged-'));
    const bundle = join(top, 'bundle');
    fs.mkdirSync(bundle, { mode: 0o755 });
    const user = uid === NOBODY && process.getuid() === 0 ? { uid, gid: uid } : {};
    if (user.uid) fs.chownSync(top, uid, uid);
    const marker = randomUUID();
    const spec = JSON.stringify(specOf(bundle, { env: { MARKER: marker } }));
    const host = spawn(process.execPath, ['--input-type=module', '-e', HOST, `${top}/host`, spec], {
      ...{ ...user, cwd: '/' },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    try {
      const [line] = await Promise.race([once(host.stdout, 'data'), once(host, 'exit')]);
      expect(JSON.parse(line)).toEqual({
        message: expect.stringContaining('the volume root_disk grew past'),
        leases: [],
      });
      const stray = () => processesWith(`: ${marker}`);
      await waitFor(() => stray().length > 0, 'the replica');
      host.kill('SIGKILL');
      await waitFor(() => stray().length === 0, 'the replica to end');
    } finally {
      host.kill('SIGKILL');
      fs.rmSync(top, { recursive: true });
    }
  });
});
