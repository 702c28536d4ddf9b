// What `list` offers for each collection. Help reads this, so it imports only types.
import type { CollectionName } from '@iroha-ts/model';

/** A flag that keeps only the objects with its value in one field. */
export interface Narrowing {
  readonly field: string;
  readonly holds:
    'account' | 'definition' | 'domain' | 'scope' | 'status' | 'uaid' | 'dataspace' | 'text';
  readonly description: string;
}

export interface Listing {
  readonly noun: string;
  /** The fields that the text form shows. */
  readonly columns: readonly string[];
  /** By the flag's name. */
  readonly narrowing?: Readonly<Record<string, Narrowing>>;
  /** The field by which the list belongs to one account. */
  readonly accountField?: string;
}

const byAccount = (field: string, description: string): Narrowing => ({
  field,
  holds: 'account',
  description,
});
const byDefinition = (field: string): Narrowing => ({
  field,
  holds: 'definition',
  description: 'only those of this asset, by its address or alias',
});
const owner = byAccount('owned_by', 'only those that this account owns');
const domain: Narrowing = {
  field: 'domain',
  holds: 'domain',
  description: 'only those in this domain',
};

const byText = (field: string, description: string): Narrowing => ({
  field,
  holds: 'text',
  description,
});
const digest = byText('digest', 'only those of this manifest');
const provider = byText('provider_id', 'only those of this provider');

export const LISTINGS = {
  domains: { noun: 'domains', columns: ['id', 'owned_by'], narrowing: { owner } },
  contracts: {
    noun: 'contracts',
    columns: ['address', 'deployed_at_height', 'deployer'],
    narrowing: { deployer: byAccount('deployer', 'only those that this account deployed') },
  },
  accounts: { noun: 'accounts', columns: ['id', 'home'], narrowing: { domain } },
  definitions: {
    noun: 'definitions',
    columns: ['id', 'alias', 'total_quantity', 'mintable'],
    narrowing: { owner, domain },
  },
  assets: {
    noun: 'balances above zero',
    columns: ['asset', 'asset_alias', 'scope', 'quantity', 'account_id'],
    narrowing: {
      account: byAccount('account_id', 'only those that this account holds'),
      definition: byDefinition('asset'),
      scope: {
        field: 'scope',
        holds: 'scope',
        description: "global, or a dataspace's id or alias",
      },
    },
  },
  nfts: { noun: 'NFTs', columns: ['id', 'owned_by'], narrowing: { owner, domain } },
  rwas: {
    noun: 'lots',
    columns: ['id', 'quantity', 'primary_reference', 'owned_by'],
    narrowing: { owner, domain },
  },
  escrows: {
    noun: 'escrows',
    columns: ['id', 'status', 'amount', 'asset_definition'],
    narrowing: {
      seller: byAccount('seller', 'only those that this account opened'),
      buyer: byAccount('buyer', 'only those that this account accepted'),
      definition: byDefinition('asset_definition'),
      status: { field: 'status', holds: 'status', description: 'such as open or payment-sent' },
    },
  },
  names: { noun: 'names', columns: ['name', 'manifest_digest', 'owned_by'], narrowing: { owner } },
  roles: { noun: 'roles', columns: ['id'] },
  memberships: { noun: "an account's roles", columns: ['role'], accountField: 'account_id' },
  permissions: {
    noun: 'the permissions that an account holds itself',
    columns: ['name', 'payload'],
    accountField: 'account_id',
  },
  triggers: {
    noun: 'triggers',
    columns: ['id'],
    narrowing: { authority: byAccount('authority', 'only those that run as this account') },
  },
  da_blobs: {
    noun: 'blobs',
    columns: ['storage_ticket', 'lane_id', 'epoch', 'sequence', 'total_size', 'alias'],
    narrowing: { owner: byAccount('owner', 'only those that this account submitted') },
  },
  peers: { noun: 'validators', columns: ['id', 'active_from'] },
  manifests: {
    noun: 'manifests and their status',
    columns: ['uaid', 'dataspace_id', 'dataspace_alias', 'status'],
    narrowing: {
      uaid: { field: 'uaid', holds: 'uaid', description: "only those of this UAID, or account's" },
      dataspace: {
        field: 'dataspace_id',
        holds: 'dataspace',
        description: 'only those in this dataspace',
      },
    },
  },
  proposals: {
    noun: "an account's open proposals",
    columns: ['instructions_hash', 'expires_at_ms', 'approvals'],
    accountField: 'account_id',
  },
  pins: {
    noun: 'pins',
    columns: ['digest', 'status', 'car_size', 'min_replicas', 'root_cid'],
    narrowing: {
      owner: { ...owner, field: 'owner' },
      digest,
      status: byText('status', 'pending, active or retired'),
    },
  },
  providers: {
    noun: 'storage providers',
    columns: ['id', 'status', 'used_bytes', 'capacity_bytes', 'owner'],
    narrowing: { owner: { ...owner, field: 'owner' } },
  },
  orders: {
    noun: 'replication orders',
    columns: ['digest', 'provider_id', 'status'],
    narrowing: { digest, provider, status: byText('status', 'issued, proving or stored') },
  },
  challenges: {
    noun: 'challenges',
    columns: ['digest', 'provider_id', 'status', 'reason', 'failure'],
    narrowing: { digest, provider, status: byText('status', 'open, passed, failed or cancelled') },
  },
  quotas: { noun: 'quotas in use', columns: ['account', 'pins', 'used_bytes', 'limit_bytes'] },
} as const satisfies Partial<Record<CollectionName, Listing>>;

export type ListingName = keyof typeof LISTINGS;
