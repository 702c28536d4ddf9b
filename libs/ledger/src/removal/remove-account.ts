import type { AccountId, TriggerId } from '@iroha-ts/model';
import { dropProposals } from '../instructions/multisig.js';
import { dropController } from '../rwa/controls.js';
import { isSpent, removeLot } from '../rwa/lots.js';
import { accountKey } from '../state/keys.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import {
  clearAssetMetadata,
  dependentsOf,
  inUse,
  requireNoDependents,
  TOKEN_TABLES,
} from './dependents.js';

/** What goes with an account. Anything of value, or that others rely on, stops the removal. */
const CLEARED = [
  ...TOKEN_TABLES,
  tables.memberships,
  tables.triggers,
  tables.metadataSizes,
  tables.accountAliases,
  tables.uaids,
  tables.multisigSpecs,
  tables.proposals,
  tables.lots,
  tables.quotas,
];

export function removeAccount(world: World, id: AccountId): void {
  const account = world.requireAccount(id);
  const key = accountKey(id);
  const what = (): string => `account ${world.address(id)}`;
  requireNoDependents(world, 'account', key, what, CLEARED);
  for (const lotKey of world.keys(tables.lots, 'account', key)) {
    const lot = world.rows(tables.lots).known(lotKey);
    if (lot.owned_by !== id) dropController(world, lot, 'account', id);
    else if (isSpent(lot)) removeLot(world, lot.id);
    else throw inUse(what(), `it still owns lot ${lot.id}`);
  }
  world.grants.revokeAllOn('account', key);
  world.grants.endMemberships('account', key);
  for (const trigger of world.keys(tables.triggers, 'account', key)) {
    world.triggers.remove(trigger as TriggerId);
  }
  for (const table of [tables.accountAliases, tables.uaids]) {
    for (const name of world.keys(table, 'account', key)) world.rows(table).delete(name);
  }
  dropProposals(world, id);
  world.rows(tables.multisigSpecs).delete(key);
  world.rows(tables.quotas).delete(key);
  clearAssetMetadata(world, 'account', key);
  world.metadata.clear({ kind: 'Account', value: id });
  world.accounts.delete(id);
  world.emit({ kind: 'Account', value: { kind: 'Deleted', value: account } });
}

/**
 * What keeps a registrar from removing an account. Its label and metadata count only if it has no
 * home: a home's registrar may have set them, but without one the registrar can be anyone.
 */
export function possessionsOf(world: World, id: AccountId): string | undefined {
  const isAtHome = world.requireAccount(id).home !== null;
  if (!isAtHome && world.metadata.has({ kind: 'Account', value: id })) return 'metadata';
  return dependentsOf(world, 'account', accountKey(id), isAtHome ? [tables.accountAliases] : []);
}
