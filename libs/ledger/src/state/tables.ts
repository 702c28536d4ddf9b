import { safeU64, vec } from '@iroha-ts/codec';
import {
  Account,
  AssetDefinition,
  AssetDefinitionId,
  ChainParameters,
  Domain,
  HashType,
  Json,
  MAX_VALIDATORS,
  NposParameters,
  Metadata,
  Numeric,
  PermissionToken,
} from '@iroha-ts/model';
import { CustodyCounts, EpochSpan, Holding, Pool, Staker } from '../staking/records.js';
import { ChainIdentity, Offence, RegisteredPeer, Schedule } from './records.js';
import { defineTable } from './table.js';

/** The key of a table that has a single entry. */
export const SOLE_KEY = '-';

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
  domains: defineTable(6, 'domains', Domain),
  /** By AccountId. */
  accounts: defineTable(7, 'accounts', Account),
  /** By AssetDefinitionId. */
  definitions: defineTable(8, 'asset definitions', AssetDefinition),
  /** By alias. */
  assetAliases: defineTable(9, 'asset aliases', AssetDefinitionId),
  /** By `balanceKey`. Never zero. */
  balances: defineTable(10, 'balances', Numeric),
  /** By `permissionKey`. */
  permissions: defineTable(11, 'permissions', PermissionToken),
  /** One entry, once the custom parameter is set: its payload, decoded. */
  npos: defineTable(12, 'NPoS settings', NposParameters),
  /** One entry, under NPoS. */
  epoch: defineTable(13, 'epoch', EpochSpan),
  /** One entry, from the first reveal. */
  seedMix: defineTable(14, 'seed mix', HashType),
  /** One entry, from the first bond. */
  custody: defineTable(15, 'custody', CustodyCounts),
  /** By the peer's key. */
  pools: defineTable(16, 'pools', Pool),
  /** By `holdingKey`. */
  holdings: defineTable(17, 'holdings', Holding),
  /** By place in the queue, in decimal. */
  releases: defineTable(18, 'releases', Staker),
  /** By the peer's key: the height of its first slash. */
  slashed: defineTable(19, 'slashed peers', safeU64),
  /** By `metadataKey`. Never empty. The object's own entry holds no metadata. */
  metadata: defineTable(20, 'metadata', Metadata),
} as const;
