// Iroha 2 transactions through the real ledger, and what its clients are shown of the result.
import { decodeScale, encodeScale, encodeUtf8, fromJson, toJson } from '@iroha-ts/codec';
import { hashToBytes, privateKeyFromSeed } from '@iroha-ts/crypto';
import { decodeTransaction } from '@iroha-ts/dialects';
import * as iroha2 from '@iroha-ts/iroha2';
import * as model from '@iroha-ts/model';
import * as fixture from './chain.fixture.js';
import { tables } from './index.js';

const { v2 } = iroha2;
const { crypto, json, TestChain } = fixture;
const keyOf = (name: string) => crypto.signer(privateKeyFromSeed('ed25519', encodeUtf8(name)));
const idOf = (name: string, domain = 'wonderland') => `${keyOf(name).publicKey}@${domain}`;
const [alice, bob, carol, dave] = ['alice', 'bob', 'carol', 'dave'].map((name) => idOf(name));

/** As a client would see it: through SCALE, in JSON. */
const seen = (type, value) => toJson(type, decodeScale(type, encodeScale(type, value)), json);

function signed(chain, name: string, instructions) {
  const fields = {
    chain: 'test',
    authority: idOf(name),
    creation_time_ms: chain.nextTimeMs,
    nonce: ++chain.nonce,
  };
  const payload = fromJson(
    v2.TransactionPayload,
    { ...fields, instructions: { Instructions: instructions } },
    json,
  );
  const envelope = iroha2.envelopeOfSigned(v2.signTransaction(payload, keyOf(name), crypto));
  return decodeTransaction(envelope, crypto, chain.constants);
}

/** Commits one transaction, and gives its Iroha 2 rejection or null. */
function run(chain, name: string, ...instructions) {
  const transaction = signed(chain, name, instructions);
  const [{ rejection }] = chain.commit(chain.block([transaction])).report.transactions;
  const reason =
    rejection &&
    iroha2.projectRejection(rejection, iroha2.signedOfEnvelope(transaction.envelope), json);
  return reason && seen(v2.TransactionRejectionReason, reason);
}

const directoryOf = ({ ledger }) => ({
  homeOf: (id) => ledger.get(tables.accounts, id)?.home ?? null,
  aliasOf: (id) => ledger.get(tables.definitions, id)?.alias ?? null,
});

/** The last block's events, each as its path of variants and its body. */
function events(chain) {
  const parts = iroha2.projectBlockEventsApart(chain.tip.events.events, directoryOf(chain));
  return [...parts.ofTransactions, ...parts.ofTriggers].map((event) => {
    const path = [];
    for (let at = event; at?.kind !== undefined; at = at.value) path.push(at.kind);
    return [
      path.slice(-2).join('.'),
      path.reduce((body, kind) => body[kind], seen(v2.EventBox, event)),
    ];
  });
}

const register = (kind: string, value) => ({ Register: { [kind]: value } });
const unregister = (kind: string, object) => ({ Unregister: { [kind]: { object } } });
const definition = (id: string, fields = {}) =>
  register('AssetDefinition', { id, spec: {}, mintable: 'Infinitely', ...fields });
const mint = (object: string, destination: string) => ({
  Mint: { Asset: { object, destination } },
});
const pay = (source: string, object: string, destination: string) => ({
  Transfer: { Asset: { source, object, destination } },
});
const rights = (verb: string, kind: string, object, destination) => ({
  [verb]: { [kind]: { object, destination } },
});
const trigger = (id: string, Instructions, filter) => ({
  id,
  action: {
    executable: { Instructions },
    repeats: 'Indefinitely',
    authority: alice,
    filter,
    metadata: {},
  },
});
const failed = (error) => ({ Validation: { InstructionFailed: error } });

describe('an Iroha 2 client', () => {
  it('registers, mints and transfers, and follows that in its own ids', () => {
    const chain = TestChain.start();
    const [logo, newcomer] = ['/ipfs/Qme7ss3ARVgxv6rXqVP', idOf('dave', 'looking_glass')];
    const [mine, theirs] = [`time#looking_glass#${alice}`, `time##${newcomer}`];
    const outcome = run(
      chain,
      'alice',
      register('Domain', { id: 'looking_glass', logo, metadata: { motto: 'backwards' } }),
      register('Account', { id: newcomer }),
      definition('time#looking_glass'),
      mint('12.50', mine),
      pay(mine, '2', newcomer),
    );
    expect(outcome).toBeNull();
    expect(events(chain)).toEqual(
      expect.arrayContaining([
        [
          'Domain.Created',
          { id: 'looking_glass', logo, metadata: { motto: 'backwards' }, owned_by: alice },
        ],
        ['Account.Created', { id: newcomer, metadata: {} }],
        [
          'AssetDefinition.TotalQuantityChanged',
          { asset_definition: 'time#looking_glass', total_amount: '12.50' },
        ],
        ['Asset.Created', { id: theirs, value: '0' }],
        ['Asset.Removed', { asset: mine, amount: '2' }],
        ['Asset.Added', { asset: theirs, amount: '2' }],
      ]),
    );

    // The definition is gone by the end of this block, and its events still name it.
    expect(
      run(chain, 'alice', mint('1', mine), unregister('AssetDefinition', 'time#looking_glass')),
    ).toBeNull();
    expect(events(chain)).toContainEqual(['Asset.Added', { asset: mine, amount: '1' }]);
    expect(events(chain).at(-1)).toEqual(['AssetDefinition.Deleted', 'time#looking_glass']);
  });

  it('sends as many transfers in one transaction as Iroha 2 allows', () => {
    const chain = TestChain.start();
    expect(run(chain, 'alice', ...Array(4096).fill(pay(`rose##${alice}`, '0.01', bob)))).toBeNull();
    expect(chain.balance(fixture.bob)).toBe('50.96');
  });

  it('grants through a role, keeps an NFT, sets a parameter and calls a trigger', () => {
    const chain = TestChain.start([fixture.grant(fixture.alice, 'CanManageRoles')]);
    const token = { name: 'CanMintAsset', payload: { asset: `rose##${bob}` } };
    const bloom = trigger('bloom', [mint('1', `rose##${carol}`)], {
      ExecuteTrigger: { trigger_id: 'bloom', authority: null },
    });
    const outcome = run(
      chain,
      'alice',
      register('Role', { id: 'gardener', permissions: [token], grant_to: alice }),
      rights('Grant', 'Role', 'gardener', bob),
      register('Nft', { id: 'hat$wonderland' }),
      { SetKeyValue: { Nft: { object: 'hat$wonderland', key: 'size', value: '10/6' } } },
      { SetParameter: { Transaction: { SmartContractSize: 1000 } } },
      register('Trigger', bloom),
      { ExecuteTrigger: { trigger: 'bloom' } },
    );
    expect(outcome).toBeNull();
    const size = (SmartContractSize: number) => ({ Transaction: { SmartContractSize } });
    expect(events(chain)).toEqual(
      expect.arrayContaining([
        ['Role.Created', { id: 'gardener', permissions: [token] }],
        ['Account.RoleGranted', { account: bob, role: 'gardener' }],
        ['Nft.MetadataInserted', { target: 'hat$wonderland', key: 'size', value: '10/6' }],
        ['Configuration.Changed', { old_value: size(4_194_304), new_value: size(1000) }],
        ['ExecuteTrigger', { trigger_id: 'bloom', authority: alice, args: null }],
        ['TriggerCompleted', { trigger_id: 'bloom', outcome: 'Success' }],
      ]),
    );
    const stored = chain.tip.events.events.find(({ event }) => event.kind === 'Trigger').event.value
      .value;
    expect(seen(v2.Trigger, iroha2.projectTrigger(stored, directoryOf(chain), json))).toEqual(
      bloom,
    );
    expect(run(chain, 'bob', mint('5', `rose##${bob}`))).toBeNull();
    expect([chain.balance(fixture.bob), chain.balance(fixture.carol)]).toEqual(['15', '1']);
  });

  it('does not take a squatter at the derived address for the named definition', () => {
    const chain = TestChain.start();
    const gold = model.deriveAssetDefinitionId('gold#wonderland.universal');
    const { kind, value } = model.registerAssetDefinition('gold#wonderland.universal');
    const squat = { kind, value: { ...value, value: { ...value.value, alias: null } } };
    expect(chain.outcome(fixture.bob, squat, fixture.mint(fixture.bob, '5', gold))).toBe('applied');

    expect(run(chain, 'bob', pay(`gold##${bob}`, '1', carol))).toEqual(
      failed({ Find: { AssetDefinition: 'gold#wonderland' } }),
    );
    const shown = `${model.formatAssetDefinitionId(gold)}#universal`;
    expect(run(chain, 'bob', pay(`${shown}#${bob}`, '1', carol))).toBeNull();
    expect(events(chain)).toContainEqual([
      'Asset.Added',
      { asset: `${shown}#${carol}`, amount: '1' },
    ]);
  });

  it("approves a multisig proposal by Iroha 2's hash of its instructions", () => {
    const chain = TestChain.start();
    const custom = (payload) => ({ Custom: { payload } });
    const spec = { signatories: { [alice]: 1, [carol]: 1 }, quorum: 2, transaction_ttl_ms: 60_000 };
    const instructions = [pay(`rose##${bob}`, '3', carol)];
    const instructions_hash = v2.hashOf(
      v2.Instructions,
      fromJson(v2.Instructions, instructions, json),
      crypto,
    );
    expect(run(chain, 'bob', custom({ Register: { account: bob, spec } }))).toBeNull();
    expect(run(chain, 'alice', custom({ Propose: { account: bob, instructions } }))).toBeNull();
    expect(chain.balance(fixture.carol)).toBeUndefined();
    expect(
      run(chain, 'carol', custom({ Approve: { account: bob, instructions_hash } })),
    ).toBeNull();
    expect(chain.balance(fixture.carol)).toBe('3');
  });

  it('sees a header chain over its own transactions only', () => {
    const chain = new TestChain();
    const genesis = chain.block([chain.transaction(fixture.genesis, fixture.standardGenesis())]);
    chain.commit(genesis);
    const own = ['1', '1000'].map((amount) =>
      signed(chain, 'alice', [pay(`rose##${alice}`, amount, bob)]),
    );
    const block = chain.block([chain.transaction(fixture.alice, [fixture.log()]), ...own]);
    const { report } = chain.commit(block);

    const first = iroha2.deriveHeader(genesis, null, crypto);
    const header = iroha2.deriveHeader(block, first, crypto);
    expect(first).toMatchObject({ height: 1n, prev_block_hash: null, transactions_hash: null });
    expect(header).toMatchObject({
      prev_block_hash: v2.blockHash(first, crypto),
      transactions_hash: v2.merkleRoot(
        own.map(({ hash }) => hash),
        crypto,
      ),
      creation_time_ms: BigInt(own[0].payload.creation_time_ms + 1),
    });
    expect(() => iroha2.deriveHeader(block, null, crypto)).toThrow('does not follow');

    const peer = keyOf('torii');
    const shown = iroha2.projectBlock(header, block.body, report, crypto, json, peer);
    expect(seen(v2.SignedBlock, shown).content.errors).toEqual({
      1: failed({ Math: 'NotEnoughQuantity' }),
    });
    expect(shown.payload.transactions.map((each) => v2.transactionHash(each, crypto))).toEqual(
      own.map(({ hash }) => hash),
    );
    const message = hashToBytes(v2.blockHash(header, crypto));
    expect(crypto.verify(peer.publicKey, message, shown.signatures[0].signature)).toBe(true);
  });
});

// The ids in these errors are read from the ledger's messages, so rewording one must fail here.
describe('a rejection for an Iroha 2 client', () => {
  let chain;
  const token = { name: 'CanModifyDomainMetadata', payload: { domain: 'wonderland' } };
  const tick = register('Trigger', trigger('tick', [], { ExecuteTrigger: {} }));
  const role = register('Role', { id: 'keeper', permissions: [], grant_to: alice });
  const hat = register('Nft', { id: 'hat$wonderland' });
  const missing = (kind: string, id) => failed({ Find: { [kind]: id } });
  const repeated = (instruction: string, kind: string, id) =>
    failed({ Repetition: { instruction, id: { [kind]: id } } });
  const stranger = fixture.peer(1).key;

  beforeAll(() => {
    chain = TestChain.start([fixture.grant(fixture.alice, 'CanManageRoles')]);
    const whole = definition('coin#wonderland', { spec: { scale: 0 }, mintable: 'Once' });
    const grant = rights('Grant', 'Permission', token, bob);
    expect(
      run(chain, 'alice', whole, mint('1', `coin##${alice}`), grant, tick, role, hat),
    ).toBeNull();
  });

  it.each([
    [pay(`rose##${alice}`, '1', dave), missing('Account', dave)],
    [pay(`iris##${alice}`, '1', bob), missing('AssetDefinition', 'iris#wonderland')],
    [unregister('Domain', 'nowhere'), missing('Domain', 'nowhere')],
    [unregister('Nft', 'cup$wonderland'), missing('Nft', 'cup$wonderland')],
    [unregister('Role', 'judge'), missing('Role', 'judge')],
    [unregister('Trigger', 'tock'), missing('Trigger', 'tock')],
    [unregister('Peer', stranger), missing('Peer', stranger)],
    [{ RemoveKeyValue: { Account: { object: alice, key: 'age' } } }, missing('MetadataKey', 'age')],
    [rights('Revoke', 'Permission', token, carol), missing('Permission', token)],
    [rights('Revoke', 'Role', 'keeper', carol), missing('Role', 'keeper')],
    [register('Domain', { id: 'wonderland' }), repeated('Register', 'DomainId', 'wonderland')],
    [register('Account', { id: bob }), repeated('Register', 'AccountId', bob)],
    [definition('rose#wonderland'), repeated('Register', 'AssetDefinitionId', 'rose#wonderland')],
    [hat, repeated('Register', 'NftId', 'hat$wonderland')],
    [role, repeated('Register', 'RoleId', 'keeper')],
    [tick, repeated('Register', 'TriggerId', 'tick')],
    [rights('Grant', 'Permission', token, bob), repeated('Grant', 'Permission', token)],
    [rights('Grant', 'Role', 'keeper', alice), repeated('Grant', 'RoleId', 'keeper')],
    [mint('1', `coin##${alice}`), failed({ Mintability: 'MintUnmintable' })],
    [
      pay(`coin##${alice}`, '1.0', bob),
      failed({
        Evaluate: { Type: { AssetNumericSpec: { expected: { scale: 0 }, actual: { scale: 1 } } } },
      }),
    ],
    [
      register(
        'Trigger',
        trigger('late', [], { Time: { Schedule: { start_ms: 1, period_ms: 1000 } } }),
      ),
      failed({ InvalidParameter: 'TimeTriggerInThePast' }),
    ],
    [
      { SetKeyValue: { Account: { object: bob, key: 'age', value: 7 } } },
      { Validation: { NotPermitted: expect.stringContaining(fixture.address(fixture.alice)) } },
    ],
    [
      { SetParameter: { Sumeragi: { BlockTimeMs: 0 } } },
      failed({ InvariantViolation: expect.stringContaining('block_time_ms') }),
    ],
  ])('is typed as Iroha 2 types it (%#)', (instruction, reason) => {
    expect(run(chain, 'alice', instruction)).toEqual(reason);
  });

  it('names an authority that does not exist', () => {
    const log = { Log: { level: 'INFO', msg: '' } };
    expect(run(chain, 'dave', log)).toEqual({ AccountDoesNotExist: { Account: dave } });
  });
});
