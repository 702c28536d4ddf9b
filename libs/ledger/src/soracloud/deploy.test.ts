import * as model from '@iroha-ts/model';
import { DATA_VOLUME, READ, ROOT_VOLUME, routeAt, SAVE } from '@iroha-ts/soracloud/fixtures';
import { alice, bob, carol, grant, peer, revoke } from '../chain.fixture.js';
import { tables } from '../index.js';
import { act, contentOf } from '../sorafs/storage.fixture.js';
import { appAt, hostAuthority, Hosting, nameOfApp } from './soracloud.fixture.js';

let hosting;
beforeEach(async () => {
  hosting = await Hosting.start(2);
});

const deploy = (revision, options = {}) =>
  hosting.verdict(alice, hosting.deployment(revision, options));
const retire = (digest, owner = null) => act('RetirePinManifest', { digest, owner, reason: null });
const pinStatuses = () =>
  hosting
    .all(tables.pins)
    .map(({ status }) => status)
    .sort();
const live = { service_name: 'live' };

test("a contract's handlers are routed at once, and a hosted service once it is promoted", () => {
  hosting.must(alice, hosting.deployment(hosting.vault()), hosting.deployment(hosting.hosted()));
  expect(hosting.service('vault')).toMatchObject({ active: { version: '1' }, hosts: [] });
  expect(hosting.routes()).toEqual(['/api/user/save vault 1', '/api/user vault 1']);
  hosting.promote();
  expect(hosting.routes()).toEqual(['/api/user/save vault 1', '/api/user vault 1', '/api live 1']);
});

test('a deploy that lacks anything fails closed, and changes nothing', async () => {
  const expiring = await contentOf(6, { retention_epoch: 9n }, 100);
  const others = await contentOf(7, {}, 100);
  hosting.must(
    bob,
    others.register,
    nameOfApp('bob.sora'),
    appAt('bob.sora', { app_name: 'bobs' }),
  );
  hosting.must(alice, expiring.register, hosting.deployment(hosting.vault()));
  const state = () =>
    Object.keys(tables)
      .filter((name) => name.startsWith('soracloud'))
      .map((name) => hosting.all(tables[name]));
  const before = state();
  const inBundle = ({ digest }) => hosting.hosted({}, {}, digest);
  const second = (fields) => hosting.vault({ service_version: '2', ...fields });
  const { container, service } = hosting.hosted();
  const cases = [
    [
      hosting.hosted({}, { required_config_names: ['a'] }),
      /^not_found: live 1 requires the config entry a/,
    ],
    [
      hosting.hosted({}, { required_secret_names: ['a'] }),
      /^not_found: live 1 requires the secret a/,
    ],
    [inBundle(others), /^not_found: .* is not pinned by the app's owner/],
    [inBundle(expiring), /^invalid_state: .* has a pin that expires/],
    [hosting.hosted({ replicas: 3 }), /^limit_exceeded: .* 3 replicas, and 2 can/],
    [hosting.hosted({}, { resources: { cpu_millis: 4001 } }), /^limit_exceeded: .* cpu_millis/],
    [hosting.hosted({ route: routeAt('/api/user') }), /^already_exists: .* both claim/],
    [hosting.hosted({ route: routeAt('/', { host: 'bob.sora' }) }), /the app is at shop.sora/],
    [hosting.hosted({ service_name: 'vault', service_version: '2' }), /and stays one/],
    [hosting.hosted({}, { args: Array(40).fill('x'.repeat(1000)) }), /at most 32768 bytes/],
    [{ container: { ...container, args: ['x'] }, service, contract: null }, /manifest_hash: is/],
    [
      { container, service: { ...service, container: null }, contract: null },
      /needs container.bundle_hash/,
    ],
    [
      { container: { ...container, runtime: 'NativeProcess' }, service, contract: null },
      /^unsupported/,
    ],
    [{ ...second(), contract: null }, /needs its contract's address/],
    [{ ...second(), contract: '11'.repeat(32) }, /^not_found: contract/],
    [second({ handlers: [{ ...READ, entrypoint: 'save' }] }), /needs a View entry point "save"/],
    [second({ handlers: [{ ...SAVE, entrypoint: 'x' }] }), /has none of that name/],
    [hosting.vault({ handlers: [READ] }), /^already_exists: vault 1 exists with other content/],
  ];
  for (const [revision, verdict] of cases) expect(deploy(revision)).toMatch(verdict);
  const theft = hosting.deployment(second(), { app_name: 'bobs' });
  const moved = hosting.vault({ route: routeAt('/', { host: 'bob.sora' }) });
  expect(hosting.verdict(bob, { ...theft, value: { ...theft.value, revision: moved } })).toMatch(
    /belongs to the app shop/,
  );
  expect(state()).toEqual(before);
});

test('a volume keeps its kind across revisions', () => {
  hosting.release({ lease_volumes: [ROOT_VOLUME, DATA_VOLUME] });
  const lease_volumes = [ROOT_VOLUME, { ...DATA_VOLUME, kind: 'ConfidentialLeaseVolume' }];
  expect(deploy(hosting.hosted({ service_version: '2', lease_volumes }))).toMatch(
    /data is a ServiceLeaseVolume/,
  );
});

test('the oldest revisions are forgotten, but not those in use', () => {
  hosting.release();
  const versions = Array.from({ length: 17 }, (_, at) => `${at + 2}`);
  hosting.must(
    alice,
    ...versions.map((service_version) => hosting.deployment(hosting.hosted({ service_version }))),
  );
  expect(hosting.service().versions).toEqual(['1', ...versions.slice(2)]);
  expect(hosting.all(tables.soracloudRevisions)).toHaveLength(model.MAX_KEPT_REVISIONS);
});

test('an app has a bounded number of services, and an account of apps', () => {
  const services = Array.from({ length: 17 }, (_, at) =>
    hosting.deployment(hosting.vault({ service_name: `s${at}`, route: routeAt(`/${at}`) })),
  );
  expect(hosting.chain.run(alice, ...services)).toMatchObject({
    code: 'limit_exceeded',
    instruction: 16,
  });
  const apps = Array.from({ length: 32 }, (_, at) => [
    nameOfApp(`a${at}.sora`),
    appAt(`a${at}.sora`, { app_name: `a${at}` }),
  ]);
  expect(hosting.chain.run(alice, ...apps.flat())).toMatchObject({
    code: 'limit_exceeded',
    instruction: 63,
  });
});

test('only the owner changes a service, and only with the token spends capacity', () => {
  hosting.release();
  const spending = [
    appAt(),
    hosting.deployment(hosting.hosted({ service_version: '2' })),
    model.rollbackSoracloudService({ ...live, target_version: '1' }),
    model.moveSoracloudService({ ...live, avoided_hosts: [] }),
  ];
  const envelope = hosting.seal(
    's',
    'x',
    hosting.service().hosts.map(({ host }) => host),
  );
  const keeping = [
    model.setSoracloudConfig({ ...live, name: 'c', value: '1' }),
    model.setSoracloudSecret({ ...live, name: 's', envelope }),
    model.removeSoracloudService(live),
    model.removeSoracloudApp({ app_name: 'shop' }),
  ];
  const outcomes = (by, list) => new Set(list.map((it) => hosting.chain.outcome(by, it)));
  const drop = model.dropSoracloudHost({ peer: peer(0).key });
  const asHost = [model.withdrawSoracloudHost({}), hosting.reportOf('Failed', { role: 'active' })];
  expect(outcomes(bob, [...spending, ...keeping, drop, ...asHost])).toEqual(
    new Set(['not_permitted']),
  );
  expect(outcomes(hostAuthority(0), [...keeping, drop])).toEqual(new Set(['unknown_authority']));
  hosting.must(alice, revoke(alice, 'CanDeploySoracloud'), revoke(alice, 'CanManageSoracloud'));
  expect(outcomes(alice, spending)).toEqual(new Set(['not_permitted']));
  expect(outcomes(alice, keeping)).toEqual(new Set(['applied']));
});

test('an app needs a name of its own that serves no other, and a pinned site', () => {
  const other = (host, site = null) => appAt(host, { app_name: 'other', site });
  expect(hosting.verdict(bob, other('shop.sora'))).toMatch(/does not own the name/);
  expect(hosting.verdict(alice, other('shop.sora'))).toMatch(/already serves the app shop/);
  expect(hosting.verdict(alice, other('none.sora'))).toMatch(/^not_found/);
  expect(hosting.verdict(alice, appAt('shop.sora', { site: '11'.repeat(32) }))).toMatch(
    /not pinned/,
  );
});

test.each([
  act('TransferSoradnsName', { name: 'shop.sora', destination: bob }),
  act('ReleaseSoradnsName', { name: 'shop.sora' }),
])("$kind stops the old owner's routes, and keeps its replicas", (loss) => {
  hosting.release();
  hosting.must(alice, hosting.deployment(hosting.hosted({ service_version: '2' })), loss);
  hosting.promote();
  expect(hosting.routes()).toBeUndefined();
  expect(deploy(hosting.vault())).toMatch(/has lost the name shop.sora/);
  hosting.chain.run(bob, nameOfApp());
  hosting.must(bob, appAt('shop.sora', { app_name: 'bobs' }));
  hosting.must(alice, nameOfApp('new.sora'), appAt('new.sora'));
  expect([hosting.routes(), hosting.routes('new.sora')]).toEqual([[], ['/api live 2']]);
});

test('a bundle stays pinned while it runs or can be returned to, except by a manager', async () => {
  const next = await contentOf(6, {}, 100);
  const releaseNext = (service_version) => {
    hosting.must(alice, hosting.deployment(hosting.hosted({ service_version }, {}, next.digest)));
    hosting.promote();
  };
  hosting.release();
  hosting.must(alice, next.register);
  releaseNext('2');
  expect(hosting.verdict(alice, retire(hosting.bundle.digest))).toMatch(/^in_use: .* live 1/);
  releaseNext('3');
  hosting.must(alice, retire(hosting.bundle.digest), grant(bob, 'CanManageSorafs'));
  const rollback = model.rollbackSoracloudService({ ...live, target_version: '1' });
  expect(hosting.verdict(alice, rollback)).toMatch(/is not pinned/);
  hosting.must(bob, retire(next.digest, alice));
});

test('removal frees capacity, routes and pins, and a later service has another serial', () => {
  hosting.release({ replicas: 2 }, {}, { configs: { c: '1' }, secrets: { s: 'x' } });
  hosting.release({ service_name: 'twin', route: routeAt('/twin') });
  const { serial } = hosting.service();
  hosting.must(alice, model.removeSoracloudService({ ...live, retire_pins: true }));
  expect([hosting.routes(), pinStatuses()]).toEqual([['/twin twin 1'], ['Pending']]);
  hosting.release();
  expect(hosting.service().serial).toBeGreaterThan(serial);
  hosting.must(alice, model.removeSoracloudApp({ app_name: 'shop', retire_pins: true }));
  expect(pinStatuses()).toEqual(['Retired']);
  expect([0, 1].flatMap((index) => Object.values(hosting.host(index).used))).toEqual(
    Array(8).fill(0),
  );
  for (const kind of ['Apps', 'Routes', 'Services', 'Revisions', 'Configs', 'Secrets']) {
    expect(hosting.all(tables[`soracloud${kind}`])).toEqual([]);
  }
});

test('an account that owns an app cannot be unregistered until a manager or it removes that', () => {
  hosting.chain.run(alice, model.registerAccount(carol));
  hosting.must(alice, grant(carol, 'CanDeploySoracloud'));
  const release = act('ReleaseSoradnsName', { name: 'c.sora' });
  hosting.must(carol, nameOfApp('c.sora'), appAt('c.sora', { app_name: 'c' }), release);
  expect(hosting.verdict(carol, model.unregister('Account', carol))).toMatch(
    /Soracloud apps \(1\)/,
  );
  hosting.must(alice, model.removeSoracloudApp({ app_name: 'c' }));
  hosting.must(carol, model.unregister('Account', carol));
});
