import { generateKeyPairSync } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { formatPrivateKey, generatePrivateKey } from '@iroha-ts/crypto';
import { APP, LIVE, Scaffold, soracloud, VAULT } from './app.fixture.js';

let app;
beforeEach(async () => {
  app = await Scaffold.create();
});

async function expectLines(kind, ...patterns) {
  const lines = (await app.doctor())[kind];
  expect(lines).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
}

const plan = async () => (await soracloud('app', 'local-plan', '--manifest', app.dir)).stdout;

test('one run names every bad field of every file', async () => {
  app.edit(LIVE.container, (json) => {
    json.entrypont = json.entrypoint;
    json.resources.max_tasks = 'many';
    delete json.runtime;
  });
  app.edit(LIVE.service, (json) => (json.lease_volumes[1].kind = 'Floppy'));
  app.write('config/public-config.json', '{"greeting": }');
  app.edit(VAULT.service, (json) => {
    json.route.host = 'other.sora';
    json.handlers[0].entrypoint = 'sumary';
    json.handlers[1].entrypoint = 'summary';
  });
  app.edit(APP, (json) => (json.static_site.dist_dir = 'dist'));
  await expectLines(
    'problems',
    `^${LIVE.container}: entrypont: unknown field .did you mean entrypoint`,
    `^${LIVE.container}: runtime: this field is required`,
    `^${LIVE.container}: resources.max_tasks: expected an integer`,
    `^${LIVE.service}: lease_volumes.1..kind: .*Floppy`,
    '^config/public-config.json: .*line 1',
    `^${VAULT.service}: route.host: is other.sora, and the app's public_host is shop.sora`,
    `^${VAULT.service}: handlers.0..entrypoint: .* "sumary" .did you mean summary`,
    `^${VAULT.service}: handlers.1..entrypoint: the class Update needs a kotoage fn`,
    `^${APP}: static_site.dist_dir: cannot read dist: no such file`,
  );
  const planned = await soracloud('app', 'local-plan', '--manifest', app.manifest);
  expect(planned).toMatchObject({ code: 1, stdout: '' });
  expect(planned.stderr).toMatch(/^error: .* has 9 problems$/m);
});

test.each([
  [APP, (json) => Object.assign(json, { schema_version: 2, more: 1 }), 'schema_version: .* not 2'],
  [
    APP,
    (json) => (json.services[1].service_manifest = 'x'),
    'services.1..service_manifest: cannot',
  ],
  [APP, (json) => (json.services[1].init_args = {}), 'services.1..init_args: .* no hajimari'],
  [LIVE.container, (json) => (json.entrypoint = 'server.js'), 'entrypoint: .* server.mjs'],
  [LIVE.container, (json) => delete json.bundle_path, 'bundle_path: must name'],
  [LIVE.container, (json) => (json.bundle_hash = '11'.repeat(32)), 'bundle_hash: .* leave it out'],
  [LIVE.service, (json) => json.lease_volumes.shift(), 'lease_volumes: .* exactly one'],
  [VAULT.service, (json) => (json.service_name = 'shop_live'), 'service_name: .* also the name'],
  [
    VAULT.service,
    (json) => (json.route.path_prefix = '/api/v1'),
    'route.path_prefix: .* both claim',
  ],
])('fault %# is the one problem of %s', async (file, change, problem) => {
  app.edit(file, change);
  await expectLines('problems', `^${file}: ${problem}`);
});

test('a contract that does not compile is named by its line', async () => {
  app.write(VAULT.source, 'seiyaku V {\n  view fn summary() -> int { return nothing; }\n}');
  await expectLines('problems', `^${VAULT.source}: line 2, column 37: .*nothing`);
});

test("an initialiser's arguments are needed", async () => {
  app.replace(VAULT.source, 'state int saves;', 'state int saves; hajimari(start: int) {}');
  await expectLines('problems', 'init_args: .* needs start: int');
  app.edit(APP, (json) => (json.services[1].init_args = { start: 1 }));
  await expectLines('problems');
});

test('a script that Linux could not start is a problem', async () => {
  app.edit(LIVE.container, (json) => (json.entrypoint = '/app/run.sh'));
  const script = 'services/live/bundle/run.sh';
  app.write(script, '#!/bin/sh\r\nnode server.mjs\r\n');
  await expectLines('problems', 'run.sh has Windows line ends');
  app.write(script, 'node server.mjs\n');
  await expectLines('problems', 'does not start with #!');
  app.write(script, '#!/bin/sh\nnode server.mjs\n');
  await expectLines('problems');
});

test('what may be meant is only a warning', async () => {
  app.edit(LIVE.container, (json) => json.required_secret_names.push('live/token'));
  app.edit(LIVE.service, (json) => (json.rollout = { canary_percent: 20 }));
  app.write('site/api/v1/notes.txt', 'hidden');
  await expectLines('problems');
  await expectLines(
    'warnings',
    'rollout.canary_percent',
    'required_secret_names.0.: live/token .* unless secret-set',
    'shop_live has the path /api/v1, which hides /api/v1/notes.txt',
  );
});

test('files as Windows saves them, and litter in the folders, give the same plan', async () => {
  const clean = await plan();
  app.replace(APP, 'services/live/service', 'services\\\\live\\\\service');
  for (const file of [APP, LIVE.container, LIVE.service, VAULT.source]) {
    app.write(file, Buffer.from(`\ufeff${app.read(file).replaceAll('\n', '\r\n')}`, 'utf16le'));
  }
  app.write('site/.git/config', '[core]');
  app.write('site/assets/.DS_Store', 'x');
  app.write('services/live/bundle/node_modules/.bin/tool', 'x');
  expect(await plan()).toBe(clean);
  expect(clean).toContain('manifest_digest');
});

describe('what would be public', () => {
  const SECRET = 'tea-party-at-six';

  function declareSecret(path, value = `${SECRET}\n`) {
    app.write(path, value);
    app.edit(APP, (json) => (json.services[0].secrets = { 'live/api_key': path }));
  }

  test('holds no declared secret, whatever public_files says', async () => {
    declareSecret('secrets/api-key');
    await expectLines('problems');
    app.edit(LIVE.container, (json) => (json.env = { KEY: SECRET }));
    app.write('config/public-config.json', `"${SECRET}"`);
    app.write('services/live/bundle/big.txt', `${'x'.repeat(2 ** 20 - 5)}${SECRET}`);
    app.write('site/notes.txt', Buffer.from(SECRET, 'utf16le'));
    app.edit(APP, (json) => (json.public_files = ['site/notes.txt']));
    const files = [LIVE.container, 'public-config.json', 'big.txt', 'notes.txt'];
    await expectLines(
      'problems',
      ...files.map((file) => `${file}: it holds the secret live/api_key`),
    );
    expect((await app.doctor()).output).not.toContain(SECRET);
  });

  test("is not a secret's own file, however short", async () => {
    declareSecret('site/pin.txt', '1234');
    await expectLines('problems', '^site/pin.txt: it holds the secret');
  });

  test('does not show a secret that was put in place of its path', async () => {
    app.edit(APP, (json) => (json.services[0].secrets = { 'live/api_key': SECRET }));
    const { warnings, output } = await app.doctor();
    expect(warnings).toEqual([expect.stringContaining('names no file')]);
    expect(output).not.toContain(SECRET);
  });

  const pem = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
  test.each([
    ['services/live/bundle/.env.local', 'A=1', 'is named like a secret'],
    ['site/secrets/a.txt', 'x', 'is named like a secret'],
    ['site/tls.pem', pem, 'holds a private key'],
    ['site/account.json', JSON.stringify({ pem }), 'holds a private key'],
    ['site/key.js', `'${formatPrivateKey(generatePrivateKey('ed25519'))}'`, 'holds a private key'],
  ])('has %s only if public_files lists it', async (file, content, reason) => {
    app.write(file, content);
    await expectLines('problems', `^${file}: it ${reason}`);
    app.edit(APP, (json) => (json.public_files = [`./${file}`]));
    await expectLines('problems');
  });

  test('may speak of keys', async () => {
    const publicKey = `ed0120${'AB'.repeat(32)}`;
    app.write('site/pem.js', `text.startsWith('-----BEGIN PRIVATE KEY-----'); '${publicKey}'`);
    await expectLines('problems');
  });

  test('has no link', async () => {
    symlinkSync(app.manifest, join(app.dir, 'site/link'));
    await expectLines('problems', 'site/link: it is a link');
  });
});

test.each(['--secret', '--secret-value', '--value'])(
  'secret-set refuses %s unseen',
  async (flag) => {
    const { code, stderr } = await soracloud('secret-set', `${flag}=hunter2`);
    expect([code, stderr]).toEqual([1, expect.stringContaining('use --secret-file')]);
    expect(stderr).not.toContain('hunter2');
  },
);
