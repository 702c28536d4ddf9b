// Every instruction is tried by every party, and by one holder of each token.
import * as model from '@iroha-ts/model';
import * as base from '../chain.fixture.js';
import * as t from '../town.fixture.js';

const { account, alice, asset, bob, carol, grant, revoke, peer, stranger } = base;
const { amount, coin, empty, garden, hat, idle, keeper, onEscrow, onLot, warden } = t;

const PARTIES = { alice, bob, carol, keeper, warden, idle, empty, vault: t.vault };
const TOKENS = Object.keys(model.TOKEN_SUBJECTS);
const SUBJECTS = {
  domain: garden,
  account: idle,
  authority: idle,
  asset_definition: coin,
  asset: asset(bob, coin),
  nft: hat,
  trigger: 'tea',
  dataspace: t.BANK,
  // Nothing stops the removal of these.
  CanUnregisterDomain: t.vacant,
  CanUnregisterAssetDefinition: t.spare,
};
const subjectOf = (kind) => SUBJECTS[kind] ?? SUBJECTS[model.TOKEN_SUBJECTS[kind]];
const tokenOf = (kind) =>
  subjectOf(kind) === undefined ? { kind } : { kind, value: subjectOf(kind) };
const [direct, member] = ['direct', 'member'].map((way) =>
  Object.fromEntries(TOKENS.map((kind) => [kind, account(`${way} ${kind}`)])),
);

const town = t.startTown(
  TOKENS.flatMap((kind) => [
    model.registerAccount(direct[kind]),
    model.registerAccount(member[kind]),
    grant(direct[kind], kind, subjectOf(kind)),
    model.registerRole(kind, member[kind], [t.permission(tokenOf(kind))]),
  ]),
  { access: 'Private' },
);
const rwa = town.lot;
const [one, part] = [amount(1), { rwa, quantity: amount(1) }];
const label = (domain) => ({ label: 'till', domain, dataspace: 0n });
const place = { uaid: t.UAID, dataspace: t.BANK };
const noEvidence = { evidence_hashes: [] };
const { Open, Accepted, PaymentSent, Disputed } = t.ESCROWS;
const instructions_hash = model.instructionsHash(base.crypto, t.PROPOSED);

const EDITORS = {
  Domain: 'carol CanModifyDomainMetadata',
  Account: 'idle CanModifyAccountMetadata',
  AssetDefinition: 'alice CanModifyAssetDefinitionMetadata',
  Asset: 'bob alice CanModifyAssetMetadata CanModifyAssetMetadataWithDefinition',
  Nft: 'carol CanModifyNftMetadata',
  Trigger: 'bob CanModifyTriggerMetadata',
  Rwa: 'bob keeper warden',
};

/** By a token's name, or else by what it is about. The other global tokens come from genesis. */
const GRANTORS = {
  domain: 'carol',
  account: 'idle',
  authority: 'idle',
  asset_definition: 'alice',
  asset: 'bob',
  nft: 'carol',
  trigger: 'bob',
  dataspace: 'alice CanSetParameters',
  CanMintAsset: 'alice',
  CanTransferNft: 'bob carol',
  CanRegisterDomain: 'alice CanRegisterDomain',
  CanSetParameters: 'alice CanSetParameters',
  CanResolveEscrowDispute: 'CanResolveEscrowDispute',
  CanReadLedger: 'CanReadLedger',
  CanManageSorafs: 'alice CanSetParameters',
  CanRegisterSorafsPin: 'CanManageSorafs',
  CanManageSoracloud: 'alice CanSetParameters',
  CanDeploySoracloud: 'CanManageSoracloud',
  CanManageSoradns: 'CanManageSoradns',
  CanManageDa: 'CanManageDa',
  CanRegisterSmartContractCode: 'CanRegisterSmartContractCode',
};
const grantorsOf = (kind) => GRANTORS[kind] ?? GRANTORS[model.TOKEN_SUBJECTS[kind]] ?? '';
const everyone = [...Object.keys(PARTIES), ...TOKENS].join(' ');

/** Who may, the instruction (or a function of its sender), and the code for everyone else. */
const CASES = [
  ['alice CanManagePeers', base.registerPeer(2)],
  ['alice CanManagePeers', model.unregisterPeer(peer(1).key)],
  ['alice CanSetParameters', base.set('Block', 'MaxTransactions', 700)],
  ['alice CanRegisterDomain', model.registerDomain('new.universal')],
  ['carol CanUnregisterDomain', model.unregister('Domain', t.vacant)],
  ['carol', model.transferDomain(carol, garden, bob)],

  ['alice CanRegisterDomain', model.registerAccount(stranger)],
  ['alice CanRegisterDomain', model.registerAccount(stranger, { label: label(null) })],
  ['carol CanRegisterAccount', model.registerAccount(stranger, { home: garden })],
  [
    'carol CanRegisterAccount',
    model.registerAccount(stranger, { home: garden, label: label('garden') }),
  ],
  ['idle CanUnregisterAccount', model.unregister('Account', idle)],
  ['empty carol CanRegisterAccount', model.unregister('Account', empty)],

  ['carol CanRegisterAssetDefinition', model.registerAssetDefinition(`new#${garden}`)],
  ['alice CanRegisterDomain', model.registerAssetDefinition('new#universal')],
  ['alice CanRegisterDomain', model.registerAssetDefinition('new#universal', { alias: null })],
  ['alice CanUnregisterAssetDefinition', model.unregister('AssetDefinition', t.spare)],
  ['alice', model.transferAssetDefinition(alice, coin, bob)],
  ['alice CanMintAsset CanMintAssetWithDefinition', base.mint(bob, '1', coin)],
  ['bob alice CanBurnAsset CanBurnAssetWithDefinition', base.burn(bob, '1', coin)],
  ['bob alice CanTransferAsset CanTransferAssetWithDefinition', base.pay(bob, '1', carol, coin)],

  ['carol CanRegisterNft', model.registerNft(`cap$${garden}`)],
  ['carol CanUnregisterNft', model.unregister('Nft', hat)],
  ['bob carol CanTransferNft', model.transferNft(bob, hat, alice)],

  ['alice CanRegisterDomain', t.onName('Register', 'new.sora', { manifest_digest: null })],
  ['alice', t.onName('Register', 'new.docs.sora', { manifest_digest: null })],
  ['alice', t.onName('Bind', 'docs.sora', { manifest_digest: null })],
  ['alice', t.onName('Transfer', 'docs.sora', { destination: bob })],
  ['alice', t.onName('Release', 'docs.sora')],

  ['CanManageRoles', model.registerRole('new', bob)],
  ['CanManageRoles', model.unregister('Role', 'crew')],
  ['bob', model.grantRole('crew', carol)],
  ['bob CanManageRoles', model.revokeRole('crew', bob)],
  ['bob', model.grantRolePermission(t.permission(tokenOf('CanTransferAsset')), 'crew')],
  ['', model.grantRolePermission(t.permission(tokenOf('CanMintAsset')), 'crew')],
  ['alice', model.revokeRolePermission(t.permission(tokenOf('CanMintAsset')), 'CanMintAsset')],

  ['idle CanRegisterTrigger', t.trigger('new', idle)],
  ['CanReadLedger', (by) => t.trigger('new', by, [base.log()], t.ANY_DATA)],
  ['bob CanUnregisterTrigger', model.unregister('Trigger', 'tea')],
  ['bob CanModifyTrigger', model.mintRepetitions('tea', 1)],
  ['bob CanModifyTrigger', model.burnRepetitions('tea', 1)],
  ['bob CanExecuteTrigger', model.executeTrigger('tea')],

  ['carol CanRegisterRwa', t.registerLot(garden, model.NO_RWA_CONTROLS)],
  ['bob', onLot('Transfer', { source: bob, ...part, destination: carol })],
  ['bob', onLot('Merge', { ...t.LOT_TEXTS, parents: [part] })],
  ['bob keeper warden', onLot('Redeem', part)],
  ...['Freeze', 'Unfreeze'].map((kind) => ['keeper warden', onLot(kind, { rwa })]),
  ...['Hold', 'Release'].map((kind) => ['keeper warden', onLot(kind, part)]),
  ['keeper warden', onLot('ForceTransfer', { ...part, destination: carol })],
  ['keeper warden', onLot('SetControls', { rwa, controls: t.controlledBy([keeper]) })],

  ['bob', t.openEscrow(t.hashOf(9)), 'insufficient_funds'],
  [everyone.replace('bob ', ''), onEscrow('AcceptAssetEscrow', Open)],
  ['carol', onEscrow('MarkEscrowPaymentSent', Accepted)],
  ['bob', onEscrow('ReleaseAssetEscrow', PaymentSent)],
  ['bob', onEscrow('CancelAssetEscrow', Accepted)],
  ['bob carol', onEscrow('OpenEscrowDispute', PaymentSent, noEvidence)],
  [
    'CanResolveEscrowDispute',
    onEscrow('ResolveEscrowDispute', Disputed, {
      buyer_amount: one,
      seller_amount: one,
      ...noEvidence,
    }),
  ],

  ...[
    t.publishManifest(t.UAID, t.BANK),
    { kind: 'RevokeSpaceDirectoryManifest', value: { ...place, revoked_epoch: 9, reason: null } },
    { kind: 'ExpireSpaceDirectoryManifest', value: { ...place, expired_epoch: 9 } },
  ].map((instruction) => ['CanPublishSpaceDirectoryManifest', instruction]),

  ['idle', t.nameSignatories(idle, [carol])],
  ['bob keeper', t.propose(idle, [base.log('another')])],
  [
    'keeper',
    t.multisig('Approve', { account: idle, instructions_hash }),
    /not_permitted|already_exists/,
  ],
  ['alice bob', model.bond(peer(1).key, amount(2)), 'insufficient_funds'],
  ['bob', model.unbond(peer(0).key, amount(3)), 'insufficient_funds'],
  ['CanManageDa', t.SET_DA_POLICY],
  ['CanManageDa', t.setDaQuota(idle, 5)],
  [everyone, base.log()],

  ...[...t.OBJECTS, { kind: 'Rwa', value: rwa }].flatMap((object) => [
    [EDITORS[object.kind], model.setKeyValue(object, 'k', '2')],
    [EDITORS[object.kind], model.removeKeyValue(object, 'k')],
  ]),
  ...TOKENS.flatMap((kind) => [
    [grantorsOf(kind), grant(empty, kind, subjectOf(kind))],
    [grantorsOf(kind), revoke(direct[kind], kind, subjectOf(kind))],
  ]),
].map(([who, given, code = 'not_permitted']) => {
  const instructionOf = typeof given === 'function' ? given : () => given;
  return { name: t.nameOf(instructionOf(bob)), who, instructionOf, code };
});

/** Nothing is committed, so every case finds the same state. */
function codesOf(senders, instructionOf) {
  const block = town.block(senders.map((by) => town.transaction(by, [instructionOf(by)])));
  const execution = town.ledger.execute(block);
  town.ledger.discard(execution);
  return execution.report.transactions.map(({ rejection }) => rejection?.code ?? 'applied');
}

it.each(CASES)('$name is for "$who" alone (%#)', ({ name, who, instructionOf, code }) => {
  const allowed = who.split(' ').filter((each) => each !== '');
  // A few of each kind stand for a crowd.
  for (const each of allowed.length > 9 ? ['empty', 'vault', 'CanReadLedger'] : allowed) {
    for (const by of each in PARTIES ? [PARTIES[each]] : [direct[each], member[each]]) {
      expect([each, ...codesOf([by], instructionOf)]).toEqual([each, 'applied']);
    }
  }
  // Of the tokens, only the one in question and the global ones could be mistaken for a grantor's.
  const asked = name.endsWith('.Permission') && instructionOf(bob).value.value.object.name;
  const rivals = asked ? [asked, 'CanManageRoles', 'CanSetParameters'] : TOKENS;
  const others = [...Object.keys(PARTIES), ...rivals].filter((each) => !allowed.includes(each));
  const codes = codesOf(
    others.map((each) => PARTIES[each] ?? direct[each]),
    instructionOf,
  );
  expect(others.filter((_, at) => !new RegExp(code).test(codes[at]))).toEqual([]);
});

it('has a case for every instruction', () => {
  expect(new Set(CASES.map(({ name }) => name))).toEqual(new Set(t.INSTRUCTION_NAMES));
});

it('has a case for every token, but those of programs and one that no instruction asks for', () => {
  const used = CASES.filter(({ who }) => who.split(' ').length <= 9).flatMap(({ who }) =>
    who.split(' '),
  );
  expect(TOKENS.filter((kind) => !used.includes(kind))).toEqual([
    'CanUpgradeExecutor',
    'CanReplaceAccountController',
    // The tests of SoraFS and Soracloud have these cases.
    'CanRegisterSorafsPin',
    'CanDeploySoracloud',
  ]);
});

it('lets no manager of roles take a right through a new role', () => {
  const manager = direct.CanManageRoles;
  for (const kind of TOKENS) {
    const role = () => model.registerRole('new', manager, [t.permission(tokenOf(kind))]);
    expect([kind, ...codesOf([manager], role)]).toEqual([kind, 'not_permitted']);
  }
  const forBob = () => model.registerRole('new', bob, [t.permission(tokenOf('CanTransferAsset'))]);
  expect(codesOf([manager], forBob)).toEqual(['applied']);
});
