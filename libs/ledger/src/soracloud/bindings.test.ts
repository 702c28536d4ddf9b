import { decodeUtf8 } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import * as cloud from '@iroha-ts/soracloud';
import { alice, peer } from '../chain.fixture.js';
import { advertOf, hostAuthority, hostIdentity, Hosting } from './soracloud.fixture.js';

const PLAINTEXT = 'correct horse battery staple';
const NEEDS = { required_config_names: ['a/b'], required_secret_names: ['key'] };
const live = { service_name: 'live' };

let hosting;
let first;
let second;
let spare;
beforeEach(async () => {
  hosting = await Hosting.start(3);
  hosting.release({ replicas: 2 }, NEEDS, { configs: { 'a/b': '1' }, secrets: { key: PLAINTEXT } });
  [first, second] = hosting.hostsOf();
  spare = 3 - first - second;
});

const keysOf = (...indices) => indices.map((index) => peer(index).key);
const setConfig = (name, value) =>
  hosting.verdict(alice, model.setSoracloudConfig({ ...live, name, value }));
const setSecret = (name, envelope) =>
  hosting.verdict(alice, model.setSoracloudSecret({ ...live, name, envelope }));
const withdraw = (index) => hosting.must(hostAuthority(index), model.withdrawSoracloudHost({}));

function opened(index, keyNumber = 0) {
  const { envelope } = hosting.secret('key');
  const bytes = cloud.openSecret(envelope, hosting.binding('key'), hostIdentity(index, keyNumber));
  return bytes && decodeUtf8(bytes);
}

function owed(index, to = hosting.hostsOf()) {
  const { envelope } = hosting.secret('key');
  const recipients = hosting.recipients(keysOf(...to));
  return cloud.rewrapSecret(envelope, hosting.binding('key'), hostIdentity(index), recipients);
}

const pass = (index, keys, generation = hosting.secret('key').generation) =>
  hosting.verdict(
    hostAuthority(index),
    model.rewrapSoracloudSecret({ ...live, name: 'key', generation, keys }),
  );

test('only the assigned hosts open a secret, and no entry of the state has its plaintext', () => {
  expect([first, second, spare].map((index) => opened(index))).toEqual([
    PLAINTEXT,
    PLAINTEXT,
    undefined,
  ]);
  const entries = [...hosting.chain.entries.values()];
  expect(entries.filter(({ value }) => Buffer.from(value).includes(PLAINTEXT))).toEqual([]);
});

test('a secret is sealed to the present keys of exactly the assigned hosts', () => {
  const to = (...indices) => hosting.seal('new', 'x', keysOf(...indices));
  const right = to(second, first);
  for (const envelope of [
    to(first),
    to(first, first),
    to(first, spare),
    to(first, second, spare),
  ]) {
    expect(setSecret('new', envelope)).toMatch(/seal it again/);
  }
  expect(setSecret('new', { ...right, schema_version: 2 })).toMatch(/^unsupported/);
  expect(setSecret('new', { ...right, ciphertext: new Uint8Array(3) })).toMatch(/cut short/);
  expect(setSecret('new', right)).toBe('applied');
  hosting.must(hostAuthority(first), advertOf(first, {}, 1));
  expect(setSecret('new', right)).toMatch(/seal it again/);
});

test('what a running revision requires cannot be deleted, and a rollback needs its own', () => {
  expect(setConfig('a/b', null)).toMatch(/^in_use: live 1 requires the config entry a\/b/);
  expect(setSecret('key', null)).toMatch(/^in_use/);
  expect(setConfig('none', null)).toMatch(/^not_found/);
  hosting.release({ service_version: '2', replicas: 2 });
  expect(setSecret('key', null)).toBe('applied');
  expect(hosting.verdict(alice, model.rollbackSoracloudService(live))).toMatch(
    /requires the secret key/,
  );
});

test('config is bounded, fits a folder of files, and counts only real changes', () => {
  expect(setConfig('a', '1')).toMatch(/both a file and the folder/);
  expect(setConfig('big', `"${'x'.repeat(model.MAX_BINDING_BYTES)}"`)).toMatch(/^limit_exceeded/);
  const many = Array.from({ length: 32 }, (_, at) =>
    model.setSoracloudConfig({ ...live, name: `n${at}`, value: '1' }),
  );
  expect(hosting.chain.run(alice, ...many)).toMatchObject({
    code: 'limit_exceeded',
    instruction: 31,
  });
  const generations = ['1', '2'].map((value) => {
    setConfig('a/b', value);
    return hosting.service().bindings_generation;
  });
  expect(generations).toEqual([2, 3]);
});

test('a host that is assigned later gets the key from one that has it, once', () => {
  expect(pass(first, owed(first, [spare]))).toMatch(/^not_found: .* is not a host of live/);
  withdraw(second);
  const keys = owed(first);
  const asOwn = (index) => keys.map((key) => ({ ...key, wrapped_by: peer(index).key }));
  expect(pass(second, asOwn(second))).toMatch(/^not_permitted/);
  expect(pass(spare, asOwn(spare))).toMatch(/^not_permitted/);
  expect(pass(first, [{ ...keys[0], wrapped_by: null }])).toMatch(/in its own name/);
  expect(pass(first, keys, 0)).toMatch(/of generation 0/);
  expect([opened(spare), pass(first, keys), opened(spare)]).toEqual([
    undefined,
    'applied',
    PLAINTEXT,
  ]);
  expect(pass(first, keys)).toMatch(/^already_exists/);
  expect(hosting.secret('key').envelope.keys.map(({ host }) => host)).toEqual(keysOf(first, spare));
});

test('so does a host that has a new key', () => {
  hosting.must(hostAuthority(second), advertOf(second, {}, 1));
  expect([pass(first, owed(first)), opened(second, 1)]).toEqual(['applied', PLAINTEXT]);
});

test('with every holder gone, an upgrade fails closed until the secret is set again', () => {
  [first, second].forEach(withdraw);
  const next = hosting.hosted({ service_version: '2' }, NEEDS);
  expect(hosting.verdict(alice, hosting.deployment(next))).toMatch(/no host of live has the key/);
  hosting.must(alice, hosting.deployment(next, { secrets: { key: 'anew' } }));
  expect(opened(spare)).toBe('anew');
});

test('a first deploy that failed keeps its hosts, so its secrets serve the next try', () => {
  const fresh = (service_version) =>
    hosting.hosted({
      service_name: 'new',
      service_version,
      route: { host: 'shop.sora', path_prefix: '/' },
    });
  hosting.must(alice, hosting.deployment(fresh('1'), { secrets: { key: 'x' } }));
  hosting.report(hosting.hostsOf('new')[0], 'Failed', { name: 'new' });
  expect(hosting.service('new').hosts).toMatchObject([{ reserved: cloud.NO_RESOURCES }]);
  hosting.must(alice, hosting.deployment(fresh('2')));
});

test('a host that returns under another peer key still has its secrets', () => {
  [first, second, spare].forEach(withdraw);
  const { secretKey } = hostIdentity(first);
  const encryption_key = cloud.hostPublicKey(secretKey);
  hosting.must(hostAuthority(spare), advertOf(spare, { encryption_key }));
  const identity = { host: peer(spare).key, secretKey };
  const bytes = cloud.openSecret(hosting.secret('key').envelope, hosting.binding('key'), identity);
  expect(decodeUtf8(bytes)).toBe(PLAINTEXT);
  hosting.must(alice, hosting.deployment(hosting.hosted({ service_version: '2' }, NEEDS)));
});

test("a host that advertises another's key does not keep the secret from it", () => {
  hosting.release({ service_version: '2', replicas: 3 });
  const { encryption_key } = hosting.host(spare);
  hosting.must(hostAuthority(second), advertOf(second, { encryption_key }));
  expect([pass(first, owed(first)), opened(spare)]).toEqual(['applied', PLAINTEXT]);
});
