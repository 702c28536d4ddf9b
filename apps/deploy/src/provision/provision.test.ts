import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import {
  formatManifest,
  generateManifest,
  TEST_ACCOUNTS,
  TEST_GENESIS_KEY,
} from '@iroha-ts/genesis';
import { SAVED_FORMS, withCommentsAndCommas } from '@iroha-ts/testing';
import { parse } from 'smol-toml';
import { parseJson } from '../parse-json.js';
import { FolderStore } from './folder-store.js';
import { newKey } from './peer-secrets.js';
import { Plan } from './plan.js';
import { provision } from './provision.js';

let folder, store;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'iroha-provision-'));
  store = new FolderStore(folder);
});
afterEach(() => rmSync(folder, { recursive: true }));

const made = (name) => ({ name, generate: true });
const given = (name) => ({ name, generate: false });
const peer = (name, more = {}) => ({
  name,
  role: 'validator',
  address: `${name}:1337`,
  key: made(`${name}-key`),
  credentials: made(`${name}-credentials`),
  ...more,
});
const planText = (more = {}) =>
  JSON.stringify({
    version: 1,
    chain: 'trial',
    network: 'network',
    genesis: {
      ...made('genesis'),
      admin: { name: 'admin', torii_url: 'http://a:8080' },
      asset: { alias: 'coin#main.universal', quantity: '5' },
    },
    peers: [peer('a'), peer('b', { role: 'observer' })],
    ...more,
  });
const run = (more?, on = store) => provision(on, parseJson(Plan, planText(more), 'the plan'));
const text = (path) => readFileSync(join(folder, path), 'utf8');
const lose = (name) => rmSync(join(folder, name), { recursive: true });

test('a later run keeps every key and genesis, and adds only what a new peer needs', async () => {
  const first = await run();
  const credentials = await store.read('a-credentials');
  const second = await run({ peers: [peer('a'), peer('b', { role: 'observer' }), peer('c')] });
  expect(second).toEqual({ ...first, peers: [...first.peers, expect.anything()] });
  expect(await store.read('a-credentials')).toEqual(credentials);
  const [a, b, c] = second.peers.map(({ public_key }) => public_key);
  expect(parse(text('network/b.toml'))).toMatchObject({
    public_key: b,
    trusted_peers: [`${a}@a:1337`, `${c}@c:1337`],
    genesis: { expected_hash: first.genesis_hash },
    network: { allowed_observers: [a, b, c] },
  });
  expect(text('network/network.json') + text('network/a.toml')).not.toContain(
    text('a-key/private_key'),
  );
});

test.each([1, 2, 4, 5, 6])(
  'a run cut short after %i Secrets is finished by the next',
  async (count) => {
    const dying = new FolderStore(folder);
    dying.create = (name, data) =>
      count-- > 0 ? store.create(name, data) : Promise.reject(new Error('gone'));
    await expect(run({}, dying)).rejects.toThrow('gone');
    const key = text('a-key/public_key');
    expect((await run()).peers[0].public_key).toBe(key);
  },
);

test('a plan is read as it was saved, and a misspelt key is named', () => {
  const annotated = withCommentsAndCommas(JSON.stringify(JSON.parse(planText()), null, 2));
  for (const [, save] of SAVED_FORMS) {
    expect(parseJson(Plan, save(annotated), 'it')).toEqual(parseJson(Plan, planText(), 'it'));
  }
  expect(() => run({ trusted_pears: [] })).toThrow('(did you mean trusted_peers?)');
});

test("only a backend's password is open to the group", async () => {
  await run();
  const open = readdirSync(folder, { recursive: true }).filter((path) => {
    const status = statSync(join(folder, path));
    return status.isFile() && (status.mode & 0o077) !== 0;
  });
  expect(new Set(open.map((path) => basename(path)))).toEqual(
    new Set(['nats_password', 'postgres_password']),
  );
});

test('two runs at once agree', async () => {
  const [one, other] = await Promise.all([run(), run()]);
  expect(one).toEqual(other);
});

test.each([
  ['a-key', 'it held the key of a and is gone'],
  ['genesis', 'it held genesis'],
])('a lost %s is never silently made again', async (name, message) => {
  await run();
  lose(name);
  await expect(run()).rejects.toThrow(message);
  expect(await store.read(name)).toBeUndefined();
});

test('a rollback does not make a new key in place of one that was rotated and deleted', async () => {
  const first = await run();
  const rotated = { peers: [peer('a', { key: made('a-key-2') })] };
  await run(rotated);
  expect((await run()).peers).toEqual(first.peers);
  await run(rotated);
  expect((await run(rotated)).retired_key_secrets).toEqual(['a-key', 'b-key']);
  lose('a-key');
  await expect(run()).rejects.toThrow('it held the key of a and is gone');
});

test('a key moves to another peer only after its holder has given it up', async () => {
  await run();
  const [a, b] = [peer('a', { key: made('a-key-2') }), peer('b', { key: given('a-key') })];
  await expect(run({ peers: [a, b] })).rejects.toThrow('b would take the key that a runs with');
  await run({ peers: [a, peer('b')] });
  expect((await run({ peers: [a, b] })).peers[1].public_key).toBe(text('a-key/public_key'));
});

test.each([
  [{ internal_token: 'short' }, /^internal_token in the Secret own is not a token/],
  [{ receipt_key: undefined }, /^the Secret own has no receipt_key$/],
  [{ nats_password: "it's" }, /^nats_password in the Secret own is not ASCII with no space/],
  [{ postgres_password: 'pass word' }, /^postgres_password in the Secret own is not ASCII/],
])('credentials that no pod could use stop the run', async (change, message) => {
  const data = {
    internal_token: `\uFEFF${'a'.repeat(32)}\r\n`,
    operator_token: 'b'.repeat(32),
    receipt_key: newKey('ed25519').private_key,
  };
  const plan = { peers: [peer('a', { credentials: given('own') })] };
  await store.create('own', data);
  await run(plan);
  lose('own');
  await store.create('own', JSON.parse(JSON.stringify({ ...data, ...change })));
  await expect(run(plan)).rejects.toThrow(message);
});

test('a changed chain id is refused', async () => {
  await run();
  await expect(run({ chain: 'other' })).rejects.toThrow('chain is "other", but the genesis in');
});

test('a key of the operator is read as it was saved, and serves one peer only', async () => {
  const { private_key, public_key } = newKey('bls_normal');
  const own = { key: given('own') };
  await expect(run({ peers: [peer('a', own)] })).rejects.toThrow(
    'the Secret own: it does not exist',
  );
  await store.create('own', { private_key: `\uFEFF ${private_key.toLowerCase()}\r\n` });
  await expect(run({ peers: [peer('a', own), peer('b', own)] })).rejects.toThrow(
    'would sign twice',
  );
  expect((await run({ peers: [peer('a', own)] })).peers[0].public_key).toBe(public_key);
});

test.each([
  [
    { private_key: 'hunter2' },
    /^private_key in the Secret own is not a private key as multihash hex$/,
  ],
  [{ private_key: TEST_ACCOUNTS.bob.privateKey }, /ed25519 key, not a bls_normal one/],
  [{ key: '' }, /the Secret own has no private_key/],
])('a bad key Secret is named, and not shown', async (data, message) => {
  await store.create('own', data);
  await expect(run({ peers: [peer('a', { key: given('own') })] })).rejects.toThrow(message);
});

test("with a manifest or an administrator's public key, no account's key is stored", async () => {
  const template = generateManifest({
    chain: 'trial',
    genesisPublicKey: TEST_GENESIS_KEY.publicKey,
  });
  const runSaved = (saved, encoding) => {
    const manifest_base64 = Buffer.from(saved, encoding).toString('base64');
    return run({ genesis: { ...made('genesis'), manifest_base64 } });
  };
  await expect(runSaved('{"chain": "caf\u00e9"}', 'latin1')).rejects.toThrow('not valid UTF-8');
  await runSaved(`\uFEFF${formatManifest(template)}`, 'utf16le');
  const admin = { public_key: TEST_ACCOUNTS.bob.publicKey };
  await run({ network: 'second', genesis: { ...made('second-genesis'), admin } });
  expect(await store.read('admin')).toBeUndefined();
  expect(Object.keys(await store.read('genesis')).sort()).toEqual([
    'genesis.signed.nrt',
    'public_key',
  ]);
  await expect(run({ genesis: given('second-genesis') })).rejects.toThrow(
    'this network began with',
  );
});

describe('the planes', () => {
  const planes = (keys = [made('a-da-key')], da_governance = made('governance')) => ({
    peers: [peer('a', { service_keys: keys })],
    da_governance,
  });

  test('get their keys once, and a new service key when one is deleted', async () => {
    await run(planes());
    const [service, governance] = ['a-da-key/private_key', 'governance/governance_key'].map(text);
    expect(governance).toMatch(/^[0-9a-f]{64}$/);
    await run(planes());
    expect(text('a-da-key/private_key')).toBe(service);
    lose('a-da-key');
    await run(planes());
    expect(text('a-da-key/private_key')).not.toBe(service);
    expect(text('governance/governance_key')).toBe(governance);
  });

  test('never get a second governance key for a lost one, even after a run without DA', async () => {
    await run(planes());
    await run({ peers: [peer('a')] });
    lose('governance');
    await expect(run(planes())).rejects.toThrow('held the DA governance key and is gone');
  });

  test('take a governance key as an editor saves it', async () => {
    const saved = Buffer.from(`\uFEFF${'5A'.repeat(32)}\r\n`, 'utf16le');
    await store.create('own', { governance_key: saved });
    expect(await run(planes([], given('own')))).toMatchObject({ governance_secrets: ['own'] });
  });

  test.each([
    ['a missing key', planes([given('none')]), 'create it first'],
    ['a BLS key', planes([given('a-key')]), 'not an ed25519 one'],
    ['one key twice', planes([made('one'), given('one')]), 'each plane needs its own'],
    ['a short governance key', planes([], given('short')), 'is not 64 hex digits'],
  ])('refuse %s', async (_case, plan, message) => {
    await store.create('short', { governance_key: 'abcd' });
    await expect(run(plan)).rejects.toThrow(message);
  });
});
