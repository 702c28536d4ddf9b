// Two hosts of a real network, asked as Torii asks them.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { encodeUtf8 } from '@iroha-ts/codec';
import { SoracloudService } from '@iroha-ts/contracts';
import * as model from '@iroha-ts/model';
import { connectService, parseAddress } from '@iroha-ts/platform';
import { bindRevision } from '@iroha-ts/soracloud';
import { DATA_VOLUME, hosted, ROOT_VOLUME } from '@iroha-ts/soracloud/fixtures';
import { GUEST_SERVER, runIn } from '@iroha-ts/soracloud-service/fixtures';
import { describeSandboxed, startNetwork, waitFor } from '@iroha-ts/testing';
import { parse } from 'smol-toml';
import { pinFiles } from './soradns/sites.fixture.js';

jest.setTimeout(240_000);

const SECRET = 'a secret that only the hosts may read';
const PATIENCE = { timeoutMs: 120_000, intervalMs: 200 };

describeSandboxed('Inrou', () => {
  let network, client, settings, planes, bundle;
  /** The peer that hosts the service at first, and the other. */
  let home, away;

  const service = () => client.soracloud.service('live');
  const run = (peer, code) => runIn(planes[peer], code);
  const folderOf = (peer, ...path) => join(network.dir, `peer${peer}/soracloud`, ...path);
  const read = (path) => `fs.readFileSync(${path}, 'utf8')`;

  async function deploy(fields, bindings = {}) {
    const lease_volumes = [ROOT_VOLUME, DATA_VOLUME].map((it) => ({ ...it, max_total_bytes: 1e6 }));
    const container = {
      entrypoint: 'server.cjs',
      lifecycle: { healthcheck_path: '/health', start_grace_secs: 90 },
      required_config_names: ['greeting'],
      config_exports: [{ config_name: 'greeting', target: { target: 'Env', value: 'GREETING' } }],
    };
    const pair = hosted({ lease_volumes, ...fields }, container);
    const revision = bindRevision(pair, { bundle_hash: bundle });
    const request = { app_name: 'shop', owner: network.alice, revision, ...bindings };
    await client.execute([await client.soracloud.deployInstruction(request)]);
    const { rollout } = await client.soracloud.waitForRollout('live');
    expect(rollout).toMatchObject({ status: 'Succeeded' });
  }

  beforeAll(async () => {
    network = await startNetwork({
      ...{ validators: 2, planes: ['sorafs', 'soracloud'], hosting: true },
      peerSettings: () => ({ soracloud: { hosting: { volume_retention_ms: 0 } } }),
    });
    client = network.client();
    settings = [0, 1].map((peer) => parse(fs.readFileSync(folderOf(peer, '../peer.toml'), 'utf8')));
    planes = settings.map(({ soracloud, internal }) =>
      connectService(
        'soracloud',
        SoracloudService,
        parseAddress(soracloud.address),
        internal.token,
      ),
    );
    await waitFor(async () => (await client.soracloud.hosts()).length === 2, 'hosts', PATIENCE);
    bundle = await pinFiles(client, { 'server.cjs': GUEST_SERVER });
    await client.execute([
      { kind: 'RegisterSoradnsName', value: { name: 'shop.sora', manifest_digest: null } },
      model.setSoracloudApp({ app_name: 'shop', app_version: '1', host: 'shop.sora' }),
    ]);
    const configs = new Map([['greeting', '"hello"']]);
    await deploy({}, { configs, secrets: new Map([['api/key', encodeUtf8(SECRET)]]) });
    const [{ host }] = (await service()).hosts;
    home = settings.findIndex(({ public_key }) => public_key === host);
    away = 1 - home;
    await waitFor(() => run(away, '1'), 'the other peer to know of it', PATIENCE);
  });
  afterAll(async () => {
    for (const plane of planes ?? []) plane.close();
    await network?.stop();
  });

  test('a replica has its variables, config and secret, through either peer', async () => {
    expect(await run(away, 'process.env')).toMatchObject({
      GREETING: 'hello',
      SORACLOUD_LEASE_VOLUME_ROOT_DISK_DIR: '/lease/root_disk',
      SORACLOUD_LEASE_VOLUME_ROOT_DISK_MOUNT_PATH: '/',
      SORACLOUD_LEASE_VOLUME_DATA_DIR: '/lease/data',
      SORACLOUD_LEASE_VOLUME_DATA_MOUNT_PATH: '/var/data',
    });
    expect(await run(home, read(`process.env.SORACLOUD_SECRETS_DIR + '/api/key'`))).toBe(SECRET);
  });

  test("it cannot read its peer's keys, or reach that peer's NATS, Postgres or services", async () => {
    const { nats, postgres, sumeragi, torii, private_key, internal } = settings[home];
    const addresses = [nats.url, postgres.url, `x://${sumeragi.address}`, `x://${torii.address}`];
    const ports = addresses.map((address) => new URL(address).port);
    const dialled = await run(home, `Promise.all([${ports}].map((p) => dial(p, '127.0.0.1')))`);
    expect(dialled).toEqual(ports.map(() => 'ECONNREFUSED'));
    for (const file of [folderOf(home, '../peer.toml'), folderOf(home, 'host.key')]) {
      expect(fs.existsSync(file)).toBe(true);
      for (const path of [file, `/proc/1/root${file}`, `/lease/data/../../..${file}`]) {
        expect(await run(home, `attempt(() => ${read(`'${path}'`)})`)).toBe('ENOENT');
      }
    }
    const told = await run(
      home,
      `sh('cat /proc/[12]/cmdline /proc/[12]/environ /run/sandbox/*.*')`,
    );
    for (const secret of [private_key, internal.token, SECRET]) expect(told).not.toContain(secret);
  });

  test("what it prints goes to its own log, and not the peer's", async () => {
    await run(home, `console.log(${read(`'/run/soracloud/secrets/api/key'`)})`);
    const has = (log) => fs.readFileSync(folderOf(home, log), 'utf8').includes(SECRET);
    await waitFor(() => has('logs/live.log'), 'the output');
    expect(has('../irohad.log')).toBe(false);
  });

  test('a change of config drops no request', async () => {
    const slow = run(
      away,
      `new Promise((resolve) => setInterval(
        () => fs.existsSync('/var/data/go') && resolve(process.env.GREETING), 50))`,
    );
    const value = '"welcome"';
    const change = client.execute([
      model.setSoracloudConfig({ service_name: 'live', name: 'greeting', value }),
    ]);
    while ((await run(away, 'process.env.GREETING')) !== 'welcome') await delay(20);
    await run(home, `fs.writeFileSync('/var/data/go', 'kept')`);
    expect((await Promise.all([slow, change]))[0]).toBe('hello');
  });

  test('a killed host leaves no replica, and comes back with its volumes', async () => {
    const beat = `fs.appendFileSync('/beats', '.')`;
    await run(home, `${beat}, setInterval(() => ${beat}, 20), 0`);
    const [lease] = fs.readdirSync(folderOf(home, 'bubblewrap/volumes'));
    const beats = () => fs.statSync(folderOf(home, 'bubblewrap/volumes', lease, 'root/beats')).size;
    await network.localnet('kill', `peer${home}`);
    await expect(run(away, '1')).rejects.toMatchObject({ code: 'no_healthy_replica' });
    const atDeath = beats();
    await network.localnet('start', `peer${home}`);
    const kept = await waitFor(() => run(away, read(`'/var/data/go'`)), 'its return', PATIENCE);
    expect([kept, beats()]).toEqual(['kept', atDeath]);
  });

  test('a host that is assigned later is given the secret, and removal leaves nothing', async () => {
    await deploy({ service_version: '2', replicas: 2 });
    const seen = `[process.env.SORACLOUD_SERVICE_VERSION, fs.existsSync('/var/data/go'),
      ${read(`'/run/soracloud/secrets/api/key'`)}]`;
    await waitFor(async () => (await run(home, seen))[0] === '2', 'the upgrade', PATIENCE);
    expect(await run(home, seen)).toEqual(['2', true, SECRET]);
    await waitFor(async () => (await run(away, seen))[1] === false, 'its own replica', PATIENCE);
    expect(await run(away, seen)).toEqual(['2', false, SECRET]);

    await client.execute([model.removeSoracloudService({ service_name: 'live' })]);
    const left = () =>
      ['bubblewrap/volumes', 'bubblewrap/replicas', 'bundles', 'logs'].flatMap((folder) =>
        fs.readdirSync(folderOf(home, folder)),
      );
    await waitFor(() => left().length === 0, 'the folders to be empty', PATIENCE);
  });
});
