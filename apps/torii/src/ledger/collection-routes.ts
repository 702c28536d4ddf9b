import type { AnyType } from '@iroha-ts/codec';
import {
  COLLECTION_NAMES,
  type CollectionName,
  COLLECTIONS,
  getQuery,
  ID_PARTS,
} from '@iroha-ts/model';
import { required, text } from '../routing/parameter.js';
import type { Routes } from '../routing/routes.js';
import { addListRoutes } from './list-routes.js';
import { SERVICE, SORACLOUD } from './soracloud-routes.js';

const ACCOUNT = 'An address, or a label such as `alice@wonderland.universal`.';
const DEFINITION = 'An address, or an alias such as `rose#wonderland.universal`.';
const DOMAIN = 'Such as `wonderland.universal`.';
const ROLE = "The role's name.";
const PEER = "The peer's public key.";
const BINDING = 'Its name, with each `/` escaped as `%2F`.';
export const UAID = '64 hex digits, with or without `uaid:` in front.';
export const SPACE_DIRECTORY = 'Space Directory';

type Words = readonly [tag: string, many: string, one: string, ...idParts: string[]];

const WORDS: Readonly<Record<CollectionName, Words>> = {
  domains: ['Domains', 'domains', 'a domain', DOMAIN],
  accounts: ['Accounts', 'accounts', 'an account', ACCOUNT],
  definitions: ['Assets', 'asset definitions', 'an asset definition', DEFINITION],
  assets: ['Assets', 'balances', 'a balance', '`<definition>#<account>`, then any `#dataspace:N`.'],
  da_blobs: ['Data availability', 'the records of blobs', "a blob's record", 'Its storage ticket.'],
  nfts: ['NFTs', 'NFTs', 'an NFT', '`<name>$<domain>`.'],
  roles: ['Permissions', 'roles', 'a role', ROLE],
  memberships: ['Permissions', 'the members of roles', 'a membership', ACCOUNT, ROLE],
  permissions: [
    'Permissions',
    'the permissions that accounts hold directly',
    'a permission that has no payload',
    ACCOUNT,
    'Such as `CanRegisterDomain`.',
  ],
  triggers: ['Triggers', 'triggers', 'a trigger', "The trigger's name."],
  peers: ['Validators', 'registered peers', 'a registered peer', PEER],
  rwas: ['RWA lots', 'lots', 'a lot', '`<hash>$<domain>`.'],
  escrows: ['Escrow', 'escrows', 'an escrow', "The escrow's hash."],
  uaids: [SPACE_DIRECTORY, 'UAIDs with their accounts', 'a UAID', UAID],
  manifests: [SPACE_DIRECTORY, 'manifests', 'a manifest', UAID, "The dataspace's number."],
  multisigs: ['Multisig', 'accounts with signatories', "an account's signatories", ACCOUNT],
  proposals: ['Multisig', 'open proposals', 'a proposal', ACCOUNT, 'The hash of its instructions.'],
  contracts: ['Contracts', 'contracts', 'a contract', "The contract's address."],
  stakes: ['Validators', 'stakes', 'a stake', ACCOUNT, PEER],
  service_keys: [
    'Validators',
    'the service keys of planes',
    'a service key',
    'Such as `sorafs`.',
    PEER,
  ],
  names: ['SoraDNS', 'registered names', 'a name', 'Such as `docs.sora`, or its canonical label.'],
  pins: ['SoraFS', 'pins', "an account's pin", "The manifest's digest.", ACCOUNT],
  providers: ['SoraFS', 'storage providers', 'a provider, with its owner', "The provider's id."],
  orders: ['SoraFS', 'replication orders', 'a replication order', "The order's id."],
  challenges: ['SoraFS', 'retrievability challenges', 'a challenge', "The challenge's id."],
  quotas: ['SoraFS', 'storage quotas', "an account's storage quota", ACCOUNT],
  soracloud_apps: [SORACLOUD, 'apps', 'an app', "The app's name."],
  soracloud_routes: [SORACLOUD, 'route tables', "a name's route table", 'Such as `shop.sora`.'],
  soracloud_services: [SORACLOUD, 'services', 'a service, with its rollout and replicas', SERVICE],
  soracloud_revisions: [SORACLOUD, 'revisions', 'a revision', SERVICE, 'Its version.'],
  soracloud_configs: [SORACLOUD, 'config entries', "a config entry's status", SERVICE, BINDING],
  soracloud_secrets: [SORACLOUD, 'secrets', "a secret's status", SERVICE, BINDING],
  soracloud_hosts: [SORACLOUD, 'hosts', 'a host, with its capacity and key', PEER],
};

const OF_ACCOUNT = { field: 'account_id', description: ACCOUNT };
const OWNED = { field: 'owned_by', description: ACCOUNT };

const NESTED = [
  ['/v1/accounts/{id}/assets', 'assets', "an account's balances", OF_ACCOUNT],
  ['/v1/accounts/{id}/permissions', 'permissions', "an account's own permissions", OF_ACCOUNT],
  ['/v1/accounts/{id}/roles', 'memberships', "an account's roles", OF_ACCOUNT],
  ['/v1/accounts/{id}/nfts', 'nfts', "an account's NFTs", OWNED],
  ['/v1/accounts/{id}/rwas', 'rwas', "an account's lots", OWNED],
  [
    '/v1/assets/{id}/holders',
    'assets',
    "an asset's holders",
    { field: 'asset', description: DEFINITION },
  ],
  [
    '/v1/roles/{id}/accounts',
    'memberships',
    "a role's members",
    { field: 'role', description: ROLE },
  ],
] as const;

/** List, query and get for every kind of object, and the lists that belong to one object. */
export function addCollectionRoutes(routes: Routes): void {
  for (const collection of COLLECTION_NAMES) {
    const [tag, subject] = WORDS[collection];
    addListRoutes(routes, { collection, path: COLLECTIONS[collection].path, tag, subject });
    // That one has more to say, among the Space Directory's routes.
    if (collection !== 'uaids') addGetRoute(routes, collection);
  }
  for (const [path, collection, subject, parent] of NESTED) {
    addListRoutes(routes, { collection, path, tag: WORDS[collection][0], subject, parent });
  }
}

function addGetRoute(routes: Routes, collection: CollectionName): void {
  const [tag, , subject, ...descriptions] = WORDS[collection];
  const { path, item }: { path: string; item: AnyType } = COLLECTIONS[collection];
  const parts: readonly string[] = ID_PARTS[collection] ?? ['id'];
  const declared = parts.map((part, at) => [part, required(text(descriptions[at] ?? ''))] as const);
  routes.add(
    {
      method: 'GET',
      path: [path, ...parts.map((part) => `{${part}}`)].join('/'),
      tag,
      summary: `Get ${subject}`,
      access: 'signed',
      parameters: Object.fromEntries(declared),
      reply: item,
      errors: { 404: 'There is none.' },
    },
    ({ parameters, ask }) =>
      ask(getQuery(collection, parts.map((part) => parameters[part]).join('/'))),
  );
}
