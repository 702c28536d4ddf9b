import { encodeUtf8 } from '@iroha-ts/codec';
import fc from 'fast-check';
import { formatAccountId } from '@iroha-ts/model';
import { TEST_ACCOUNTS } from '../test-accounts.js';
import { edited, failure, generate } from '../genesis.fixture.js';
import { formatManifest, parseManifest } from '../index.js';

const text = formatManifest(generate());
const reformatted = (bytes) => formatManifest(parseManifest(bytes));

describe('reading a manifest', () => {
  it.each([
    ['as written', encodeUtf8(text)],
    ['with a BOM and CRLF', encodeUtf8(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['as UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['as UTF-16, big-endian', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    [
      'with names in capitals and stray spaces',
      encodeUtf8(
        text.replace(/Permissioned|Public|blake2b-256|ed25519/g, (it) => ` ${it.toUpperCase()} `),
      ),
    ],
    ['with bare domains', encodeUtf8(text.replaceAll('"wonderland.universal"', '"wonderland"'))],
    ['with lower-case hex', encodeUtf8(text.replace(/[0-9A-F]{64,}/g, (hex) => hex.toLowerCase()))],
  ])('gives the same manifest %s', (_how, bytes) => {
    expect(reformatted(bytes)).toBe(text);
  });

  it('fills in everything but the chain, the mode and the transactions', () => {
    const least = '{"chain":"c","consensus_mode":"Permissioned","transactions":[{}]}';
    expect(parseManifest(encodeUtf8(least))).toEqual({
      chain: 'c',
      chain_discriminant: 753,
      consensus_mode: 'Permissioned',
      access: 'Public',
      max_transaction_lifetime_ms: 3_600_000,
      crypto: {
        default_hash: 'blake2b-256',
        allowed_signing: ['ed25519', 'secp256k1'],
        allowed_curve_ids: [1, 4],
        sm2_distid_default: '1234567812345678',
      },
      transactions: [{ parameters: [], instructions: [], topology: [] }],
    });
  });

  it('accepts the fields of missing features while they ask for nothing', () => {
    const manifest = edited((json, first) => {
      Object.assign(json, { executor: null, ivm_dir: '.', wire_proto_versions: [] });
      Object.assign(json.crypto, { allowed_curve_ids: [], sm_intrinsics: 'auto' });
      first.ivm_triggers = [];
      first.parameters.sumeragi.key_require_hsm = false;
      first.parameters.custom = {};
    });
    expect(formatManifest(manifest)).toBe(text);
  });

  it('takes fewer curves than algorithms, and SM3 without SM2', () => {
    const crypto = {
      default_hash: 'sm3-256',
      allowed_signing: ['secp256k1', 'ed25519', 'ed25519'],
      allowed_curve_ids: [1],
    };
    expect(edited((json) => (json.crypto = crypto)).crypto).toMatchObject({
      ...crypto,
      allowed_signing: ['ed25519', 'secp256k1'],
    });
  });

  it('reads parameters in a fixed order, with custom ones last and exact', () => {
    const parameters =
      '{"custom":{"big":{"payload":18446744073709551615}},"block":{"max_transactions":9},' +
      '"sumeragi":{"da_enabled":false,"collectors_redundant_send_r":2}}';
    const file = `{"chain":"c","consensus_mode":"Permissioned","transactions":[{"parameters":${parameters}}]}`;
    const manifest = parseManifest(encodeUtf8(file));
    expect(manifest.transactions[0].parameters.map(({ value }) => value)).toEqual([
      { kind: 'RedundantSendR', value: 2 },
      { kind: 'DaEnabled', value: false },
      { kind: 'MaxTransactions', value: 9 },
      { id: 'big', payload: '18446744073709551615' },
    ]);
    expect(parseManifest(encodeUtf8(formatManifest(manifest)))).toEqual({
      ...manifest,
      ivm_dir: '.',
    });
  });

  it("reads addresses for the manifest's own network", () => {
    const other = formatManifest(generate({ chainDiscriminant: 369 }));
    expect(other).toContain('"id": "test');
    expect(reformatted(encodeUtf8(other))).toBe(other);
  });

  const setParameter = { SetParameter: { Block: { MaxTransactions: 1 } } };
  it.each([
    ['chain', 'required', (json) => delete json.chain],
    ['chain', 'not empty', (json) => (json.chain = '')],
    ['', 'unknown field "chian"', (json) => (json.chian = 'x')],
    ['chain_discriminant', 'from 0 to 65535', (json) => (json.chain_discriminant = 70_000)],
    ['consensus_mode', 'sumeragi_npos_parameters', (json) => (json.consensus_mode = 'Npos')],
    ['access', 'Public, Private', (json) => (json.access = 'Secret')],
    ['max_transaction_lifetime_ms', 'from 1000', (json) => (json.max_transaction_lifetime_ms = 0)],
    ['executor', 'no file can be read here', (json) => (json.executor = 'executor.to')],
    ['crypto.allowed_signing', 'at least one', (json) => (json.crypto.allowed_signing = [])],
    ['crypto.allowed_signing[2]', 'ml_dsa', (json) => json.crypto.allowed_signing.push('ml_dsa')],
    ['crypto.allowed_signing[0]', 'GOST', (json) => (json.crypto.allowed_signing = ['gost3410'])],
    [
      'crypto.default_hash',
      'expected "sm3-256"',
      (json) => json.crypto.allowed_signing.push('sm2'),
    ],
    ['crypto.allowed_curve_ids', 'got 15 (sm2)', (json) => json.crypto.allowed_curve_ids.push(15)],
    ['crypto.allowed_curve_ids', 'got 10 (GOST', (json) => json.crypto.allowed_curve_ids.push(10)],
    ['crypto.sm2_distid_default', 'expected 1 to', (json) => (json.crypto.sm2_distid_default = '')],
    ['crypto.sm_openssl_preview', 'verifier', (json) => (json.crypto.sm_openssl_preview = true)],
    [
      'transactions[0].parameters.sumeragi.key_require_hsm',
      'HSM',
      (_, first) => (first.parameters.sumeragi.key_require_hsm = true),
    ],
    [
      'transactions[0].instructions[0]',
      'not raw bytes',
      (_, first) => (first.instructions = [[78, 82]]),
    ],
    [
      'transactions[0].instructions[0]',
      'not raw bytes',
      (_, first) => (first.instructions = ['TlJUMA==']),
    ],
    ...['consensus_handshake_meta', 'confidential_registry_root', 'crypto_manifest_meta'].flatMap(
      (id) => [
        [
          `transactions[0].parameters.custom.${id}`,
          'signing generates',
          (_, first) => (first.parameters.custom = { [id]: { payload: {} } }),
        ],
        [
          'transactions[0].instructions[0]',
          'signing generates',
          (_, first) => (first.instructions = [{ SetParameter: { Custom: { id, payload: {} } } }]),
        ],
      ],
    ),
    ['transactions[0].ivm_triggers[0].id', 'required', (_, first) => (first.ivm_triggers = [{}])],
    [
      'transactions[0].parameters.block.max_transactions',
      'expected an integer',
      (_, first) => (first.parameters.block.max_transactions = 1.5),
    ],
    [
      'transactions[0].parameters.sumeragi.redundant_send_r',
      'differs',
      (_, first) =>
        (first.parameters.sumeragi = { redundant_send_r: 1, collectors_redundant_send_r: 2 }),
    ],
    [
      'transactions[0].parameters.custom.a.id',
      'the same as its key',
      (_, first) => (first.parameters.custom = { a: { id: 'b', payload: 1 } }),
    ],
    [
      'transactions[0].instructions[0].Register.Domain.id',
      'expected name.dataspace',
      (_, first) => (first.instructions[0].Register.Domain.id = 'wonder.land.universal'),
    ],
    [
      'transactions[0].instructions[0]',
      'put the value in the "parameters" block',
      (_, first) => first.instructions.unshift(setParameter),
    ],
    ['transactions[0].topology[0].peer', 'multihash', (_, first) => (first.topology[0].peer = 'x')],
  ])('refuses a bad "%s": %s', (path, cause, edit) => {
    expect(() => edited(edit)).toThrow(failure(path, cause));
  });

  it('says where the JSON is broken', () => {
    expect(() => parseManifest(encodeUtf8('{\n  "chain": oops\n}'))).toThrow(failure('', 'line 2'));
  });

  it('answers any value in any place with a manifest or a GenesisError', () => {
    const mutate = (node, turns, value) => {
      const keys = Object.keys(node);
      const key = keys[turns[0] % keys.length] ?? 'new';
      const goesOn = turns.length > 1 && typeof node[key] === 'object' && node[key] !== null;
      if (goesOn) mutate(node[key], turns.slice(1), value);
      else node[key] = value;
    };
    const turns = fc.array(fc.nat(), { minLength: 1, maxLength: 6 });
    const json = fc.jsonValue({ maxDepth: 2 });
    fc.assert(
      fc.property(fc.boolean(), turns, json, (isTop, turns, value) => {
        let again;
        try {
          again = formatManifest(edited((top, first) => mutate(isTop ? top : first, turns, value)));
        } catch (error) {
          expect(error.name).toBe('GenesisError');
          return;
        }
        expect(reformatted(encodeUtf8(again))).toBe(again);
      }),
      { seed: 20_260_405, numRuns: 200 },
    );
  });
});

it('writes the programs that it read from files into the manifest itself', () => {
  const json = JSON.parse(formatManifest(generate()));
  const authority = formatAccountId(TEST_ACCOUNTS.alice.id, json.chain_discriminant);
  const action = {
    executable: 't.to',
    repeats: 'Indefinitely',
    authority,
    filter: { Time: 'PreCommit' },
  };
  Object.assign(json, { executor: '/e.to', ivm_dir: 'lib' });
  json.transactions[0].ivm_triggers = [{ id: 't', action }];
  const manifest = parseManifest(encodeUtf8(JSON.stringify(json)), encodeUtf8);
  expect(manifest.executor).toEqual(encodeUtf8('/e.to'));
  expect(manifest.transactions[0].ivm_triggers[0].action.executable).toEqual(
    encodeUtf8('lib/t.to'),
  );
  expect(parseManifest(encodeUtf8(formatManifest(manifest)))).toEqual(manifest);
});
