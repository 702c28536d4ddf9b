import { parseMultisigInstruction } from '@iroha-ts/model';
import { arbitraryOf } from '@iroha-ts/model/fixtures';
import fc from 'fast-check';
import * as sdk from './index.js';

const context = { chainDiscriminant: 753 };

function variantsOf({ shape }) {
  if ('variants' in shape)
    return shape.variants.filter((it) => it.type?.shape.kind !== 'unsupported');
  return 'inner' in shape ? variantsOf(shape.inner) : undefined;
}

/** Every instruction that the model declares, by the name that `instructionName` gives it. */
const BODIES = new Map(
  variantsOf(sdk.Instruction).flatMap(({ name, type }) => {
    const cases = variantsOf(type);
    return cases ? cases.map((it) => [`${name}.${it.name}`, it.type]) : [[name, type]];
  }),
);

const forEachKind = (prefix, kinds, rowOf) =>
  Object.fromEntries(kinds.map((kind) => [`${prefix}.${kind}`, rowOf(kind)]));
const WITH_METADATA = ['Domain', 'Account', 'AssetDefinition', 'Nft', 'Trigger'];
const asset = (value) => ({ kind: 'Asset', value });
const lot = (value) => ({ kind: 'Rwa', value });
const declared = (value) => ({ kind: 'Declared', value });

/** Each rebuilds an instruction from its body. */
const BUILDERS = {
  'Register.Peer': (v) => sdk.registerPeer(v.peer, v.pop),
  'Register.Domain': (v) => sdk.registerDomain(v.id, v),
  'Register.Account': (v) => sdk.registerAccount(v.id, v),
  'Register.AssetDefinition': sdk.registerAssetDefinition,
  'Register.Nft': (v) => sdk.registerNft(v.id, v.content),
  'Register.Role': (v) => sdk.registerRole(v.id, v.grant_to, v.permissions),
  'Register.Trigger': (v) =>
    sdk.registerTrigger(v.id, { ...v.action, instructions: v.action.executable }),
  RegisterAccountInDomain: (v) =>
    sdk.registerAccount(v.account.id, { ...v.account, home: v.domain }),
  ...forEachKind(
    'Unregister',
    [...WITH_METADATA, 'Peer', 'Role'],
    (kind) => (v) => sdk.unregister(kind, v.object),
  ),
  'Mint.Asset': (v) => sdk.mintAsset(v.destination, v.object),
  'Burn.Asset': (v) => sdk.burnAsset(v.destination, v.object),
  'Mint.TriggerRepetitions': (v) => sdk.mintRepetitions(v.destination, v.object),
  'Burn.TriggerRepetitions': (v) => sdk.burnRepetitions(v.destination, v.object),
  ...forEachKind(
    'Transfer',
    ['Domain', 'AssetDefinition', 'Asset', 'Nft'],
    (kind) => (v) => sdk[`transfer${kind}`](v.source, v.object, v.destination),
  ),
  'Grant.Permission': (v) => sdk.grantPermission(declared(v.object), v.destination, context),
  'Revoke.Permission': (v) => sdk.revokePermission(declared(v.object), v.destination, context),
  'Grant.Role': (v) => sdk.grantRole(v.object, v.destination),
  'Revoke.Role': (v) => sdk.revokeRole(v.object, v.destination),
  'Grant.RolePermission': (v) => sdk.grantRolePermission(v.object, v.destination),
  'Revoke.RolePermission': (v) => sdk.revokeRolePermission(v.object, v.destination),
  ...forEachKind(
    'SetKeyValue',
    WITH_METADATA,
    (kind) => (v) => sdk.setKeyValue({ kind, value: v.object }, v.key, v.value),
  ),
  ...forEachKind(
    'RemoveKeyValue',
    WITH_METADATA,
    (kind) => (v) => sdk.removeKeyValue({ kind, value: v.object }, v.key),
  ),
  SetAssetKeyValue: (v) => sdk.setKeyValue(asset(v.asset), v.key, v.value),
  RemoveAssetKeyValue: (v) => sdk.removeKeyValue(asset(v.asset), v.key),
  ...Object.fromEntries(
    [...BODIES.keys()]
      .filter((name) => name.startsWith('SetParameter.'))
      .map((name) => [name, (value) => sdk.setParameter({ kind: name.split('.')[1], value })]),
  ),
  ExecuteTrigger: (v) => sdk.executeTrigger(v.trigger, v.args),
  Custom: (v) => sdk.customInstruction(v.payload),
  Upgrade: (v) => sdk.upgradeExecutor(v.executor.bytecode),
  Log: (v) => sdk.logMessage(v.msg, v.level),
  Bond: (v) => sdk.bond(v.peer, v.quantity),
  Unbond: (v) => sdk.unbond(v.peer, v.quantity),
  RegisterServiceKey: (v) => sdk.registerServiceKey(v.service, v.signature),
  DeployContract: (v) => sdk.deployContract(v.bytecode, v),
  CallContract: (v) => sdk.callContract(v.contract, v.entrypoint, v),

  'Rwa.Register': sdk.registerRwa,
  'Rwa.Transfer': (v) => sdk.transferRwa(v.source, v.rwa, v.quantity, v.destination),
  'Rwa.Merge': (v) => sdk.mergeRwas(v.parents, v.primary_reference, v),
  'Rwa.Redeem': (v) => sdk.redeemRwa(v.rwa, v.quantity),
  'Rwa.Freeze': (v) => sdk.freezeRwa(v.rwa),
  'Rwa.Unfreeze': (v) => sdk.unfreezeRwa(v.rwa),
  'Rwa.Hold': (v) => sdk.holdRwa(v.rwa, v.quantity),
  'Rwa.Release': (v) => sdk.releaseRwa(v.rwa, v.quantity),
  'Rwa.ForceTransfer': (v) => sdk.forceTransferRwa(v.rwa, v.quantity, v.destination),
  'Rwa.SetControls': (v) => sdk.setRwaControls(v.rwa, v.controls),
  'Rwa.SetKeyValue': (v) => sdk.setKeyValue(lot(v.object), v.key, v.value),
  'Rwa.RemoveKeyValue': (v) => sdk.removeKeyValue(lot(v.object), v.key),

  OpenAssetEscrow: (v) =>
    sdk.openEscrow(v.escrow_id, v.asset_definition, v.amount, v.evidence_hashes),
  AcceptAssetEscrow: (v) => sdk.acceptEscrow(v.escrow_id),
  MarkEscrowPaymentSent: (v) => sdk.markEscrowPaymentSent(v.escrow_id),
  ReleaseAssetEscrow: (v) => sdk.releaseEscrow(v.escrow_id),
  CancelAssetEscrow: (v) => sdk.cancelEscrow(v.escrow_id),
  OpenEscrowDispute: (v) => sdk.disputeEscrow(v.escrow_id, v.evidence_hashes),
  ResolveEscrowDispute: (v) =>
    sdk.resolveEscrowDispute(
      v.escrow_id,
      { buyer: v.buyer_amount, seller: v.seller_amount },
      v.evidence_hashes,
    ),

  PublishSpaceDirectoryManifest: (v) => sdk.publishSpaceDirectoryManifest(v.manifest),
  RevokeSpaceDirectoryManifest: (v) =>
    sdk.revokeSpaceDirectoryManifest(v, v.revoked_epoch, v.reason),
  ExpireSpaceDirectoryManifest: (v) => sdk.expireSpaceDirectoryManifest(v, v.expired_epoch),

  'Da.RecordCommitment': sdk.recordDaCommitment,
  'Da.RetireBlob': (v) => sdk.retireDaBlob(v.storage_ticket),
  'Da.SetPolicy': sdk.setDaPolicy,
  'Da.SetQuota': (v) => sdk.setDaQuota(v.account, v.quota_bytes),

  RegisterSoradnsName: (v) => sdk.registerSoradnsName(v.name, v.manifest_digest),
  BindSoradnsName: (v) => sdk.bindSoradnsName(v.name, v.manifest_digest),
  TransferSoradnsName: (v) => sdk.transferSoradnsName(v.name, v.destination),
  ReleaseSoradnsName: (v) => sdk.releaseSoradnsName(v.name),
  SetSoradnsGar: (v) => sdk.setSoradnsGar(v.name, v.gar),
  SubmitDirectoryDraft: (v) => sdk.submitDirectoryDraft(v.record, v.manifest_digest),
  ApproveDirectoryDraft: (v) => sdk.approveDirectoryDraft(v.directory_id, v),
  PublishDirectory: (v) => sdk.publishDirectory(v.directory_id, v.expected_prev),
  RevokeResolver: (v) => sdk.revokeResolver(v.resolver_id, v.reason),
  UnrevokeResolver: (v) => sdk.unrevokeResolver(v.resolver_id),
  AddReleaseSigner: (v) => sdk.addReleaseSigner(v.public_key),
  RemoveReleaseSigner: (v) => sdk.removeReleaseSigner(v.public_key),
  SetDirectoryRotationPolicy: (v) => sdk.setDirectoryRotationPolicy(v.policy),

  RegisterPinManifest: (v) =>
    sdk.registerPin(v.manifest, { plan: { chunks: [] }, por: { commitment: v.por } }),
  RenewPinManifest: (v) => sdk.renewPin(v.digest),
  RetirePinManifest: (v) => sdk.retirePin(v.digest, v),
  SetSorafsQuota: (v) => sdk.setSorafsQuota(v.account, v.limit_bytes),
  RegisterProviderOwner: (v) => sdk.registerProviderOwner(v.provider_id, v.owner),
  UnregisterProviderOwner: (v) => sdk.unregisterProviderOwner(v.provider_id),
  LimitProviderCapacity: (v) => sdk.limitProviderCapacity(v.provider_id, v.limit_bytes),
  ChallengeProvider: sdk.challengeProvider,
  RegisterCapacityDeclaration: (v) => sdk.declareProviderCapacity(v.capacity_bytes),
  CompleteReplicationOrder: (v) => sdk.completeReplicationOrder(v.digest, v.owner),
  ReportLostReplica: (v) => sdk.reportLostReplica(v.order_id),
  AnswerChallenge: (v) => sdk.answerChallenge(v.challenge_id, v.proof),

  SetSoracloudApp: sdk.setSoracloudApp,
  RemoveSoracloudApp: sdk.removeSoracloudApp,
  DeploySoracloudService: sdk.deploySoracloudService,
  RollbackSoracloudService: sdk.rollbackSoracloudService,
  MoveSoracloudService: sdk.moveSoracloudService,
  RemoveSoracloudService: sdk.removeSoracloudService,
  SetSoracloudConfig: sdk.setSoracloudConfig,
  SetSoracloudSecret: sdk.setSoracloudSecret,
  DropSoracloudHost: sdk.dropSoracloudHost,
  AdvertiseSoracloudHost: sdk.advertiseSoracloudHost,
  WithdrawSoracloudHost: sdk.withdrawSoracloudHost,
  ReportSoracloudReplica: sdk.reportSoracloudReplica,
  RewrapSoracloudSecret: sdk.rewrapSoracloudSecret,
};

/** Fields that a builder works out, or that the ledger takes with one value only. */
const NOT_GIVEN = [
  'activation_at',
  'expiry_at',
  'hsm',
  'opaque_ids',
  'permission_epochs',
  'chunk_digest_sha3_256',
];

function given(body) {
  if (Object.prototype.toString.call(body) !== '[object Object]') return body;
  const entries = Object.entries(body).filter(([field]) => !NOT_GIVEN.includes(field));
  return Object.fromEntries(entries.map(([field, value]) => [field, value && given(value)]));
}

test('every instruction has a builder', () => {
  expect(Object.keys(BUILDERS).sort()).toEqual([...BODIES.keys()].sort());
});

test.each(Object.entries(BUILDERS))('%s is built from its fields', (name, build) => {
  for (const body of fc.sample(arbitraryOf(BODIES.get(name)), { seed: 1, numRuns: 3 })) {
    const built = build(body);
    expect(sdk.instructionName(built)).toBe(name);
    expect(given(name.includes('.') ? built.value.value : built.value)).toEqual(given(body));
  }
});

test('a multisig step is a custom instruction, and an approval names what was proposed', () => {
  const account = sdk.accountIdOf(sdk.generateKeyPair().publicKey);
  const work = [sdk.logMessage('hello')];
  const spec = { signatories: [{ account, weight: 1 }], quorum: 1, transaction_ttl_ms: 5 };
  const hash = sdk.instructionsHash(sdk.portableCrypto, work);
  const steps = [
    sdk.registerMultisig(account, spec, context),
    sdk.proposeMultisig(account, work, context),
    sdk.approveMultisig(account, hash, context),
  ];
  expect(steps.map(({ value }) => parseMultisigInstruction(value.payload, context))).toEqual([
    { kind: 'Register', value: { account, spec } },
    { kind: 'Propose', value: { account, instructions: work, transaction_ttl_ms: null } },
    { kind: 'Approve', value: { account, instructions_hash: hash } },
  ]);
});

test('an event filter matches everything that it is not told of', () => {
  const filters = [
    sdk.dataEventFilter('Nft', { event_set: ['Created'] }),
    sdk.dataEventFilter('Executor'),
    sdk.blockEventFilter(),
    sdk.transactionEventFilter(),
  ];
  const written = [
    { Data: { Nft: { event_set: ['Created'] } } },
    { Data: { Executor: {} } },
    { Pipeline: { Block: { status: 'Applied' } } },
    { Pipeline: { Transaction: {} } },
  ];
  expect(filters).toEqual(written.map((json) => sdk.fromJson(sdk.EventFilter, json, context)));
});
