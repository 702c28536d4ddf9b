import { vec } from '@iroha-ts/codec';
import {
  Account,
  AssetDefinition,
  AssetDefinitionId,
  ChainParameters,
  Domain,
  Json,
  MAX_VALIDATORS,
  Numeric,
  PermissionToken,
} from '@iroha-ts/model';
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
} as const;
