import type { CollectionName, ItemOf } from '@iroha-ts/model';
import type { Collection } from '../collection.js';
import { escrows, multisigs, proposals, stakes } from './agreements.js';
import { assets, definitions, nfts, rwas } from './assets.js';
import { contracts } from './contracts.js';
import { daBlobs } from './da.js';
import { memberships, permissions, roles } from './grants.js';
import { accounts, domains, peers, triggers } from './registered.js';
import { serviceKeys } from './service-keys.js';
import * as soracloud from './soracloud.js';
import { names } from './soradns.js';
import { challenges, orders, pins, providers, quotas } from './sorafs.js';
import { manifests, uaids } from './space-directory.js';

const BY_NAME: { readonly [Name in CollectionName]: Collection<ItemOf<Name>> } = {
  da_blobs: daBlobs,
  domains,
  accounts,
  definitions,
  assets,
  nfts,
  roles,
  memberships,
  permissions,
  triggers,
  peers,
  rwas,
  escrows,
  uaids,
  manifests,
  multisigs,
  proposals,
  contracts,
  stakes,
  service_keys: serviceKeys,
  names,
  pins,
  providers,
  orders,
  challenges,
  quotas,
  soracloud_apps: soracloud.apps,
  soracloud_routes: soracloud.routes,
  soracloud_services: soracloud.services,
  soracloud_revisions: soracloud.revisions,
  soracloud_configs: soracloud.configs,
  soracloud_secrets: soracloud.secrets,
  soracloud_hosts: soracloud.hosts,
};

export function collectionOf<Name extends CollectionName>(name: Name): Collection<ItemOf<Name>> {
  return BY_NAME[name];
}
