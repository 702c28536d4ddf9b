import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SAVED_FORMS } from '@iroha-ts/testing';
import fc from 'fast-check';
import { z } from 'zod';
import { readConfigSource } from './config-source.js';
import { integerField, pathField, privateKeyField, publicKeyField, textField } from './fields.js';
import { loadConfig } from './load-config.js';
import { internalSection, listenerSection, loggerSection, neighbourSection } from './sections.js';

const TOKEN = 'very-secret-token-value';
const schema = z.object({
  chain: textField,
  public_key: publicKeyField.optional(),
  private_key: privateKeyField.optional(),
  trusted_peers: z.array(textField).default([]),
  internal: internalSection,
  logger: loggerSection,
  kura: neighbourSection,
  executor: listenerSection.extend({
    depth: integerField(1, 5000).default(3),
    eager: z.boolean().default(false),
    folder: pathField.optional(),
  }),
});

const FILE = `chain = "test"
[internal]
token = "${TOKEN}"
[kura]
address = "0.0.0.0:7001"
[executor]
address = "127.0.0.1:7002"
admin_address = "[::1]:7003"
`;

let folder;
beforeAll(() => (folder = mkdtempSync(join(tmpdir(), 'iroha-config-'))));
afterAll(() => rmSync(folder, { recursive: true }));

function load(content, environment = {}) {
  writeFileSync(join(folder, 'peer.toml'), content);
  return loadConfig(schema, readConfigSource(join(folder, 'peer.toml'), environment));
}

function refusal(content, environment = {}) {
  try {
    load(content, environment);
  } catch (error) {
    expect(error.code).toBe('bad_configuration');
    return error.message;
  }
  throw new Error('the configuration was accepted');
}

test('gives typed values and defaults, and dials a wildcard listener on loopback', () => {
  expect(load(FILE)).toEqual({
    chain: 'test',
    trusted_peers: [],
    internal: { token: TOKEN },
    logger: { level: 'info', format: 'json' },
    kura: { endpoint: { host: '127.0.0.1', port: 7001 } },
    executor: {
      address: { host: '127.0.0.1', port: 7002 },
      admin_address: { host: '::1', port: 7003 },
      depth: 3,
      eager: false,
    },
  });
});

test.each([
  ['a BOM', Buffer.from(`\ufeff${FILE}`)],
  ['CRLF', FILE.replaceAll('\n', '\r\n')],
  ['UTF-16', Buffer.from(`\ufeff${FILE}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${FILE}`, 'utf16le').swap16()],
  ['stray spaces', FILE.replaceAll('= "', '=  " ').replaceAll('"\n', ' " \n')],
])('a file with %s reads like a clean one', (_name, content) => {
  expect(load(content)).toEqual(load(FILE));
});

test("leaves other services' keys to them, in the file and in the environment", () => {
  const shared = `${FILE.replace('[executor]', 'admin_address = 7\n[executor]')}[torii]\nanything = 1\n`;
  const environment = { IROHA_QUEUE__CAPACITY: 'x', IROHA_KURA__ADMIN_ADDRESS: 'x' };
  expect(load(shared, environment)).toEqual(load(FILE));
});

test('ignores variables that other tools define, and empty ones', () => {
  const environment = {
    IROHA_VECTORS: '../vectors',
    IROHA_KURA_SERVICE_HOST: '10.0.0.1',
    IROHA_KURA_PORT: 'tcp://10.0.0.1:7001',
    IROHA_CHAIN: '',
  };
  expect(load(FILE, environment)).toEqual(load(FILE));
});

test('variables override the file, with the type of their key', () => {
  const config = load(FILE, {
    IROHA_CHAIN: '0001',
    IROHA_EXECUTOR__DEPTH: ' 1_000 ',
    IROHA_EXECUTOR__EAGER: 'TRUE',
    IROHA_KURA__ENDPOINT: 'kura.local:9',
    IROHA_LOGGER__LEVEL: 'DEBUG',
    IROHA_TRUSTED_PEERS: 'a, b',
  });
  expect(config).toMatchObject({
    chain: '0001',
    executor: { depth: 1000, eager: true },
    kura: { endpoint: { host: 'kura.local', port: 9 } },
    logger: { level: 'debug' },
    trusted_peers: ['a', 'b'],
  });
  expect(load(FILE, { IROHA_TRUSTED_PEERS: '["a", "b"]' }).trusted_peers).toEqual(['a', 'b']);
});

test.each([
  [`${FILE}detph = 2`, {}, 'unknown key "executor.detph" (did you mean executor.depth?)'],
  [`${FILE}[tori]`, {}, 'unknown key "tori" (did you mean torii?)'],
  [`${FILE}chain = "x"`, {}, 'unknown key "executor.chain" (did you mean chain?)'],
  [`${FILE}constructor = 1`, {}, 'unknown key "executor.constructor"'],
  [
    FILE.replace('[executor]', 'endpont = "a:1"\n[executor]'),
    {},
    'unknown key "kura.endpont" (did you mean kura.endpoint?)',
  ],
  [
    FILE,
    { IROHA_EXECUTOR__ADRESS: 'a:1' },
    'unknown variable IROHA_EXECUTOR__ADRESS (did you mean IROHA_EXECUTOR__ADDRESS?)',
  ],
  [
    FILE,
    { IROHA_EXECUTOR_ADDRESS: 'a:1' },
    'unknown variable IROHA_EXECUTOR_ADDRESS (did you mean IROHA_EXECUTOR__ADDRESS?)',
  ],
  [FILE, { IROHA_CHIAN: 'a' }, 'unknown variable IROHA_CHIAN (did you mean IROHA_CHAIN?)'],
  [FILE, { IROHA_LOGGER: 'a' }, 'IROHA_LOGGER names a section; set IROHA_LOGGER__<KEY>'],
  [`${FILE}depth = 0`, {}, 'executor.depth: expected a whole number from 1 to 5000'],
  [
    FILE,
    { IROHA_EXECUTOR__DEPTH: 'many' },
    'IROHA_EXECUTOR__DEPTH: expected a whole number from 1 to 5000',
  ],
  [
    FILE.replace(':7002', ':70002'),
    {},
    'executor.address: expected host:port, with a port from 1 to 65535',
  ],
  [
    FILE.replace(/\[internal]\n.*\n/, ''),
    {},
    'internal.token is missing (set it in the file, or as IROHA_INTERNAL__TOKEN)',
  ],
  [FILE.replace(/\[kura]\n.*\n/, ''), {}, 'kura: needs endpoint or address, as host:port'],
  [`trusted_peers = ["a", 2]\n${FILE}`, {}, 'trusted_peers[1]: expected string, received number'],
])('names the key and the cause of a mistake (%#)', (content, environment, message) => {
  expect(refusal(content, environment)).toBe(message);
});

test('names a file that is missing', () => {
  expect(() => readConfigSource(join(folder, 'none.toml'), {})).toThrow(/none\.toml: no such file/);
});

describe('secrets', () => {
  const byFile = FILE.replace(/token = .*/, 'token_file = "token.txt"');
  beforeAll(() => writeFileSync(join(folder, 'token.txt'), `\ufeff${TOKEN}-2\r\n`, 'utf16le'));

  test('come from a file beside the configuration, as do other paths', () => {
    const config = load(`${byFile}folder = "data"`);
    expect(config.internal).toEqual({ token: `${TOKEN}-2` });
    expect(config.executor.folder).toBe(join(folder, 'data'));
  });

  test('of either form in the environment beat the other form in the file', () => {
    expect(load(byFile, { IROHA_INTERNAL__TOKEN: `${TOKEN}-3` }).internal.token).toBe(`${TOKEN}-3`);
    const environment = { IROHA_INTERNAL__TOKEN_FILE: join(folder, 'token.txt') };
    expect(load(FILE, environment).internal.token).toBe(`${TOKEN}-2`);
  });

  test('cannot be given twice', () => {
    expect(refusal(FILE.replace('[kura]', 'token_file = "token.txt"\n[kura]'))).toBe(
      'set internal.token or internal.token_file, not both',
    );
  });

  test.each([
    ['a syntax error', FILE.replace(`${TOKEN}"`, TOKEN), /peer\.toml:3:\d+: /],
    ['a bad token', FILE.replace(TOKEN, `${TOKEN} x`), /^internal\.token: expected at least 16/],
    ['a bad key', `private_key = "${TOKEN}"\n${FILE}`, /^private_key: expected a private key/],
    ['the wrong key', `public_key = "${TOKEN}"\n${FILE}`, /^public_key: expected a public key/],
    ['the file key', FILE.replace('token =', 'token_file ='), /token_file names: no such file$/],
  ])('are left out of the error for %s', (_name, content, expected) => {
    expect(refusal(content)).toMatch(expected);
    expect(refusal(content)).not.toContain('very-secret');
  });
});

test('any edit of a file gives a configuration or a clear error, and never a crash', () => {
  const edit = fc.tuple(
    fc.nat(FILE.length),
    fc.nat(8),
    fc.string({ unit: 'binary-ascii', maxLength: 6 }),
  );
  fc.assert(
    fc.property(edit, ([at, removed, inserted]) => {
      try {
        const config = load(FILE.slice(0, at) + inserted + FILE.slice(at + removed));
        expect(config.executor.address.port).toBeGreaterThan(0);
      } catch (error) {
        expect(error.code).toBe('bad_configuration');
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each(SAVED_FORMS)('a file and a secret beside it may have %s', (_, save) => {
  writeFileSync(join(folder, 'token'), save(TOKEN));
  const file = FILE.replace('"test"', '"薔薇 é"');
  expect(load(save(file.replace(/token = .*/, 'token_file = "token"')))).toEqual(load(file));
});

test.each(['1,000', '1.000', '1 000', "1'000"])('%s is refused by name, wherever it is', (text) => {
  const messages = [
    refusal(`${FILE}depth = ${text}\n`),
    refusal(`${FILE}depth = "${text}"\n`),
    refusal(FILE, { IROHA_EXECUTOR__DEPTH: text }),
  ];
  expect(messages).toEqual([
    expect.stringMatching(/peer.toml:9: use no thousands separator/),
    expect.stringMatching(/^executor.depth: .*use no thousands separator/),
    expect.stringMatching(/^IROHA_EXECUTOR__DEPTH: .*use no thousands separator/),
  ]);
});

test.each(['IRHOA_EXECUTOR__DEPTH', 'iroha_executor__depth', 'IROHA_EXECUTOR_DEPTH'])(
  'the variable %s is taken for a slip',
  (name) => {
    expect(refusal(FILE, { [name]: '5' })).toBe(
      `unknown variable ${name} (did you mean IROHA_EXECUTOR__DEPTH?)`,
    );
  },
);
