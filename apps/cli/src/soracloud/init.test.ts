import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder, Scaffold, soracloud } from './app.fixture.js';

const init = (dir, ...flags) => soracloud('app', 'init', '--output-dir', dir, ...flags);

test('a new app has no problem, no warning and no placeholder', async () => {
  const app = await Scaffold.create();
  expect(await app.doctor()).toMatchObject({ problems: [], warnings: [] });
  const files = readdirSync(app.dir, { recursive: true }).filter((path) => /\.\w+$/.test(path));
  expect(files.filter((path) => app.read(path).includes('{{'))).toEqual([]);
  expect(app.read('.gitignore')).toContain('secrets/');
});

test('the plan has the routes, manifests, frontend and scripts', async () => {
  const dir = newFolder();
  const names = ['--app-name', 'solswap_indexer', '--public-host', 'Solswap-Indexer.sora'];
  await init(dir, '--template', 'split-app', '--app-version', '0.3.0', ...names);
  const args = ['app', 'local-plan', '--manifest', join(dir, 'app_manifest.json')];
  const plan = JSON.parse((await soracloud(...args, '--output-format', 'json')).stdout);
  expect(plan).toMatchObject({
    public_host: 'solswap-indexer.sora',
    routes: [
      { path: '/api/v1/user/save', plane: 'IVM', target: 'Update save' },
      { path: '/api/v1/user', plane: 'IVM', service_name: 'solswap_indexer_vault' },
      { path: '/api/v1', plane: 'Inrou', service_name: 'solswap_indexer_live' },
      { path: '/', plane: 'SoraFS' },
    ],
    services: [
      { service_version: '0.3.0', service_manifest: `${dir}/services/live/service_manifest.json` },
      { service_version: '0.3.0', bundle: `${dir}/services/vault/vault.ko` },
    ],
    frontend: { dist_dir: `${dir}/site`, files: 3 },
    scripts: { dev: `${dir}/scripts/dev.mjs` },
  });
  expect((await soracloud(...args)).stdout).toMatch(/^ +\/api\/v1 +Inrou +solswap_indexer_live/m);
});

test('nothing is written if one file or link is in the way', async () => {
  const [withFile, withLink] = [newFolder(), newFolder()];
  writeFileSync(join(withFile, 'README.md'), 'mine');
  symlinkSync('elsewhere', join(withLink, 'README.md'));
  for (const dir of [withFile, withLink]) {
    const { code, stderr } = await init(dir, '--app-name', 'shop');
    expect([code, readdirSync(dir)]).toEqual([1, ['README.md']]);
    expect(stderr).toContain(`would overwrite ${dir}/README.md`);
  }
  expect(readFileSync(join(withFile, 'README.md'), 'utf8')).toBe('mine');
});

test.each([
  ['--app-name', '"><b>'],
  ['--app-name', 'a'.repeat(60)],
  ['--app-version', '1 0'],
  ['--public-host', 'example.org'],
  ['--template', 'other'],
])('%s %s is refused', async (flag, value) => {
  const dir = newFolder();
  const { code, stderr } = await init(dir, '--app-name', 'shop', flag, value);
  expect([code, readdirSync(dir)]).toEqual([1, []]);
  expect(stderr).toContain(flag);
});

test('its service counts visits, streams them, and ends its streams when it is stopped', async () => {
  const { dir } = await Scaffold.create();
  const child = spawn(process.execPath, [join(dir, 'scripts/dev.mjs')], { env: { PORT: '0' } });
  try {
    const [line] = await once(child.stdout, 'data');
    const api = `http://127.0.0.1:${/\d+/.exec(line)[0]}/api/v1`;
    await fetch(`${api}/visits`, { method: 'POST' });
    const info = await (await fetch(`${api}/info`)).json();
    expect(info).toMatchObject({ greeting: 'Hello from shop', has_api_key: false, visits: 1 });

    const stream = await fetch(`${api}/stream`);
    const exit = once(child, 'exit');
    child.kill('SIGTERM');
    expect(await stream.text()).toMatch(/^data: \{"version":"dev","visits":1,/);
    expect(await exit).toEqual([0, null]);
  } finally {
    child.kill('SIGKILL');
  }
});
