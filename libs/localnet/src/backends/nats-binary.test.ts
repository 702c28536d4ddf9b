import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findNatsServer } from './nats-binary.js';

const onPackagedPlatform =
  process.platform === 'linux' && process.arch === 'x64' ? test : test.skip;

let folder;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'iroha nats '));
});
afterEach(() => rmSync(folder, { recursive: true }));

function script(name, body) {
  writeFileSync(join(folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return join(folder, name);
}

test('the setting comes before the PATH, and the PATH before the package', async () => {
  const own = script('own', 'echo "nats-server: v2.10.0"');
  script('nats-server', 'echo "nats-server: v3.0.1"');
  expect(await findNatsServer({ env: { PATH: folder, IROHA_NATS_SERVER: own } })).toBe(own);
  expect(await findNatsServer({ env: { PATH: folder } })).toBe('nats-server');
});

test.each([
  ['echo "nats-server: v2.9.10"', /is version 2.9, but .* needs 2.10 or later/],
  ['echo "v20.19.0"', /is not a NATS server/],
  ['exit 1', /cannot be run/],
])('a setting that names `%s` is refused', async (body, reason) => {
  const env = { IROHA_NATS_SERVER: script('own', body) };
  await expect(findNatsServer({ env })).rejects.toThrow(reason);
});

onPackagedPlatform('an old server on the PATH gives way to the cached package', async () => {
  script('nats-server', 'echo "nats-server: v2.9.10"');
  const cached = script('nats-server-2.14.0', '');
  expect(await findNatsServer({ env: { PATH: folder }, caches: [folder] })).toBe(cached);
});

onPackagedPlatform.each([
  ['echo other bytes > fetched.tgz', /fails its integrity check/],
  ['echo "npm error code ENOTCACHED"; exit 1', /npm could not fetch .*ENOTCACHED/],
])('nothing is cached when npm does `%s`', async (body, reason) => {
  script('npm', body);
  const cache = join(folder, 'cache');
  await expect(findNatsServer({ env: { PATH: folder }, caches: [cache] })).rejects.toThrow(reason);
  expect(readdirSync(cache)).toEqual([]);
});
