import { safeU64, vec } from '@iroha-ts/codec';
import {
  Account,
  AccountId,
  AssetDefinition,
  AssetDefinitionId,
  AssetEscrow,
  Catalog,
  ChainParameters,
  Domain,
  domainOfDefinition,
  Executable,
  FeeSchedule,
  HashType,
  Json,
  ManifestRecord,
  MAX_VALIDATORS,
  MultisigProposal,
  MultisigSpec,
  Nft,
  nftIdParts,
  NposParameters,
  Numeric,
  PermissionToken,
  RoleId,
  Rwa,
  rwaIdParts,
  ServiceKey,
  topicsOfFilter,
} from '@iroha-ts/model';
import { soracloudTables } from '../soracloud/tables.js';
import { soradnsTables } from '../soradns/tables.js';
import { sorafsTables } from '../sorafs/tables.js';
import { programTables } from '../programs/tables.js';
import { daTables } from '../da/tables.js';
import { CustodyCounts, EpochSpan, Holding, Pool, Staker } from '../staking/records.js';
import { familyOf, TriggerCounts, TriggerRun, TriggerState } from '../triggers/records.js';
import { firingTimeMs } from '../triggers/schedule.js';
import { termsOfTime } from '../triggers/timetable.js';
import {
  accountKey,
  declaredSuffix,
  leadingAccount,
  leadingRole,
  parseMetadataKey,
} from './keys.js';
import { leanAccount } from './lean-account.js';
import { withOwnBytes } from './own-bytes.js';
import {
  ChainIdentity,
  MetadataSize,
  Offence,
  RegisteredPeer,
  Schedule,
  Spending,
} from './records.js';
import { namedBy, type Referent } from './references.js';
import { defineTable, fixed, type IndexRule, moving } from './table.js';

/** The key of a table that has a single entry. */
export const SOLE_KEY = '-';

const present = (...terms: readonly (string | null)[]): string[] =>
  terms.filter((it) => it !== null);
const accountKeys = (...ids: readonly (AccountId | null)[]): string[] =>
  ids.filter((id) => id !== null).map(accountKey);

const byLeadingAccount = fixed<unknown>((key) => [leadingAccount(key)]);
const byOwner = moving<{ owned_by: AccountId }>((_, { owned_by }) => [accountKey(owned_by)]);
const byNamed = (referent: Referent): IndexRule<PermissionToken> =>
  fixed((_, token) => namedBy(token, referent));
const bySubject = {
  account: byNamed('account'),
  domain: byNamed('domain'),
  definition: byNamed('definition'),
  nft: byNamed('nft'),
  trigger: byNamed('trigger'),
  /** By the key without its payload. */
  declared: fixed<PermissionToken>((key, token) =>
    token.kind === 'Declared'
      ? [key.slice(0, key.length - declaredSuffix(token.value).length)]
      : [],
  ),
  global: fixed<PermissionToken>((_, token) => ('value' in token ? [] : [token.kind])),
};

/** A closed escrow is history, and holds nothing back. */
const whileOpen = (terms: (escrow: AssetEscrow) => string[]): IndexRule<AssetEscrow> =>
  moving((_, escrow) => (escrow.closed_at_ms === null ? terms(escrow) : []));

/** Ids are hashed into the state root and stored: never change or reuse one. */
export const tables = {
  chain: defineTable(0, 'chain', ChainIdentity),
  parameters: defineTable(1, 'parameters', ChainParameters),
  /** Sorted by key. */
  peers: defineTable(2, 'peers', vec(RegisteredPeer, { max: MAX_VALIDATORS })),
  schedule: defineTable(3, 'schedule', Schedule),
  /** By the offender's key, oldest first. */
  offences: defineTable(4, 'offences', vec(Offence)),
  /** By name. */
  customParameters: defineTable(5, 'custom parameters', Json),
  /** By DomainId. */
  domains: defineTable(6, 'domains', Domain).indexed({ account: byOwner }),
  /** By `accountKey`. */
  accounts: defineTable(7, 'accounts', Account, leanAccount).indexed({
    domain: moving((_, { home }) => present(home)),
  }),
  /** By AssetDefinitionId. */
  definitions: defineTable(8, 'asset definitions', AssetDefinition).indexed({
    account: byOwner,
    domain: fixed((_, definition) => present(domainOfDefinition(definition))),
  }),
  /** By alias. */
  assetAliases: defineTable(9, 'asset aliases', AssetDefinitionId),
  /** By `balanceKey`. Never zero. The holder is an account, or an open escrow's custody. */
  balances: defineTable(10, 'balances', Numeric).indexed({
    account: byLeadingAccount,
    definition: fixed((key) => [key.slice(key.indexOf('/') + 1, key.lastIndexOf('/'))]),
  }),
  /** By `permissionKey`. */
  permissions: defineTable(11, 'permissions', PermissionToken).indexed({
    ...bySubject,
    account: fixed((key, token) => [leadingAccount(key), ...namedBy(token, 'account')]),
  }),
  /** One entry, once the custom parameter is set: its payload, decoded. */
  npos: defineTable(12, 'NPoS settings', NposParameters).indexed({
    definition: moving((_, { stake_asset }) => [stake_asset]),
  }),
  /** One entry, under NPoS. */
  epoch: defineTable(13, 'epoch', EpochSpan),
  /** One entry, from the first reveal. */
  seedMix: defineTable(14, 'seed mix', HashType),
  /** One entry, from the first bond. */
  custody: defineTable(15, 'custody', CustodyCounts),
  /** By the peer's key. */
  pools: defineTable(16, 'pools', Pool),
  /** By `holdingKey`. */
  holdings: defineTable(17, 'stakes', Holding).indexed({ account: byLeadingAccount }),
  /** By place in the queue, in decimal. */
  releases: defineTable(18, 'releases', Staker),
  /** By the peer's key: the height of its first slash. */
  slashed: defineTable(19, 'slashed peers', safeU64),
  /** By `metadataKey`: one value. An object's own entry holds no metadata. */
  metadata: defineTable(20, 'metadata', Json).indexed({
    object: fixed((key) => [parseMetadataKey(key).objectKey]),
  }),
  /** By `objectKey`, for an object that has metadata. That of an asset needs no balance. */
  metadataSizes: defineTable(21, 'asset metadata', MetadataSize).indexed({
    account: fixed((_, { object }) =>
      object.kind === 'Asset' ? accountKeys(object.value.account) : [],
    ),
    definition: fixed((_, { object }) =>
      object.kind === 'Asset' ? [object.value.definition] : [],
    ),
  }),
  /** By `label@domain.dataspace` or `label@dataspace`. */
  accountAliases: defineTable(22, 'account labels', AccountId).indexed({
    account: fixed((_, id) => [accountKey(id)]),
    domain: fixed((key) => [key.slice(key.indexOf('@') + 1)]),
  }),
  /** By NftId. */
  nfts: defineTable(23, 'NFTs', Nft).indexed({
    account: byOwner,
    domain: fixed((_, { id }) => [nftIdParts(id).domain]),
  }),
  /** By RoleId. */
  roles: defineTable(24, 'roles', RoleId),
  /** By `rolePermissionKey`. */
  rolePermissions: defineTable(25, 'permissions of roles', PermissionToken).indexed({
    ...bySubject,
    role: fixed((key) => [leadingRole(key)]),
  }),
  /** By `membershipKey`. */
  memberships: defineTable(26, 'granted roles', RoleId).indexed({
    account: byLeadingAccount,
    role: fixed((_, role) => [role]),
  }),
  /** By TriggerId. */
  triggers: defineTable(27, 'triggers', TriggerState).indexed({
    account: fixed((_, { authority }) => [accountKey(authority)]),
    family: fixed((_, { filter }) => [familyOf(filter)]),
    firing: moving((_, trigger) =>
      trigger.next_instant_ms === null ? [] : termsOfTime(firingTimeMs(trigger)),
    ),
    // A call names its trigger, so it needs no look-up.
    topic: fixed((_, { filter }) =>
      filter.kind === 'ExecuteTrigger' ? [] : topicsOfFilter(filter),
    ),
  }),
  /** By TriggerId. */
  executables: defineTable(28, 'trigger executables', Executable, (_, it) => withOwnBytes(it)),
  /** One entry, from the first trigger. */
  triggerCounts: defineTable(29, 'trigger counts', TriggerCounts),
  /** By place in the backlog, in decimal. */
  triggerRuns: defineTable(30, 'trigger backlog', TriggerRun, (_, run) => withOwnBytes(run)),
  /** By RwaId. A spent lot stays, as the parent of others. */
  lots: defineTable(31, 'RWA lots', Rwa).indexed({
    account: moving((_, lot) => accountKeys(lot.owned_by, ...lot.controls.controller_accounts)),
    domain: fixed((_, { id }) => [rwaIdParts(id).domain]),
    role: moving((_, { controls }) => controls.controller_roles),
  }),
  /** By EscrowId. */
  escrows: defineTable(32, 'open escrows', AssetEscrow).indexed({
    account: whileOpen(({ seller, buyer }) => accountKeys(seller, buyer)),
    definition: whileOpen(({ asset_definition }) => [asset_definition]),
    custody: whileOpen(({ custody }) => [custody]),
  }),
  /** By the UAID's hash. */
  uaids: defineTable(33, 'UAIDs', AccountId).indexed({
    account: fixed((_, id) => [accountKey(id)]),
  }),
  /** By `manifestKey`. */
  manifests: defineTable(34, 'manifests', ManifestRecord).indexed({
    uaid: fixed((_, { manifest }) => [manifest.uaid]),
  }),
  /** By `manifestKey`, then "/" and the index of the entry that allowed it. */
  spendings: defineTable(35, 'spendings', vec(Spending)),
  /** One entry, once the custom parameter is set: its payload, decoded. */
  catalog: defineTable(36, 'catalog', Catalog),
  /** Likewise. */
  fees: defineTable(37, 'fee settings', FeeSchedule).indexed({
    account: moving((_, { sink }) => accountKeys(sink)),
    definition: moving((_, { tariffs }) => tariffs.map((tariff) => tariff.asset_definition)),
  }),
  ...programTables,
  /** By `accountKey`. */
  multisigSpecs: defineTable(38, 'signatory lists', MultisigSpec).indexed({
    account: fixed((key) => [key]),
  }),
  /** By `accountPrefix` and the hash of the instructions. */
  proposals: defineTable(39, 'proposals', MultisigProposal).indexed({ account: byLeadingAccount }),
  ...daTables,
  /** By `serviceKeyId`. */
  serviceKeys: defineTable(40, 'service keys', ServiceKey).indexed({
    signer: moving((_, { key }) => [key]),
  }),
  ...soracloudTables,
  ...soradnsTables,
  ...sorafsTables,
} as const;
