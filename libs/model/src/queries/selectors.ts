import type { CollectionName } from './collections.js';

/**
 * The fields that a list takes as URL parameters, each short for an `eq` filter. What an `owner`
 * names has to exist, because an empty list would read as "it has none". A `value` need not.
 */
export const SELECTORS = {
  domains: { owned_by: 'owner' },
  accounts: { domain: 'owner', uaid: 'value' },
  definitions: { owned_by: 'owner', domain: 'owner' },
  assets: { account_id: 'owner', asset: 'owner', scope: 'value' },
  nfts: { owned_by: 'owner', domain: 'owner' },
  roles: {},
  memberships: { account_id: 'owner', role: 'owner' },
  permissions: { account_id: 'owner', name: 'value' },
  triggers: { authority: 'owner' },
  peers: {},
  da_blobs: { owner: 'owner', lane_id: 'value', alias: 'value', manifest_hash: 'value' },
  rwas: { owned_by: 'owner', domain: 'owner' },
  // A closed escrow outlives its parties and its asset.
  escrows: { seller: 'value', buyer: 'value', status: 'value', asset_definition: 'value' },
  uaids: { account_id: 'owner' },
  manifests: { uaid: 'value', dataspace_id: 'value', status: 'value' },
  multisigs: {},
  proposals: { account_id: 'owner' },
  contracts: { deployer: 'value', account: 'value' },
  stakes: { account: 'value', peer: 'value' },
  service_keys: { plane: 'value', peer: 'value' },
  names: { owned_by: 'owner', manifest_digest: 'value' },
  pins: { digest: 'value', owner: 'value', root_cid: 'value', status: 'value' },
  providers: { owner: 'value', peer: 'value', status: 'value' },
  orders: { digest: 'value', owner: 'value', provider_id: 'value', status: 'value' },
  challenges: { digest: 'value', owner: 'value', provider_id: 'value', status: 'value' },
  quotas: {},
  soracloud_apps: { owned_by: 'owner', host: 'value' },
  soracloud_routes: { app_name: 'value' },
  soracloud_services: { service_name: 'value', app_name: 'value', owned_by: 'owner' },
  soracloud_revisions: { service_name: 'value' },
  soracloud_configs: { service_name: 'value' },
  soracloud_secrets: { service_name: 'value' },
  soracloud_hosts: {},
} as const satisfies Record<CollectionName, Record<string, 'owner' | 'value'>>;

export type ListSelection<Name extends CollectionName> = {
  readonly [Field in keyof (typeof SELECTORS)[Name]]?: string;
};

/** The ids that have two parts. Each is a segment of the URL, and in text a `/` joins them. */
export const ID_PARTS: Readonly<Partial<Record<CollectionName, readonly [string, string]>>> = {
  memberships: ['account_id', 'role'],
  permissions: ['account_id', 'name'],
  manifests: ['uaid', 'dataspace_id'],
  proposals: ['account_id', 'hash'],
  stakes: ['account', 'peer'],
  service_keys: ['plane', 'peer'],
  pins: ['digest', 'owner'],
  soracloud_revisions: ['service_name', 'version'],
  soracloud_configs: ['service_name', 'name'],
  soracloud_secrets: ['service_name', 'name'],
};
