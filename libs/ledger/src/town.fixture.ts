// A chain with one of everything, for the tests that go over all instructions or all tables.
import * as model from '@iroha-ts/model';
import * as base from './chain.fixture.js';
import { PLANE_INSTRUCTIONS } from './planes/plane-instructions.js';
import { tables } from './index.js';
import { settings } from './staking/staking.fixture.js';

const { account, alice, asset, bob, carol, crypto, genesis, json, mint, TestChain } = base;

export const [keeper, warden, idle, empty] = ['keeper', 'warden', 'idle', 'empty'].map((name) =>
  account(name),
);

export const multisigOf = (count, name = 'member') =>
  model.multisigAccountId(
    1,
    Array.from({ length: count }, (_, at) => ({ public_key: account(`${name} ${at}`), weight: 1 })),
  );

/** Its id is too long to stand in a key. */
export const vault = multisigOf(5);

export const [garden, vacant] = ['garden.universal', 'vacant.universal'];
export const hat = `hat$${garden}`;
export const [coin, spare, chip] = ['coin', 'spare', 'chip'].map((name) =>
  model.deriveAssetDefinitionId(`${name}#${garden}`),
);
export const BANK = 7n;
export const inBank = (holder) => model.assetIdOf(chip, holder, { kind: 'Dataspace', value: BANK });
export const hashOf = (index) => `${index.toString(16).padStart(62, '0')}01`;
export const amount = (text) => model.parseNumeric(String(text));
export const permission = (token) => model.permissionOfToken(token, json);
export const onLot = (kind, value) => ({ kind: 'Rwa', value: { kind, value } });
export const onEscrow = (kind, escrow_id, fields = {}) => ({
  kind,
  value: { escrow_id, ...fields },
});
export const multisig = (kind, value) => model.multisigInstruction({ kind, value }, json);
export const fees = (sink, asset_definition = base.rose) => {
  const tariff = {
    asset_definition,
    base: amount('0.01'),
    per_instruction: model.ZERO,
    per_byte: model.ZERO,
    per_gas: model.ZERO,
  };
  return model.setParameter(model.feesParameter({ tariffs: [tariff], sink }, json));
};
export const PAYING = { metadata: model.metadataOf({ gas_asset_id: `rose#${base.wonderland}` }) };
export const BY_CALL = { kind: 'ExecuteTrigger', value: { trigger_id: null, authority: null } };
export const ANY_DATA = { kind: 'Data', value: { kind: 'Any' } };

export const trigger = (id, authority, instructions = [base.log()], filter = BY_CALL, count = 3) =>
  model.registerTrigger(id, {
    authority,
    instructions,
    filter,
    repeats: { kind: 'Exactly', value: count },
  });

export const openEscrow = (id, asset_definition = coin, quantity = 2) =>
  onEscrow('OpenAssetEscrow', id, {
    asset_definition,
    amount: amount(quantity),
    evidence_hashes: [],
  });

export const controlledBy = (controller_accounts, controller_roles = []) => ({
  controller_accounts,
  controller_roles,
  freeze_enabled: true,
  hold_enabled: true,
  force_transfer_enabled: true,
  redeem_enabled: true,
});

export const LOT_TEXTS = {
  primary_reference: 'deed',
  status: null,
  metadata: model.EMPTY_METADATA,
};
export const registerLot = (domain, controls) =>
  onLot('Register', {
    ...LOT_TEXTS,
    domain,
    quantity: amount(20),
    spec: { scale: 0 },
    parents: [],
    controls,
  });

export function publishManifest(uaid, dataspace = 0n) {
  const scope = { dataspace: null, program: null, method: null, asset: null, role: null };
  const effect = { kind: 'Allow', value: { max_amount: amount(500), window: 'PerDay' } };
  const dates = { issued_ms: 1, activation_epoch: 1, expiry_epoch: null };
  const manifest = {
    version: 'V1',
    uaid,
    dataspace,
    ...dates,
    entries: [{ scope, effect, notes: null }],
  };
  return { kind: 'PublishSpaceDirectoryManifest', value: { manifest } };
}

export const nameSignatories = (owner, accounts, quorum = accounts.length) => {
  const signatories = accounts.map((each) => ({ account: each, weight: 1 }));
  return multisig('Register', {
    account: owner,
    spec: { signatories, quorum, transaction_ttl_ms: 60_000 },
  });
};
export const propose = (owner, instructions) =>
  multisig('Propose', { account: owner, instructions, transaction_ttl_ms: null });

export const onName = (verb, name, fields = {}) => ({
  kind: `${verb}SoradnsName`,
  value: { name, ...fields },
});

export const ESCROWS = {
  Open: hashOf(1),
  Accepted: hashOf(2),
  PaymentSent: hashOf(3),
  Disputed: hashOf(4),
};
export const UAID = hashOf(5);
export const PROPOSED = [base.log('proposed')];

/** Each has the metadata key `k`, as has the lot. */
export const OBJECTS = Object.entries({
  Domain: garden,
  Account: idle,
  AssetDefinition: coin,
  Asset: asset(bob, coin),
  Nft: hat,
  Trigger: 'tea',
}).map(([kind, value]) => ({ kind, value }));

/** The ledger checks no signature, so these transactions have blank ones. Any account can act. */
export class Town extends TestChain {
  transaction(authority, instructions, fields = {}) {
    const { chain } = this.constants;
    const options = { chain, authority, instructions, creationTimeMs: this.nextTimeMs };
    const payload = { ...model.buildPayload({ ...options, nonce: this.nonce++ }), ...fields };
    const signature = new Uint8Array(64);
    const { kind, value } = model.controllerOf(authority);
    const multisig_signatures =
      kind === 'Single' ? null : [{ signer: value.members[0].public_key, signature }];
    const signed = { signature, payload, attachments: null, multisig_signatures };
    return model.decodeNativeTransaction(model.envelopeOf(signed), crypto);
  }

  commit(block = this.block()) {
    const execution = super.commit(block);
    this.history.push([block, execution]);
    return execution;
  }

  history = [];

  /** Commits a transaction that has to apply. */
  must(authority, ...instructions) {
    const rejection = this.run(authority, ...instructions);
    if (rejection) throw new Error(`instruction ${rejection.instruction}: ${rejection.message}`);
    return this.tip.events.events.map(({ event }) => event);
  }

  /** A table's stored entries, as keys and values. */
  rows(table) {
    return [...this.entries.values()]
      .filter((entry) => entry.table === table.id)
      .map(({ key }) => [key, this.ledger.get(table, key)]);
  }

  values(table) {
    return this.rows(table).map(([, value]) => value);
  }
}

const townGenesis = () => [
  ...base.standardGenesis(),
  base.registerPeer(1),
  settings({ evidence_horizon_blocks: 2 }),
  model.setParameter(
    model.catalogParameter({
      dataspaces: [{ id: BANK, alias: 'bank', description: null }],
      lanes: [],
    }),
  ),
  ...[garden, vacant].flatMap((id) => [
    model.registerDomain(id),
    model.transferDomain(genesis, id, carol),
  ]),
  ...[keeper, warden, vault].map((id) => model.registerAccount(id)),
  ...[idle, empty].map((id) => model.registerAccount(id, { home: garden })),
  model.registerAssetDefinition(`coin#${garden}`, { spec: { scale: 1 } }),
  model.registerAssetDefinition(`spare#${garden}`),
  model.registerAssetDefinition(`chip#${garden}`, { balance_scope_policy: 'DataspaceRestricted' }),
  ...[coin, spare, chip].map((id) => model.transferAssetDefinition(genesis, id, alice)),
  mint(bob, '100', coin),
  mint(bob, '5', spare),
  model.mintAsset(inBank(bob), amount(50)),
  model.registerNft(hat),
  model.transferNft(genesis, hat, bob),
  onName('Register', 'docs.sora', { manifest_digest: null }),
  onName('Transfer', 'docs.sora', { destination: alice }),
  model.registerRole('wardens', warden),
  model.registerRole('crew', bob, [permission({ kind: 'CanBurnAsset', value: asset(bob, spare) })]),
  trigger('tea', bob),
  publishManifest(UAID, BANK),
  ...OBJECTS.map((object) => model.setKeyValue(object, 'k', '1')),
];

/**
 * Carol owns the domains, and alice the definitions in them. Bob holds the balances, the NFT, the
 * trigger, the role `crew`, a stake, and a lot that keeper and the role `wardens` control. He sells
 * to carol in an escrow at each stage, and has made a proposal for idle that awaits keeper.
 */
export function startTown(extra = [], constants = {}) {
  const town = new Town(constants);
  town.commit(town.block([town.transaction(genesis, [...townGenesis(), ...extra])]));
  town.must(carol, registerLot(garden, controlledBy([keeper], ['wardens'])));
  const rwa = (town.lot = town.values(tables.lots)[0].id);
  const { Accepted, PaymentSent, Disputed } = ESCROWS;
  const steps = [
    [carol, onLot('Transfer', { source: carol, rwa, quantity: amount(20), destination: bob })],
    [
      keeper,
      onLot('Hold', { rwa, quantity: amount(2) }),
      model.setKeyValue({ kind: 'Rwa', value: rwa }, 'k', '1'),
    ],
    [
      bob,
      ...Object.values(ESCROWS).map((id) => openEscrow(id)),
      model.bond(base.peer(0).key, amount(3)),
    ],
    [carol, ...[Accepted, PaymentSent, Disputed].map((id) => onEscrow('AcceptAssetEscrow', id))],
    [carol, onEscrow('MarkEscrowPaymentSent', PaymentSent)],
    [carol, onEscrow('OpenEscrowDispute', Disputed, { evidence_hashes: [] })],
    [idle, nameSignatories(idle, [bob, keeper])],
    [bob, propose(idle, PROPOSED)],
  ];
  const { report } = town.commit(
    town.block(steps.map(([by, ...list]) => town.transaction(by, list))),
  );
  expect(report.transactions.flatMap(({ rejection }) => rejection ?? [])).toEqual([]);
  return town;
}

const PLANES_OWN = Object.values(PLANE_INSTRUCTIONS).flat();

/** Such as `Log` and `Mint.Asset`. Those that need a program have their own tests. */
export const INSTRUCTION_NAMES = variantsOf(model.Instruction)
  .flatMap(({ name, type }) => {
    const inner = name === 'SetParameter' ? [] : variantsOf(type);
    return inner.length === 0 ? name : inner.map((variant) => `${name}.${variant.name}`);
  })
  // GARs and resolver directories need pins and signatures, and have their own tests.
  .filter((name) => !/Gar$|Directory(Draft|RotationPolicy)?$|Resolver$|ReleaseSigner$/.test(name))
  .filter((name) => !['Upgrade', 'DeployContract', 'CallContract'].includes(name))
  // Storage and hosting need content and peers' planes, and have their own tests.
  .filter((name) => !(name in model.SORAFS_INSTRUCTIONS || name in model.SORACLOUD_INSTRUCTIONS))
  // No account sends these, whatever its rights. Each plane's own tests cover them.
  .filter((name) => name !== 'RegisterServiceKey' && !PLANES_OWN.includes(name));

export const SET_DA_POLICY = {
  kind: 'Da',
  value: { kind: 'SetPolicy', value: model.DEFAULT_DA_POLICY },
};
export const setDaQuota = (account, quota_bytes) => ({
  kind: 'Da',
  value: { kind: 'SetQuota', value: { account, quota_bytes } },
});

export const nameOf = (instruction) =>
  instruction.kind === 'SetParameter' ? instruction.kind : model.instructionName(instruction);

export function variantsOf({ shape }) {
  return shape.kind === 'named' || shape.kind === 'json'
    ? variantsOf(shape.inner)
    : (shape.variants ?? []);
}
