import { publicKeyFrom } from '@iroha-ts/crypto';
import * as model from '@iroha-ts/model';
import {
  account,
  address,
  alice,
  bob,
  carol,
  genesis,
  log,
  mint,
  pay,
  rose,
  set,
  stranger,
  TestChain,
  wonderland,
} from '../chain.fixture.js';
import { metadataKey, tables } from '../index.js';

const garden = model.parseDomainId('garden.universal');
const coin = model.deriveAssetDefinitionId('coin#garden.universal');

describe('accounts', () => {
  it('record their home, and one key has one account', () => {
    const chain = TestChain.start();
    expect(chain.outcome(bob, model.registerAccount(stranger))).toBe('applied');
    const homes = [stranger, bob].map((id) => chain.ledger.get(tables.accounts, id).home);
    expect(homes).toEqual([null, wonderland]);
    const again = model.registerAccount(stranger, { home: wonderland });
    expect(chain.outcome(alice, again)).toBe('already_exists');
  });

  it('may register themselves on a public chain, but only as their first instruction', () => {
    const chain = TestChain.start();
    expect(chain.run(stranger, log(), model.registerAccount(stranger))).toEqual({
      code: 'unknown_authority',
      instruction: null,
      message: `the transaction's account ${address(stranger)} does not exist`,
    });
    expect(chain.outcome(stranger, model.registerAccount(account('x')))).toBe('unknown_authority');
    expect(chain.outcome(stranger, model.registerAccount(stranger), log())).toBe('applied');
    expect(chain.outcome(bob, pay(bob, '1', stranger))).toBe('applied');
  });

  it('need a right on a private chain, as do definitions without an alias', () => {
    const chain = TestChain.start([], { access: 'Private' });
    const bare = model.registerAssetDefinition('coin#garden.universal', { alias: null });
    expect(chain.outcome(stranger, model.registerAccount(stranger))).toBe('unknown_authority');
    expect(chain.outcome(bob, model.registerAccount(stranger))).toBe('not_permitted');
    expect(chain.outcome(bob, bare)).toBe('not_permitted');
    expect(chain.outcome(alice, model.registerAccount(stranger), bare)).toBe('applied');
    expect(TestChain.start().outcome(bob, bare)).toBe('applied');
  });

  const members = [bob, account('bls', 'bls_normal')].map((key) => ({
    public_key: key,
    weight: 1,
  }));
  it.each([
    ['no private key', 'invalid_instruction', publicKeyFrom('ed25519', new Uint8Array(32))],
    [
      'not secp256k1',
      'algorithm_not_allowed',
      publicKeyFrom('secp256k1', new Uint8Array(33).fill(2)),
    ],
    ['ml_dsa keys', 'unsupported', publicKeyFrom('ml_dsa', new Uint8Array(1952))],
    ['not bls_normal', 'algorithm_not_allowed', model.multisigAccountId(1, members)],
    ['not bls_normal', 'algorithm_not_allowed', account('bls', 'bls_normal')],
    ['genesis key', 'genesis_authority', genesis],
  ])('are refused if they could never sign: %s', (cause, code, id) => {
    const rejection = TestChain.start().run(alice, model.registerAccount(id));
    expect(rejection).toMatchObject({ code, message: expect.stringContaining(cause) });
  });

  it('may have a BLS key where the chain allows it', () => {
    const chain = TestChain.start([], { allowed_signing: ['ed25519', 'bls_normal'] });
    const id = account('bls', 'bls_normal');
    expect(chain.outcome(id, model.registerAccount(id))).toBe('applied');
  });

  it('are refused if the threshold takes more signatures than a transaction may carry', () => {
    const chain = TestChain.start([set('Transaction', 'MaxSignatures', 2)]);
    const three = [alice, bob, carol].map((key) => ({ public_key: key, weight: 1 }));
    const needing = (threshold) => model.registerAccount(model.multisigAccountId(threshold, three));
    expect(chain.outcome(alice, needing(3))).toBe('limit_exceeded');
    expect(chain.outcome(alice, needing(2))).toBe('applied');
  });
});

describe('domains and definitions', () => {
  it('belong to whoever registers them, once', () => {
    const chain = TestChain.start();
    const both = [model.registerDomain(garden), model.registerAssetDefinition(`coin#${garden}`)];
    expect(chain.outcome(alice, ...both)).toBe('applied');
    expect(chain.eventNames).toEqual(['Domain.Created', 'AssetDefinition.Created']);
    expect(chain.ledger.get(tables.domains, garden).owned_by).toBe(alice);
    expect(chain.ledger.get(tables.definitions, coin).owned_by).toBe(alice);
    expect(chain.ledger.get(tables.assetAliases, `coin#${garden}`)).toBe(coin);
    expect(both.map((again) => chain.outcome(alice, again))).toEqual(
      both.map(() => 'already_exists'),
    );
  });

  it('cannot take a used address or alias, or an alias in a missing domain', () => {
    const chain = TestChain.start();
    const attempt = (alias, fields) =>
      chain.outcome(alice, model.registerAssetDefinition(alias, fields));
    expect(attempt(`rose#${wonderland}`, { id: coin })).toBe('already_exists');
    expect(attempt(`tulip#${wonderland}`, { id: rose })).toBe('already_exists');
    expect(attempt(`coin#${garden}`)).toBe('not_found');
    expect(chain.supply()).toBe('110');
  });

  it('keep their metadata apart, so that a mint does not write it again', () => {
    const chain = TestChain.start();
    const withText = (length) => ({ metadata: model.metadataOf({ text: 'x'.repeat(length) }) });
    const alias = `a#${wonderland}`;
    expect(chain.outcome(alice, model.registerAssetDefinition(alias, withText(300_000)))).toBe(
      'limit_exceeded',
    );
    chain.run(alice, model.registerAssetDefinition(alias, withText(200_000)));
    const id = model.deriveAssetDefinitionId(alias);
    const key = metadataKey({ kind: 'AssetDefinition', value: id }, 'text');
    expect(chain.ledger.get(tables.metadata, key)).toBe(withText(200_000).metadata.get('text'));
    chain.run(alice, model.mintAsset(model.assetIdOf(id, alice), model.parseNumeric('1')));
    expect(Math.max(...chain.tip.changes.map(({ value }) => value.length))).toBeLessThan(1000);
  });

  it('hold their metadata to max_metadata_depth', () => {
    const chain = TestChain.start([set('Transaction', 'MaxMetadataDepth', 2)]);
    const metadata = model.metadataOf({ deep: [[1]] });
    const registrations = [
      model.registerDomain(garden, { metadata }),
      model.registerAccount(stranger, { metadata }),
      model.registerAssetDefinition(`a#${wonderland}`, { metadata }),
    ];
    for (const each of registrations) expect(chain.outcome(alice, each)).toBe('limit_exceeded');
  });

  it.each([
    ['domain', model.transferDomain, wonderland, tables.domains],
    ['definition', model.transferAssetDefinition, rose, tables.definitions],
  ])('pass a %s from its true owner to an existing account', (_name, transfer, id, table) => {
    const chain = TestChain.start();
    expect(chain.outcome(bob, transfer(alice, id, bob))).toBe('not_permitted');
    expect(chain.outcome(bob, transfer(bob, id, carol))).toBe('not_permitted');
    expect(chain.outcome(alice, transfer(bob, id, carol))).toBe('invalid_instruction');
    expect(chain.outcome(alice, transfer(alice, id, stranger))).toBe('not_found');
    expect(chain.outcome(alice, transfer(alice, id, bob))).toBe('applied');
    expect(chain.ledger.get(table, id).owned_by).toBe(bob);
    expect(chain.outcome(alice, transfer(bob, id, alice))).toBe('not_permitted');
  });

  it("give a domain's owner no power over the accounts and definitions in it", () => {
    const chain = TestChain.start();
    chain.run(alice, model.transferDomain(alice, wonderland, carol));
    const grabs = [
      pay(bob, '1', carol),
      mint(carol, '1'),
      model.transferAssetDefinition(alice, rose, carol),
    ];
    for (const grab of grabs) expect(chain.outcome(carol, grab)).toBe('not_permitted');
  });
});

it('rejects a custom payload that means nothing to it, and says which do', () => {
  expect(TestChain.start().run(alice, { kind: 'Custom', value: { payload: 'null' } })).toEqual({
    code: 'invalid_instruction',
    instruction: 0,
    message: expect.stringContaining('takes only multisig payloads'),
  });
});
