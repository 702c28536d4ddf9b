// One app's life through the commands, on one validator that hosts. Each test follows on the last.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeSandboxed, startNetwork, waitFor } from '@iroha-ts/testing';
import { APP, LIVE, Scaffold, VAULT } from '../../apps/cli/src/soracloud/app.fixture.js';
import { LONG_MS } from '../network.fixture.js';
import { User } from './user.fixture.js';

jest.setTimeout(LONG_MS);

const SECRET = 'tea-party-at-six';
const PATIENTLY = { timeoutMs: LONG_MS, intervalMs: 250 };
const OF_LIVE = '--service-name shop_live';

describeSandboxed('iroha app soracloud', () => {
  let network;
  let alice;
  let app;

  beforeAll(async () => {
    const planes = ['sorafs', 'soracloud'];
    network = await startNetwork({ validators: 1, planes, hosting: true });
    alice = User.named(network, 'alice');
    app = await Scaffold.create();
    await waitFor(async () => (await json('hosts')).items.length === 1, 'the host', PATIENTLY);
  });
  afterAll(() => network?.stop());

  const run = (line, input) => alice.run(`app soracloud ${line}`, input);
  const fails = (line) => alice.fails(`app soracloud ${line}`);
  const deploying = (flags = '') => `app deploy --manifest ${app.manifest} ${flags}`;
  const get = (path) => fetch(new URL(`soradns/shop.sora/${path}`, network.toriiUrl(0)));
  const read = async (path) => (await get(path)).json();
  const page = async () => (await get('')).text();
  const setVersion = (file, version) => app.edit(file, (it) => (it.service_version = version));
  const pinCount = async () => (await alice.items('app sorafs pin list --status active')).length;

  async function json(line, input) {
    const { code, stdout, stderr } = await run(`${line} --output-format json`, input);
    expect({ line, code, stderr }).toMatchObject({ line, code: 0 });
    return JSON.parse(stdout);
  }

  async function ownTransactions() {
    return (await alice.items(`ledger transaction list --authority ${alice} --limit 100`)).length;
  }

  test('a dry run, a missing secret and a public key file each leave the ledger alone', async () => {
    const before = await ownTransactions();
    expect(await json(deploying('--dry-run'))).toMatchObject({ changed: true, dry_run: true });

    app.edit(LIVE.container, (it) => (it.required_secret_names = ['live/api_key']));
    const unbound = await run(deploying());
    expect([unbound.code, unbound.stdout]).toEqual([1, '']);
    expect(unbound.stderr).toMatch(/^error: .*requires the secret live\/api_key/m);

    app.write('site/notes.txt', readFileSync(alice.config));
    app.edit(APP, (it) => (it.public_files = ['site/notes.txt']));
    expect((await run(deploying())).stderr).toContain('notes.txt: it holds your private key');
    app.write('site/notes.txt', 'first');
    expect(await ownTransactions()).toBe(before);
  });

  test('a deploy that stopped is finished by the next, and then one changes nothing', async () => {
    app.write('secrets/api-key', SECRET);
    app.edit(APP, (it) => (it.services[0].secrets = { 'live/api_key': 'secrets/api-key' }));
    expect((await run(deploying('--timeout 1ms'))).code).toBe(1);

    const done = await run(deploying(`--torii-url ${network.toriiUrl(0)}`));
    expect(done).toMatchObject({ code: 0, stdout: expect.stringContaining('Deployed shop 0.1.0') });
    expect(done.stdout + done.stderr).not.toContain(SECRET);
    expect(await page()).toContain('<h1>shop</h1>');
    expect(await read('api/v1/user')).toMatchObject({ result: { saves: 0 } });
    expect(await read('api/v1/info')).toMatchObject({ version: '0.1.0', has_api_key: true });

    const before = await ownTransactions();
    expect(await json(deploying())).toMatchObject({ changed: false, warnings: [] });
    expect(await ownTransactions()).toBe(before);
  });

  test('a contract keeps its state through a new version, and a changed one warns', async () => {
    const { contract } = await json('status --service-name shop_vault');
    await alice.ok(`contract call --id ${contract} --entrypoint save --args '{"note":"hi"}'`);
    setVersion(VAULT.service, '0.2.0');
    await json(deploying());
    expect(await read('api/v1/user')).toMatchObject({ contract, result: { note: 'hi' } });

    app.replace(VAULT.source, '<= 280', '<= 140');
    expect(await fails(deploying())).toMatch(/vault.ko has changed .* raise service_version/);
    setVersion(VAULT.service, '0.3.0');
    expect((await run(deploying())).stderr).toMatch(/^warning: .*starts with EMPTY state/);
    expect(await read('api/v1/user')).toMatchObject({ result: { saves: 0 } });

    await json('rollback --service-name shop_vault');
    expect(await read('api/v1/user')).toMatchObject({ contract, result: { note: 'hi' } });
  });

  test('a failed rollout gives its reason, and moves neither the site nor a contract', async () => {
    const server = app.read(LIVE.server);
    app.write(LIVE.server, 'process.exit(3);');
    app.edit(LIVE.service, (it) => (it.rollout = { automatic_rollback_failures: 1 }));
    setVersion(LIVE.service, '0.2.0');
    app.replace('site/index.html', '<h1>shop', '<h1>new shop');
    const { code, stderr } = await run(deploying());
    expect(code).toBe(1);
    expect(stderr).toMatch(/^error: .* shop_live 0.2.0 failed: .*3.*; 0.1.0 still serves$/m);
    expect(await page()).toContain('<h1>shop</h1>');
    expect(await read('api/v1/user')).toMatchObject({ result: { note: 'hi' } });

    app.write(LIVE.server, server);
    setVersion(LIVE.service, '0.3.0');
    const pins = await pinCount();
    await json(deploying('--retire-previous'));
    expect(await page()).toContain('<h1>new shop</h1>');
    expect(await read('api/v1/info')).toMatchObject({ version: '0.3.0' });
    expect(await pinCount()).toBe(pins - 1);

    await json(`rollback ${OF_LIVE} --target-version 0.1.0`);
    expect(await read('api/v1/info')).toMatchObject({ version: '0.1.0' });
  });

  test('config and secrets are set and deleted, and a deploy leaves what is set', async () => {
    const ofConfig = `${OF_LIVE} --config-name live/public_config`;
    await json(`config-set ${ofConfig} --value-file -`, { greeting: 'Good day' });
    const isGreeted = async () => (await read('api/v1/info')).greeting === 'Good day';
    await waitFor(isGreeted, 'the new config', PATIENTLY);
    const { warnings } = await json(deploying('--dry-run'));
    expect(warnings).toEqual([expect.stringContaining('differs from its file')]);
    expect(await fails(`config-delete ${ofConfig}`)).toContain('requires the config entry');

    const ofSecret = `${OF_LIVE} --secret-name other`;
    const envelope = await json(`secret-seal ${ofSecret} --secret-file -`, SECRET);
    app.write('secrets/other.envelope.json', JSON.stringify(envelope));
    await json(
      `secret-set ${ofSecret} --secret-file ${join(app.dir, 'secrets/other.envelope.json')}`,
    );
    const stored = { value_bytes: SECRET.length, awaiting_hosts: [] };
    expect((await json(`status ${OF_LIVE}`)).secrets).toMatchObject([stored, stored]);
    await json(`secret-delete ${ofSecret}`);
    expect((await json(`status ${OF_LIVE}`)).secrets).toMatchObject([{ name: 'live/api_key' }]);
  });

  test('deleting takes consent, and leaves nothing served or pinned', async () => {
    const status = `app status --manifest ${app.manifest}`;
    expect((await run(status)).stdout).toMatch(/active +0.1.0, with \d of 1 replicas healthy/);
    expect(await fails(`delete ${OF_LIVE}`)).toContain('add --yes');
    await json(`delete ${OF_LIVE} --yes`);
    expect((await json(status)).services).toMatchObject([{ service_name: 'shop_vault' }]);

    await json('app delete --app-name shop --yes');
    expect(await fails(status)).toContain('the app shop is not deployed');
    expect((await get('')).status).toBe(404);
    expect(await pinCount()).toBe(0);
  });
});
