// Which of the ledger's lists each of Iroha 2's queries reads, and how a row becomes an item.
import type { JsonContext } from '@iroha-ts/codec';
import {
  type Directory,
  projectAccount,
  projectAsset,
  projectAssetDefinition,
  projectDomain,
  projectNft,
  projectPeer,
  projectPermission,
  projectRole,
  projectTrigger,
  type v2,
} from '@iroha-ts/iroha2';
import { type CollectionName, type ItemOf, anyTokenOf } from '@iroha-ts/model';
import {
  BY_ASSET_ID,
  BY_NFT_ID,
  byAccount,
  byDefinition,
  byDomain,
  byName,
  type Index,
} from './indexes.js';

export interface Source<Row = never> {
  readonly collection: CollectionName;
  readonly indexes: readonly Index[];
  /** Undefined for a row that has no Iroha 2 form. */
  readonly project: (row: Row, directory: Directory, json: JsonContext) => unknown;
}

function source<Name extends CollectionName>(
  collection: Name,
  indexes: readonly Index[],
  project: Source<ItemOf<Name>>['project'],
): Source {
  return { collection, indexes, project };
}

export type StateQueryKind = Exclude<
  v2.QueryKind,
  'FindTransactions' | 'FindBlocks' | 'FindBlockHeaders'
>;

export const SOURCES: Readonly<Record<StateQueryKind, Source>> = {
  FindDomains: source('domains', [byDomain('id', 'Id')], projectDomain),
  FindAccounts: source(
    'accounts',
    [byAccount('id', 'Id'), byDomain('home', 'Id.Domain')],
    projectAccount,
  ),
  // Its rows are balances, and the reader puts the holder in the place of each.
  FindAccountsWithAsset: {
    collection: 'assets',
    indexes: [byAccount('account_id', 'Id')],
    project: projectAccount,
  },
  FindAssetsDefinitions: source(
    'definitions',
    [byDefinition('id', 'Id'), byDomain('domain', 'Id.Domain')],
    projectAssetDefinition,
  ),
  FindAssets: source(
    'assets',
    [BY_ASSET_ID, byAccount('account_id', 'Id.Account'), byDefinition('asset', 'Id.Definition')],
    ({ id, quantity }, directory) => projectAsset(id, quantity, directory),
  ),
  FindNfts: source(
    'nfts',
    [BY_NFT_ID, byAccount('owned_by', 'AccountId'), byDomain('domain', 'Id.Domain')],
    projectNft,
  ),
  FindRoles: source('roles', [byName('id', 'Id')], ({ id, permissions }, directory, json) => {
    const tokens = permissions.map((permission) => anyTokenOf(permission, json));
    return projectRole({ id, permissions: tokens }, directory);
  }),
  FindRoleIds: source('roles', [byName('id', '')], ({ id }) => id),
  FindRolesByAccountId: source('memberships', [], ({ role }) => role),
  FindPermissionsByAccountId: source('permissions', [], (held, directory, json) =>
    projectPermission(anyTokenOf(held, json), directory),
  ),
  FindPeers: source('peers', [], ({ id }) => projectPeer(id)),
  FindTriggers: source('triggers', [byName('id', 'Id')], projectTrigger),
  // The ledger removes a trigger that has run out, so all are active.
  FindActiveTriggerIds: source(
    'triggers',
    [byName('id', '')],
    (trigger, directory, json) => projectTrigger(trigger, directory, json)?.id,
  ),
};
