import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromHex } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { openSignedGenesis, TEST_ACCOUNTS } from '@iroha-ts/genesis';
import { compile } from '@iroha-ts/kotodama';
import { Ledger } from '@iroha-ts/ledger';
import { formatAccountId } from '@iroha-ts/model';
import { runCommand } from '@iroha-ts/testing';

let cwd;
let genesisKey;
let peer;

const kagami = (...args) => runCommand('kagami', args, { cwd });
const keys = async (...args) => JSON.parse((await kagami('keys', '--json', ...args)).stdout);

beforeAll(async () => {
  cwd = mkdtempSync(join(tmpdir(), 'iroha-kagami-'));
  genesisKey = await keys('--seed', 'genesis');
  peer = await keys('--algorithm', 'bls_normal', '--pop');
  const flags = ['--genesis-public-key', genesisKey.public_key, '--chain-id', 'ours'];
  const { stdout } = await kagami('genesis', 'generate', 'default', ...flags);
  writeFileSync(join(cwd, 'genesis.json'), `\ufeff${stdout}`, 'utf16le');
});
afterAll(() => rmSync(cwd, { recursive: true }));

test('a seed gives the same pair again, and no seed a new one', async () => {
  const { stdout } = await kagami('keys', '--seed', 'genesis', '--compact');
  expect(stdout).toBe(`${genesisKey.public_key}\n${genesisKey.private_key}\n`);
  expect((await keys('--algorithm', 'bls_normal')).public_key).not.toBe(peer.public_key);
});

test('the proof of possession verifies', () => {
  expect(nativeCrypto.bls.verifyPossession(peer.public_key, fromHex(peer.pop_hex))).toBe(true);
});

test('a generated manifest signs into a first block that the ledger accepts', async () => {
  writeFileSync(join(cwd, 'genesis.key'), `${genesisKey.private_key}\r\n`);
  const { code } = await kagami(
    ...['genesis', 'sign', 'genesis.json', '--private-key-file', 'genesis.key'],
    ...['--peer-pop', `${peer.public_key}=${peer.pop_hex}`, '--out-file', 'genesis.nrt'],
  );
  expect(code).toBe(0);
  const bytes = new Uint8Array(readFileSync(join(cwd, 'genesis.nrt')));
  const { block } = openSignedGenesis(bytes, genesisKey.public_key, nativeCrypto);
  expect(Ledger.empty(nativeCrypto).execute(block).nextContext).toMatchObject({
    constants: { chain: 'ours' },
    validators: [{ key: peer.public_key }],
  });
});

test('sign replaces an earlier block, and never the manifest', async () => {
  const sign = (outFile) =>
    kagami(
      ...['genesis', 'sign', 'genesis.json', '--seed', 'genesis', '--out-file', outFile],
      ...['--peer-pop', `${peer.public_key}=${peer.pop_hex}`],
    );
  const manifest = readFileSync(join(cwd, 'genesis.json'));
  expect((await sign('genesis.json')).stderr).toMatch(/exists and is not a signed block/);
  expect(readFileSync(join(cwd, 'genesis.json'))).toEqual(manifest);
  expect((await sign('genesis.nrt')).code).toBe(0);
  expect((await kagami('genesis', 'validate', 'genesis.nrt')).stderr).toMatch(/is a signed block/);
});

test('validate names the key that must sign, and what signing still needs', async () => {
  expect(await kagami('genesis', 'validate', 'genesis.json')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(genesisKey.public_key),
    stderr: expect.stringContaining('needs a validator'),
  });
});

test('normalize shows a private SM2 chain with its injected metadata', async () => {
  const flags =
    '--access private --default-hash sm3-256 --allowed-signing sm2 --sm2-distid-default CN1';
  const generated = await kagami('genesis', 'generate', 'empty', ...flags.split(' '));
  writeFileSync(join(cwd, 'sm.json'), generated.stdout);
  const { stdout } = await kagami('genesis', 'normalize', 'sm.json', '--format', 'text');
  expect(stdout.trimEnd().split('\n')).toEqual(
    expect.arrayContaining([
      'access: Private',
      'crypto.allowed_curve_ids: [1,4,15]',
      'tx[0] (6 instructions):',
      expect.stringMatching(/^ {2}\[5\] .*crypto_manifest_meta.*"sm2_distid_default":"CN1"/),
    ]),
  );
});

test('a switch to NPoS can be staged', async () => {
  const flags = ['--next-consensus-mode', 'npos', '--mode-activation-height', '9'];
  const { stdout } = await kagami('genesis', 'generate', ...flags);
  const { consensus_mode, transactions } = JSON.parse(stdout);
  expect([consensus_mode, transactions[0].parameters]).toMatchObject([
    'Permissioned',
    {
      sumeragi: { next_mode: 'Npos', mode_activation_height: 9 },
      custom: { sumeragi_npos_parameters: { payload: { min_validators: 4 } } },
    },
  ]);
});

test.each([
  ['genesis generate --next-consensus-mode npos', /needs both/],
  ['genesis generate empty --consensus-mode npos', /--stake-asset/],
  ['genesis sign genesis.json --seed genesis --consensus-mode npos', /sumeragi_npos_parameters/],
  ['genesis generate --allowed-signing sm2', /crypto.default_hash: expected "sm3-256"/],
  ['keys --pop', /--pop needs --algorithm bls_normal/],
  ['keys --algorithm rot13', /--algorithm: .*rot13/],
  ['genesis sign absent.json --seed genesis', /cannot read absent.json: no such file/],
  [
    `genesis sign genesis.json --seed other --public-key ed0120${'11'.repeat(32)}`,
    /does not belong/,
  ],
])('`kagami %s` fails with one line', async (command, reason) => {
  const { code, stdout, stderr } = await kagami(...command.split(' '));
  expect({ code, stdout, lines: stderr.trimEnd().split('\n') }).toEqual({
    code: 1,
    stdout: '',
    lines: [expect.stringMatching(reason)],
  });
});

test("a manifest's programs are read from beside it, and the executor comes first", async () => {
  mkdirSync(join(cwd, 'net/ivm'), { recursive: true });
  const save = (path, body) =>
    writeFileSync(join(cwd, 'net', path), compile(`seiyaku P { ${body} }`));
  save('rules.to', 'kotoage fn validate() {}');
  const flags = [
    '--genesis-public-key',
    genesisKey.public_key,
    '--executor',
    'rules.to',
    '--ivm-dir',
    'ivm',
  ];
  const manifest = JSON.parse((await kagami('genesis', 'generate', ...flags)).stdout);
  const authority = formatAccountId(TEST_ACCOUNTS.alice.id, manifest.chain_discriminant);
  const action = {
    executable: 'tick.to',
    repeats: 'Indefinitely',
    authority,
    filter: { Time: 'PreCommit' },
  };
  manifest.transactions.at(-1).ivm_triggers = [{ id: 'tick', action }];
  writeFileSync(join(cwd, 'net/genesis.json'), JSON.stringify(manifest));
  const sign = () =>
    kagami(
      ...['genesis', 'sign', 'net/genesis.json', '--seed', 'genesis', '--out-file', 'net.nrt'],
      ...['--peer-pop', `${peer.public_key}=${peer.pop_hex}`],
    );
  expect((await sign()).stderr).toMatch(
    /ivm_triggers\[0\].action.executable: there is no file .*net\/ivm\/tick.to/,
  );

  save('ivm/tick.to', 'kotoage fn main() {}');
  expect(await sign()).toMatchObject({ code: 0 });
  const bytes = new Uint8Array(readFileSync(join(cwd, 'net.nrt')));
  const { block } = openSignedGenesis(bytes, genesisKey.public_key, nativeCrypto);
  const { events } = Ledger.empty(nativeCrypto).execute(block).events;
  expect(events[0]).toMatchObject({ transaction: 0, event: { kind: 'Executor' } });
  const created = events.find(({ event }) => event.kind === 'Trigger').event.value.value;
  expect(created.action.metadata.get('gas_limit')).toBe('100000');
});
