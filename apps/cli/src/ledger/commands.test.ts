import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { runCommand, startNetwork } from '@iroha-ts/testing';

jest.setTimeout(240_000);

const ROSE = 'rose#wonderland.universal';

let network;
let bob;

beforeAll(async () => {
  network = await startNetwork({
    validators: 2,
    peerSettings: ({ index }) => (index === 1 ? { telemetry_profile: 'disabled' } : {}),
  });
  bob = network.description.accounts.bob.id;
});
afterAll(() => network?.stop());

const iroha = (command, options) => network.iroha(command.split(' '), options);

async function succeed(command, options) {
  const { code, stdout, stderr } = await iroha(command, options);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return JSON.parse(stdout);
}

async function failure(command, options) {
  const { code, stderr } = await iroha(command, options);
  expect(code).toBe(1);
  expect(stderr).toMatch(/^error: [^\n]+\n$/);
  return stderr;
}

test('a transfer by alias is applied before the command returns', async () => {
  const transfer = `ledger asset transfer --definition ${ROSE} --to ${bob} --quantity 2.5`;
  const { hash, kind } = await succeed(transfer);
  expect(kind).toBe('Applied');
  const get = `ledger asset get --definition ${network.description.rose}`;
  expect((await succeed(`${get} --account ${bob}`)).value).toBe('2.5');
  expect((await iroha(`--output-format text ${get}`)).stdout).toBe('10.5\n');
  const status = await succeed(`ledger transaction status --hash ${hash.toUpperCase()}`);
  expect(status).toMatchObject({ hash, kind: 'Applied' });
});

test('an overdraft exits non-zero with its reason', async () => {
  const transfer = `ledger asset transfer --definition ${ROSE} --to ${bob} --quantity 1000`;
  expect(await failure(transfer)).toMatch(/was rejected: .*\(insufficient_funds\)/);
});

test('a new domain, account and asset are minted and burnt, by equal commands at once', async () => {
  const holder = nativeCrypto.signer(generatePrivateKey('ed25519')).publicKey;
  await succeed('ledger domain register --id docs.universal');
  const { account } = await succeed(`ledger account register --id ${holder}`);
  const { definition } = await succeed(
    'ledger asset definition register --alias token#docs.universal --scale 0',
  );
  const asset = `--definition ${definition} --account ${account}`;
  expect((await succeed(`ledger asset get ${asset}`)).value).toBe('0');
  await Promise.all([1, 2].map(() => succeed(`ledger asset mint ${asset} --quantity 50`)));
  await succeed(`ledger asset burn ${asset} --quantity 1`);
  expect((await succeed(`ledger asset get ${asset}`)).value).toBe('99');
  expect(await failure(`ledger asset mint ${asset} --quantity 0.5`)).toMatch(/invalid_scale/);
});

test('metadata from a file goes with the transaction', async () => {
  const file = join(network.dir, 'metadata.json');
  const ping = () =>
    network.iroha(['--metadata', file, 'ledger', 'transaction', 'ping', '--msg=hi']);
  writeFileSync(file, '\ufeff{"memo": "rent"}\r\n', 'utf16le');
  expect((await ping()).code).toBe(0);
  writeFileSync(file, `{"deep": ${'['.repeat(12)}${']'.repeat(12)}}`);
  expect((await ping()).stderr).toMatch(/Torii refused the transaction: .*metadata/);
});

test('a parameter from standard input shows in the consensus report', async () => {
  await succeed('ledger parameter set', { input: '{"Sumeragi":{"MaxClockDriftMs":4321}}' });
  const { stdout } = await iroha('--output-format text ops sumeragi params');
  expect(stdout).toMatch(/^max_clock_drift_ms +4321$/m);
});

test('extra settings reach the one peer that they are for', async () => {
  await expect(network.client(1).sumeragiReport('status')).rejects.toMatchObject({ status: 403 });
});

test.each([
  ['ledger asset get --definition tulip#wonderland.universal', /no asset definition tulip/],
  [`ledger asset mint --definition ${ROSE} --quantity 1,5`, /--quantity: .*"1,5"/],
  [`ledger asset transfer --definition ${ROSE} --quantity 1 --to bob`, /--to: /],
  [`ledger asset transfer --definition ${ROSE} --quantity 1`, /required option .*--to/],
  [`ledger transaction status --hash ${'1'.repeat(64)}`, /knows no transaction/],
])('`iroha %s` fails with one line', async (command, reason) => {
  expect(await failure(command)).toMatch(reason);
});

test('the benchmark counts exactly the transfers that the chain applied', async () => {
  const approved = async () => (await network.client().status()).txs_approved;
  const before = await approved();
  const flags = '--rate 20 --duration 2 --warmup 0 --accounts 10 --output-format json'.split(' ');
  const { stdout } = await runCommand('iroha', ['bench', '--dir', network.dir, ...flags]);
  expect(JSON.parse(stdout)).toMatchObject({
    offered: 40,
    applied: 40,
    ceiling: { validators: 2 },
  });
  const fundingTransactions = 2;
  expect((await approved()) - before).toBe(40 + fundingTransactions);
});

test('a validator is unregistered, and registered again with its proof', async () => {
  const { public_key: key, pop } = network.description.peers[1];
  await succeed(`ledger peer unregister --key ${key}`);
  const otherPop = network.description.peers[0].pop;
  expect(await failure(`ledger peer register --key ${key} --pop ${otherPop}`)).toMatch(/rejected/);
  expect((await succeed(`ledger peer register --key ${key} --pop ${pop}`)).kind).toBe('Applied');
});
