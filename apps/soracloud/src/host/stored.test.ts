import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encodeUtf8 } from '@iroha-ts/codec';
import * as sorafs from '@iroha-ts/sorafs';
import { BadBundle, Bundles } from './bundles.js';
import { checkEntrypoint } from './entrypoint.js';
import { loadHostKey, prepareHostFolder } from './host-folder.js';
import { Leases } from './leases.js';
import { OutputLogs } from './output-logs.js';

let dir;
beforeEach(() => (dir = fs.mkdtempSync(join(tmpdir(), 'iroha-host-'))));
afterEach(() => fs.rmSync(dir, { recursive: true }));

describe('volumes', () => {
  const DAY_MS = 86_400_000;
  let present;
  const driver = {
    leases: async () => present,
    release: async (lease) => (present = present.filter((each) => each !== lease)),
  };
  /** Each look is by a host that has just started. */
  async function look(height, day, leases, genesis = 'aa') {
    const keeper = new Leases(dir, genesis, driver, DAY_MS);
    await keeper.open();
    const assigned = new Map(leases.map((lease) => [lease, 'live']));
    await keeper.observe({ assigned, heights: [height, height], nowMs: day * DAY_MS });
    await keeper.releaseExpired(day * DAY_MS);
    return present;
  }
  beforeEach(() => ((present = ['mine', 'unknown']), look(10, 0, ['mine'])));

  test('they go once their service has been away for the whole retention', async () => {
    await look(11, 1, []);
    await look(12, 1.9, ['mine']);
    await look(13, 2, []);
    expect(await look(13, 2.9, [])).toEqual(['mine', 'unknown']);
    expect(await look(13, 3, [])).toEqual(['unknown']);
  });

  test('neither an older state nor another chain deletes them', async () => {
    for (const day of [1, 5, 50]) {
      expect(await look(9, day, [])).toEqual(['mine', 'unknown']);
      expect(await look(99, day, [], 'bb')).toEqual(['mine', 'unknown']);
    }
  });
});

describe('bundles', () => {
  const FILES = {
    'a/b.txt': 'b',
    empty: '',
    'run.sh': '#!/bin/sh\r\n',
    large: 'xy'.repeat(400_000),
  };
  const pack = (files) =>
    sorafs.packInMemory(
      Object.fromEntries(Object.entries(files).map(([path, text]) => [path, encodeUtf8(text)])),
    );

  async function fetchFrom(served, maxBytes = 1e6) {
    const archive = await pack(FILES);
    const policy = { min_replicas: 1, storage_class: 'hot', retention_epoch: 0n };
    const manifest = sorafs.encodeManifest(sorafs.buildManifest(archive, policy));
    const { plan, car } = { ...archive, ...(await served(archive)) };
    const bundles = new Bundles(join(dir, 'bundles'), {
      ledger: { find: () => [['', { manifest, content_length: archive.plan.size }]] },
      sorafs: {
        readPlan: async () => ({ data: sorafs.PlanFrame.encode(plan) }),
        readCar: () => [{ data: car }],
      },
      ...{ maxBytes, counts: { fetched: 0, failed: 0 } },
    });
    await bundles.open();
    return bundles.folderOf(sorafs.manifestDigest(manifest));
  }

  test('one is unpacked whole, and a script with CRLF is named as such', async () => {
    const folder = await fetchFrom((archive) => archive);
    for (const [path, text] of Object.entries(FILES)) {
      expect(fs.readFileSync(join(folder, path), 'utf8')).toBe(text);
      expect(fs.statSync(join(folder, path)).mode & 0o777).toBe(0o755);
    }
    const recipe = { entrypoint: '/app/run.sh', spec: { command: ['/app/run.sh'] } };
    await expect(checkEntrypoint(recipe, folder)).rejects.toThrow('with LF endings');
  });

  test.each([
    ['another plan', () => pack({ ...FILES, more: '1' })],
    ['another archive', async () => ({ car: (await pack({ ...FILES, 'a/b.txt': 'c' })).car })],
    ['a changed byte', ({ car }) => ({ car: car.with(500_000, 0) })],
    ['an archive that ends early', ({ car }) => ({ car: car.subarray(0, -1) })],
  ])('%s leaves nothing', async (_, served) => {
    await expect(fetchFrom(served)).rejects.toBeInstanceOf(sorafs.SorafsError);
    expect(fs.readdirSync(join(dir, 'bundles'))).toEqual([]);
  });

  test("one over the host's limit is refused before it is read", async () => {
    await expect(fetchFrom(() => ({ car: null }), 1000)).rejects.toBeInstanceOf(BadBundle);
  });
});

test('the host key survives the loss of its file, or a new service key', async () => {
  const signer = (byte) => ({ sign: () => Buffer.alloc(64, byte) });
  const key = await loadHostKey(dir, signer(1));
  expect(await loadHostKey(dir, signer(2))).toEqual(key);
  fs.rmSync(join(dir, 'host.key'));
  expect(await loadHostKey(dir, signer(1))).toEqual(key);
  expect(fs.statSync(join(dir, 'host.key')).mode & 0o777).toBe(0o600);
});

test("a later release's folder is refused", async () => {
  await prepareHostFolder(dir);
  expect(fs.readFileSync(join(dir, 'FORMAT'), 'utf8')).toBe('iroha-ts hosting 1\n');
  fs.writeFileSync(join(dir, 'FORMAT'), 'iroha-ts hosting 2\n');
  await expect(prepareHostFolder(dir)).rejects.toThrow('iroha-ts hosting 2');
});

test('output keeps its newest part in two bounded files, until its service has gone', async () => {
  const logs = new OutputLogs(dir, 10);
  for (const text of ['first\n', 'second\n', 'x'.repeat(50), 'last\n']) {
    logs.write('live', Buffer.from(text));
  }
  const read = (name) => fs.readFileSync(join(dir, name), 'utf8');
  expect([read('live.log.1'), read('live.log')]).toEqual(['x'.repeat(10), 'last\n']);
  logs.write('other', Buffer.from('1'));
  await logs.keepOnly(new Set(['other']));
  expect(fs.readdirSync(dir)).toEqual(['other.log']);
});
