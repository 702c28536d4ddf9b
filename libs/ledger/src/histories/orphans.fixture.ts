// What each entry names, written out apart from the ledger's own indexes.
import * as model from '@iroha-ts/model';
import {
  accountKey,
  leadingAccount,
  leadingRole,
  objectKey,
  parseBalanceKey,
  parseMetadataKey,
  tables,
} from '../index.js';

const { accounts, definitions, domains, lots, nfts, roles, triggers } = tables;
const account = (id) => [accounts, id && accountKey(id)];
const holder = (key) => [accounts, leadingAccount(key)];
const domainAfter = (mark, text) => [
  domains,
  text?.split(mark)[1].includes('.') ? text.split(mark)[1] : null,
];
const TABLES = {
  Domain: domains,
  AssetDefinition: definitions,
  Nft: nfts,
  Rwa: lots,
  Trigger: triggers,
};
const KINDS = {
  domain: 'Domain',
  account: 'Account',
  authority: 'Account',
  asset_definition: 'AssetDefinition',
  asset: 'Asset',
  nft: 'Nft',
  trigger: 'Trigger',
};

function object({ kind, value }) {
  if (kind === 'Asset') return [account(value.account), [definitions, value.definition]];
  if (kind === 'Account') return [account(value)];
  return kind in TABLES ? [[TABLES[kind], value]] : [];
}

const subject = ({ kind, value }) => object({ kind: KINDS[model.TOKEN_SUBJECTS[kind]], value });

/** Each as `<table> <key> names <table> <key>`. */
export function orphansOf(town) {
  const open = town.values(tables.escrows).filter(({ closed_at_ms }) => closed_at_ms === null);
  const isCustody = (key) => open.some(({ custody }) => custody === leadingAccount(key));
  const references = {
    domains: (_, { owned_by }) => [account(owned_by)],
    accounts: (_, { home, uaid, label }) => [
      [domains, home],
      [tables.uaids, uaid],
      [
        tables.accountAliases,
        label && model.formatAccountAlias(town.values(tables.catalog)[0], label),
      ],
    ],
    definitions: (_, { owned_by, alias }) => [
      account(owned_by),
      domainAfter('#', alias),
      [tables.assetAliases, alias],
    ],
    assetAliases: (_, id) => [[definitions, id]],
    balances: (key) => [
      [definitions, parseBalanceKey(key).definition],
      ...(isCustody(key) ? [] : [holder(key)]),
    ],
    permissions: (key, token) => [holder(key), ...subject(token)],
    npos: (_, { stake_asset }) => [[definitions, stake_asset]],
    holdings: (key) => [holder(key)],
    releases: (_, staker) => [account(staker.account)],
    metadata: (key) => [[tables.metadataSizes, parseMetadataKey(key).objectKey]],
    metadataSizes: (_, size) => [
      ...object(size.object),
      [tables.metadataSizes, objectKey(size.object)],
    ],
    accountAliases: (key, id) => [account(id), domainAfter('@', key)],
    nfts: (id, { owned_by }) => [account(owned_by), domainAfter('$', id)],
    rolePermissions: (key, token) => [[roles, leadingRole(key)], ...subject(token)],
    memberships: (key, role) => [holder(key), [roles, role]],
    triggers: (id, { authority }) => [account(authority), [tables.executables, id]],
    executables: (id) => [[triggers, id]],
    lots: (id, { owned_by, controls }) => [
      domainAfter('$', id),
      ...[owned_by, ...controls.controller_accounts].map(account),
      ...controls.controller_roles.map((role) => [roles, role]),
    ],
    escrows: (_, escrow) =>
      open.includes(escrow)
        ? [account(escrow.seller), account(escrow.buyer), [definitions, escrow.asset_definition]]
        : [],
    names: (name, { owned_by, canonical_label }) => [
      account(owned_by),
      [tables.names, model.parentOfName(name)],
      [tables.nameLabels, canonical_label],
    ],
    nameLabels: (_, name) => [[tables.names, name]],
    uaids: (_, id) => [account(id)],
    fees: (_, { sink, tariffs }) => [
      account(sink),
      ...tariffs.map((tariff) => [definitions, tariff.asset_definition]),
    ],
    multisigSpecs: (key) => [[accounts, key]],
    proposals: (_, proposal) => [account(proposal.account)],
  };
  return Object.entries(references).flatMap(([name, named]) =>
    town.rows(tables[name]).flatMap(([key, value]) =>
      named(key, value)
        .filter(([table, id]) => id !== null && town.ledger.get(table, id) === undefined)
        .map(([table, id]) => `${name} ${key} names ${table.name} ${id}`),
    ),
  );
}

/** All that a ledger's indexes hold, in one order. */
export function indexLines(ledger) {
  const lines = [];
  for (const [name, index] of ledger.state.indexes) {
    index.forEach((term, key) => lines.push(`${name} ${term} ${key}`));
  }
  return lines.sort().join('\n');
}
