import { encodeUtf8, toHex } from '@iroha-ts/codec';
import {
  hashToBytes,
  parsePrivateKey,
  privateKeyFromSeed,
  SIGNING_ALGORITHMS,
} from '@iroha-ts/crypto';
import { nativeCrypto as crypto } from '@iroha-ts/crypto/native';
import { balanceKey, permissionKey, tables } from '@iroha-ts/ledger';
import * as model from '@iroha-ts/model';
import {
  boot,
  edited,
  failure,
  generate,
  genesisKey,
  genesisPublicKey,
  sign,
  topology,
} from './genesis.fixture.js';
import { formatManifest, openSignedGenesis, ROSE, TEST_ACCOUNTS, withTopology } from './index.js';
import { encodeSignedGenesis } from './signed-genesis.js';

const { alice, bob } = TEST_ACCOUNTS;
const otherKey = privateKeyFromSeed('ed25519', Uint8Array.of(2));
const other = crypto.signer(otherKey).publicKey;
const roses = (ledger, holder) => {
  const value = ledger.get(tables.balances, balanceKey(model.assetIdOf(ROSE.id, holder)));
  return value && model.formatNumeric(value);
};

describe('generated manifests', () => {
  it('give alice wonderland, the rose, 13 of it and every global permission', () => {
    const { ledger } = boot(generate());
    const home = 'wonderland.universal';
    expect(ledger.context).toMatchObject({
      constants: { chain: '00000000-0000-0000-0000-000000000000' },
      parameters: {
        sumeragi: { block_time_ms: 100, commit_time_ms: 1000 },
        block: { max_transactions: 1024 },
      },
      peers: [topology[0].peer],
    });
    for (const { id, publicKey, privateKey } of [alice, bob]) {
      expect(ledger.get(tables.accounts, id).home).toBe(home);
      expect(crypto.signer(parsePrivateKey(privateKey)).publicKey).toBe(publicKey);
    }
    expect(ledger.get(tables.domains, home).owned_by).toBe(alice.id);
    expect(ledger.get(tables.definitions, ROSE.id)).toMatchObject({
      alias: `rose#${home}`,
      owned_by: alice.id,
      spec: { scale: null },
    });
    expect([roses(ledger, alice.id), roses(ledger, bob.id)]).toEqual(['13', undefined]);
    for (const token of model.GLOBAL_TOKENS) {
      expect(ledger.get(tables.permissions, permissionKey(alice.id, token))).toEqual(token);
    }
  });

  it('fund extra accounts on a chain of another name', () => {
    const fundedAccounts = [{ account: other, quantity: model.parseNumeric('7.5') }];
    const { ledger } = boot(generate({ chain: 'bench', fundedAccounts }));
    expect([ledger.context.constants.chain, roses(ledger, other)]).toEqual(['bench', '7.5']);
    expect(() => generate({ template: 'empty', fundedAccounts })).toThrow('no asset to fund');
  });

  it('can be private', () => {
    expect(boot(generate({ access: 'Private' })).ledger.context.constants.access).toBe('Private');
  });

  it.each(SIGNING_ALGORITHMS)('can be signed with a %s key', (algorithm) => {
    const key = privateKeyFromSeed(algorithm, Uint8Array.of(3));
    const { publicKey } = crypto.signer(key);
    const manifest = generate({ genesisPublicKey: publicKey, crypto: { default_hash: 'sm3-256' } });
    const { bytes, hash } = sign(manifest, key);
    expect(openSignedGenesis(bytes, publicKey, crypto).hash).toBe(hash);
  });

  it('hold no test key when empty, and so suit any genesis key', () => {
    const manifest = generate({ template: 'empty' });
    expect(manifest.transactions[0].instructions).toEqual([]);
    expect(sign(manifest, otherKey).publicKey).toBe(other);
  });

  it('take a new topology in place of every old entry', () => {
    const stale = edited((json) => json.transactions.unshift({ topology: [{ peer: other }] }));
    expect(boot(withTopology(stale, topology)).ledger.context.peers).toEqual([topology[0].peer]);
  });
});

describe('signing', () => {
  it('gives the same file for the same manifest, key and time', () => {
    const { bytes, hash } = sign(generate());
    expect(toHex(sign(edited(() => undefined)).bytes)).toBe(toHex(bytes));
    expect(toHex(bytes.subarray(0, 5))).toBe(`01${toHex(encodeUtf8('NRT0'))}`);
    expect(openSignedGenesis(bytes, genesisPublicKey, crypto).hash).toBe(hash);
  });

  const logs = (count, msg) => Array(count).fill({ kind: 'Log', value: { level: 'INFO', msg } });
  const running = (instructions) => ({
    ...generate(),
    transactions: [{ parameters: [], instructions, topology }],
  });

  it('splits by size, and refuses what no block can hold', () => {
    const big = 'x'.repeat(6 * 1024 * 1024);
    expect(boot(running(logs(2, big))).block.body.transactions).toHaveLength(2);
    expect(() => sign(running(logs(3, big)))).toThrow(failure('transactions', 'the limit is'));
    expect(() => sign(running(logs(1, big + big)))).toThrow(
      failure('transactions[0].instructions[0]', 'a transaction holds'),
    );
  });

  it('splits by count, and still names a failing instruction by its place in the file', () => {
    const instructions = [...logs(20_001, ''), model.registerAccount(genesisPublicKey)];
    expect(() => sign(running(instructions))).toThrow(
      failure('transactions[0].instructions[20001]', 'genesis key cannot have an account'),
    );
  });

  it.each([
    [
      'crypto.allowed_signing',
      'ed25519',
      (json) => (json.crypto = { allowed_signing: ['bls_normal'] }),
    ],
    ['transactions', 'topology needs at least one', (_, first) => (first.topology = [])],
    [
      'transactions[0].topology[0].pop_hex',
      '--pop',
      (_, first) => delete first.topology[0].pop_hex,
    ],
    ['transactions[0].topology[0]', 'possession', (_, first) => (first.topology[0].pop_hex = 'ab')],
    [
      'transactions[0].parameters.block.max_transactions',
      'from 1 to 65536',
      (_, first) => (first.parameters.block.max_transactions = 0),
    ],
    [
      'transactions[1].instructions[0]',
      'domain wonderland.universal already exists',
      (json, first) => json.transactions.push({ instructions: first.instructions }),
    ],
  ])('refuses a bad "%s": %s', (path, cause, edit) => {
    const manifest = edited(edit);
    expect(() => sign(manifest)).toThrow(failure(path, cause));
  });

  it('says so when the manifest was generated for another key', () => {
    expect(() => sign(generate(), otherKey)).toThrow(
      failure('transactions[0].instructions[5]', 'the genesis key that signs'),
    );
  });
});

describe('opening a signed genesis', () => {
  const { bytes } = sign(generate());
  const signed = model.SignedGenesisFrame.decode(bytes.subarray(1));
  const { header, body } = signed;
  const open = (file, key = genesisPublicKey) => openSignedGenesis(file, key, crypto);
  const constants = { ...body.sections[0].value, chain: 'other' };

  it('names both keys when they differ', () => {
    expect(() => open(bytes, other)).toThrow(`key ${genesisPublicKey}, not to ${other}`);
  });

  it.each([
    ['must be signed first', encodeUtf8(formatManifest(generate()))],
    ['must be signed first', new Uint8Array()],
    ['has version 2', Uint8Array.of(2, ...bytes.subarray(1))],
    ['invalid signed genesis', bytes.subarray(0, -1)],
    ['signature is wrong', encodeSignedGenesis({ ...signed, header: { ...header, view: 1 } })],
    ['counts 1', encodeSignedGenesis({ ...signed, body: { ...body, transactions: [] } })],
    ['no Genesis section', encodeSignedGenesis({ ...signed, body: { ...body, sections: [] } })],
    [
      'sections do not match',
      encodeSignedGenesis({
        ...signed,
        body: { ...body, sections: [{ kind: 'Genesis', value: constants }] },
      }),
    ],
  ])('refuses a file that was changed: %s', (cause, file) => {
    expect(() => open(file)).toThrow(failure('', cause));
  });

  it('refuses a transaction that another key signed, even in a well-signed block', () => {
    const hasher = crypto.hashFunction('blake2b-256');
    const { payload } = model.decodeNativeTransaction(body.transactions[0], crypto);
    for (const authority of [genesisPublicKey, other]) {
      const forged = model.signTransaction(
        { ...payload, authority },
        crypto.signer(otherKey),
        crypto,
      );
      const rebuilt = model.buildManifest(hasher, header, [forged.hash], body.sections).header;
      const file = encodeSignedGenesis({
        header: rebuilt,
        body: { ...body, transactions: [forged.envelope] },
        signature: crypto.signer(genesisKey).sign(hashToBytes(model.blockHash(hasher, rebuilt))),
      });
      expect(() => open(file)).toThrow('transaction 0 is not signed by the genesis key');
    }
  });
});
