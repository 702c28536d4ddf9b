// Each reader of a user's file gives the same result, however the file was saved.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringifyJson } from '@iroha-ts/codec';
import { formatPrivateKey } from '@iroha-ts/crypto';
import {
  formatManifest,
  generateManifest,
  parseManifest,
  TEST_ACCOUNTS,
  TEST_GENESIS_KEY,
} from '@iroha-ts/genesis';
import { compile } from '@iroha-ts/kotodama';
import { DaPolicy, DEFAULT_DA_POLICY } from '@iroha-ts/model';
import { SAVED_FORMS, withCommentsAndCommas } from '@iroha-ts/testing';
import { runIroha, stagesOf } from './iroha/in-process.fixture.js';
import { irohaProgram } from './iroha/program.js';
import { parseClientConfig } from './ledger/client-config.js';
import { privateKeyIn } from './ledger/key-file.js';
import { sorafsProgram } from './sorafs/program.js';

const { privateKey: KEY } = TEST_ACCOUNTS.alice;
const CLIENT = `# 設定\nchain = "薔薇"\ntorii_url = "http://127.0.0.1:1"\n[account]\nprivate_key = "${KEY}"\n`;
const SOURCE = '// 誓約\nseiyaku Rose {\n  kotoage fn main() {\n    info("薔薇 é");\n  }\n}\n';

const dir = fs.mkdtempSync(join(tmpdir(), 'iroha-files-'));
const at = (name) => join(dir, name);
const json = (value) => JSON.stringify(value, null, 2);
const stored = (name) => () => fs.readFileSync(at(name), 'utf8');

/** `@name` is a file in the test's folder. */
async function run(programOf, line, input = '') {
  const args = stagesOf(line)[0].map((word) => (word.startsWith('@') ? at(word.slice(1)) : word));
  const { code, stdout, stderr } = await runIroha(args, input, programOf());
  if (code !== 0) throw new Error(stderr);
  return stdout;
}

const fromFile = (programOf, line) => (bytes) => {
  fs.writeFileSync(at('given'), bytes);
  return run(programOf, line);
};
const piped = (line) => (bytes) => run(irohaProgram, `-c @client.toml -o ${line}`, bytes);
const keyOf = (bytes) => formatPrivateKey(privateKeyIn(bytes));
const VERIFY = 'proof verify --manifest @manifest --car @car';

const SPACE_DIRECTORY = {
  version: 1,
  uaid: `uaid:${'1'.repeat(64)}`,
  dataspace: 0,
  issued_ms: 0,
  activation_epoch: 0,
  entries: [{ scope: {}, effect: { Deny: { reason: '禁止' } } }],
};
const GENESIS = {
  template: 'default',
  chain: '薔薇',
  genesisPublicKey: TEST_GENESIS_KEY.publicKey,
};

const JSON_READERS = [
  ['a genesis', () => formatManifest(generateManifest(GENESIS)), parseManifest],
  ['a key pair', () => json({ note: '鍵', private_key: KEY }), keyOf],
  [
    'instructions',
    () => json([{ Log: { level: 'INFO', msg: '薔薇 // é' } }]),
    piped('ledger transaction stdin'),
  ],
  ['metadata', () => json({ 色: ['赤', 1.5] }), piped('ledger nft register --id a$b.universal')],
  [
    'a space-directory manifest',
    () => json(SPACE_DIRECTORY),
    piped('ledger space-directory manifest publish'),
  ],
  [
    'a DA policy',
    () => stringifyJson(DaPolicy, DEFAULT_DA_POLICY, { chainDiscriminant: 753 }, { indent: 2 }),
    piped('app da policy set'),
  ],
  [
    'a SoraFS summary',
    stored('summary'),
    fromFile(sorafsProgram, 'manifest build --summary @given --manifest-out @out'),
  ],
  ['a chunk plan', stored('plan'), fromFile(sorafsProgram, `${VERIFY} --chunk-plan @given`)],
  ['a signature bundle', stored('bundle'), fromFile(sorafsProgram, `${VERIFY} --bundle @given`)],
];

const TEXT_READERS = [
  ['client settings', () => CLIENT, parseClientConfig],
  ['a key in client settings', () => CLIENT, keyOf],
  ['a key alone', () => KEY, keyOf],
  ['Kotodama', () => SOURCE, (bytes) => compile(bytes)],
];

beforeAll(async () => {
  fs.writeFileSync(at('client.toml'), CLIENT);
  for (const line of [
    'car pack --input @client.toml --car-out @car --plan-out @plan --summary-out @summary',
    'manifest build --summary @summary --manifest-out @manifest',
    'manifest sign --manifest @manifest --config @client.toml --bundle-out @bundle',
  ]) {
    await run(sorafsProgram, line);
  }
});
afterAll(() => fs.rmSync(dir, { recursive: true }));

test.each([...JSON_READERS, ...TEXT_READERS])('%s, in every encoding', async (_, textOf, read) => {
  const result = await read(Buffer.from(textOf()));
  for (const [form, save] of SAVED_FORMS) {
    expect({ form, result: await read(save(textOf())) }).toEqual({ form, result });
  }
});

test.each(JSON_READERS)('%s, with comments and trailing commas', async (_, textOf, read) => {
  const annotated = Buffer.from(withCommentsAndCommas(textOf()));
  expect(await read(annotated)).toEqual(await read(Buffer.from(textOf())));
});

test.each([
  ['[transaction]\ntime_to_live_ms = 100,000', 'line 7: use no thousands separator'],
  ['[transaction]\ntime_to_live_ms = 100.000', 'line 7: use no thousands separator'],
  [
    '[transaction]\ntime_to_live_ms = "100 000"',
    /time_to_live_ms must be .*no thousands separator/,
  ],
  ['pubilc_key = ""', 'unknown key "account.pubilc_key" (did you mean public_key?)'],
  ['[transactions]', 'unknown key "transactions" (did you mean transaction?)'],
])('client settings with %j name the cause', (more, reason) => {
  expect(() => parseClientConfig(Buffer.from(CLIENT + more))).toThrow(reason);
});
