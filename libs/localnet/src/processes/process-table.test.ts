import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { waitFor } from '@iroha-ts/testing';
import { childrenOf, isAlive } from './identity.js';
import { ProcessTable } from './process-table.js';

let folder;
let table;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'iroha table '));
  table = new ProcessTable(join(folder, 'run'), { detached: true });
});
afterEach(async () => {
  await table.kill('peer0/kura');
  rmSync(folder, { recursive: true });
});

const launch = (script, command = '/bin/sh') =>
  table.launch('peer0/kura', {
    command,
    args: ['-c', script],
    cwd: folder,
    env: process.env,
    log: join(folder, 'out.log'),
  });

test('a pid that now belongs to another process is not signalled', async () => {
  await launch('exec sleep 60');
  const stranger = table.find('peer0/kura');
  const path = join(folder, 'run/peer0.kura.json');
  const record = readFileSync(path, 'utf8');
  writeFileSync(path, JSON.stringify({ ...JSON.parse(record), started: 'long ago' }));

  expect(await table.stop('peer0/kura')).toBe(false);
  expect(await table.kill('peer0/kura')).toBe(false);
  expect(isAlive(stranger)).toBe(true);
  writeFileSync(path, record);
});

test("a copy of a folder does not stop the original's processes", async () => {
  await launch('exec sleep 60');
  cpSync(join(folder, 'run'), join(folder, 'copy'), { recursive: true });
  const copy = new ProcessTable(join(folder, 'copy'), { detached: true });
  expect(await copy.kill('peer0/kura')).toBe(false);
  expect(table.find('peer0/kura')).toBeDefined();
});

test('a paused process can be stopped', async () => {
  await launch('exec sleep 60');
  process.kill(table.find('peer0/kura').pid, 'SIGSTOP');
  expect(await table.stop('peer0/kura')).toBe(true);
  expect(table.find('peer0/kura')).toBeUndefined();
});

test('a kill takes the children too', async () => {
  await launch('sleep 60 & wait');
  const child = await waitFor(() => childrenOf(table.find('peer0/kura'))[0], 'the child');
  await table.kill('peer0/kura');
  expect(isAlive(child)).toBe(false);
});

test.each([
  [
    `echo '{"level":"error","msg":"old news"}'; echo 'irohad: no genesis' >&2`,
    'irohad: no genesis',
  ],
  [`echo '{"level":"fatal","msg":"halted"}'; echo '{"level":"info","msg":"stopped"}'`, 'halted'],
  ['true', 'it wrote nothing'],
])('a process that ends is explained by its own output: %s', async (script, reason) => {
  writeFileSync(join(folder, 'out.log'), 'FATAL: from an earlier run\n');
  const launched = await launch(script);
  const failure = await waitFor(() => launched.failure(), 'the exit');
  expect(failure.message).toBe(`peer0/kura stopped: ${reason} (see ${join(folder, 'out.log')})`);
});

test('a missing program is named', async () => {
  await expect(launch('', join(folder, 'absent'))).rejects.toMatchObject({
    code: 'missing_binary',
  });
});
