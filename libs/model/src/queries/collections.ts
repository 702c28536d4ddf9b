// What can be listed, and how readers see each kind of object.
import {
  type AnyType,
  type Infer,
  named,
  option,
  safeU64,
  string,
  struct,
  unitEnum,
  vec,
  withText,
} from '@iroha-ts/codec';
import { DaBlob } from '../da/records.js';
import { AccountId } from '../ids/account-id.js';
import { AssetAlias } from '../ids/alias.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { AssetId, AssetScope, formatAssetScope, parseAssetScope } from '../ids/asset-id.js';
import { HashType, PublicKeyType } from '../ids/crypto-types.js';
import { DataspaceId } from '../ids/dataspace.js';
import { RoleId } from '../ids/name.js';
import { Uaid } from '../ids/uaid.js';
import { Trigger } from '../instructions/instruction.js';
import { MultisigProposal } from '../instructions/multisig.js';
import { Contract } from '../programs/contract.js';
import { Account } from '../records/account.js';
import { AssetDefinition } from '../records/asset-definition.js';
import { Domain } from '../records/domain.js';
import { AssetEscrow } from '../records/escrow.js';
import { MultisigSpec } from '../records/multisig.js';
import { Nft } from '../records/nft.js';
import { Permission } from '../records/permission.js';
import { Rwa } from '../records/rwa.js';
import { ServiceKey } from '../records/service-key.js';
import { AssetPermissionManifest } from '../records/space-directory.js';
import { Stake } from '../records/staking.js';
import { SORACLOUD_COLLECTIONS } from '../soracloud/collections.js';
import { NameRecord } from '../soradns/names.js';
import { Challenge, Pin, Provider, Quota, ReplicationOrder } from '../sorafs/records.js';
import { Json } from '../values/json.js';
import { MetadataField } from '../values/metadata.js';
import { Numeric } from '../values/numeric.js';

export const Balance = named(
  'Balance',
  struct({
    id: AssetId,
    asset: AssetDefinitionId,
    account_id: AccountId,
    scope: withText(AssetScope, {
      parse: parseAssetScope,
      format: formatAssetScope,
      schema: { pattern: '^(global|dataspace:[0-9]+)$' },
    }),
    asset_name: string,
    asset_alias: option(AssetAlias),
    quantity: Numeric,
    metadata: MetadataField,
  }),
);
export type Balance = Infer<typeof Balance>;

export const RoleView = named('RoleView', struct({ id: RoleId, permissions: vec(Permission) }));
export type RoleView = Infer<typeof RoleView>;

export const Membership = named('Membership', struct({ account_id: AccountId, role: RoleId }));
export type Membership = Infer<typeof Membership>;

/** One that an account holds itself, and not through a role. */
export const HeldPermission = named(
  'HeldPermission',
  struct({ account_id: AccountId, name: string, payload: Json }),
);
export type HeldPermission = Infer<typeof HeldPermission>;

export const PeerView = named('PeerView', struct({ id: PublicKeyType, active_from: safeU64 }));
export type PeerView = Infer<typeof PeerView>;

export const UaidBinding = named('UaidBinding', struct({ uaid: Uaid, account_id: AccountId }));
export type UaidBinding = Infer<typeof UaidBinding>;

export const MANIFEST_STATUSES = ['Pending', 'Active', 'Expired', 'Revoked'] as const;

export const ManifestView = named(
  'ManifestView',
  struct({
    uaid: Uaid,
    dataspace_id: DataspaceId,
    dataspace_alias: option(string),
    manifest_hash: HashType,
    /** In the next block, which is the first that a new transfer can be in. */
    status: unitEnum(MANIFEST_STATUSES),
    lifecycle: struct({
      activated_epoch: safeU64,
      expired_epoch: option(safeU64),
      revocation: option(struct({ epoch: safeU64, reason: option(string) })),
    }),
    /** The account that has the UAID, if one does. */
    accounts: vec(AccountId),
    manifest: AssetPermissionManifest,
  }),
);
export type ManifestView = Infer<typeof ManifestView>;

/** An account that has named its signatories. */
export const MultisigAccount = named(
  'MultisigAccount',
  struct({ account_id: AccountId, spec: MultisigSpec }),
);
export type MultisigAccount = Infer<typeof MultisigAccount>;

/** The order is part of the query layout: add at the end. */
export const COLLECTIONS = {
  domains: { path: '/v1/domains', item: Domain },
  accounts: { path: '/v1/accounts', item: Account },
  definitions: { path: '/v1/assets/definitions', item: AssetDefinition },
  assets: { path: '/v1/assets', item: Balance },
  nfts: { path: '/v1/nfts', item: Nft },
  roles: { path: '/v1/roles', item: RoleView },
  memberships: { path: '/v1/memberships', item: Membership },
  permissions: { path: '/v1/permissions', item: HeldPermission },
  triggers: { path: '/v1/triggers', item: Trigger },
  peers: { path: '/v1/peers', item: PeerView },
  rwas: { path: '/v1/rwas', item: Rwa },
  escrows: { path: '/v1/escrows', item: AssetEscrow },
  uaids: { path: '/v1/space-directory/uaids', item: UaidBinding },
  manifests: { path: '/v1/space-directory/manifests', item: ManifestView },
  multisigs: { path: '/v1/multisig/accounts', item: MultisigAccount },
  proposals: { path: '/v1/multisig/proposals', item: MultisigProposal },
  stakes: { path: '/v1/staking/stakes', item: Stake },
  service_keys: { path: '/v1/service-keys', item: ServiceKey },
  names: { path: '/v1/soradns/names', item: NameRecord },
  pins: { path: '/v1/sorafs/pin', item: Pin },
  providers: { path: '/v1/sorafs/providers', item: Provider },
  orders: { path: '/v1/sorafs/replication', item: ReplicationOrder },
  challenges: { path: '/v1/sorafs/por/status', item: Challenge },
  quotas: { path: '/v1/sorafs/quotas', item: Quota },
  contracts: { path: '/v1/contracts', item: Contract },
  da_blobs: { path: '/v1/da/records', item: DaBlob },
  ...SORACLOUD_COLLECTIONS,
} as const satisfies Record<string, { path: string; item: AnyType }>;

export type CollectionName = keyof typeof COLLECTIONS;
export type ItemOf<Name extends CollectionName> = Infer<(typeof COLLECTIONS)[Name]['item']>;

export const COLLECTION_NAMES = Object.keys(COLLECTIONS) as readonly CollectionName[];
