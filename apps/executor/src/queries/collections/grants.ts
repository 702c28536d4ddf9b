// Roles, who has them, and the permissions that accounts hold themselves.
import {
  accountPrefix,
  leadingAccount,
  permissionKey,
  rolePermissionKey,
  rolePrefix,
  tables,
} from '@iroha-ts/ledger';
import {
  type AccountId,
  comparePermissions,
  type HeldPermission,
  type Membership,
  parseName,
  permissionOfToken,
  type PermissionToken,
  type RoleId,
  type RoleView,
  valueOfJson,
} from '@iroha-ts/model';
import { accountsOf, asStored, type Collection, tableCollection } from '../collection.js';
import { accountField, jsonField, roleField, textField } from '../fields.js';
import { pairOf, readAccountKey } from '../ids.js';
import type { Entry, Snapshot } from '../snapshot.js';
import { INDEXES } from '../terms.js';

async function rolesOf(account: AccountId, snapshot: Snapshot): Promise<RoleId[]> {
  return asStored((await snapshot.under(tables.memberships, [accountPrefix(account)])).flat());
}

/** Pairs each value with the account that its key starts with. */
export async function withLeadingAccounts<Value>(
  entries: readonly Entry<Value>[],
  snapshot: Snapshot,
): Promise<(Entry<Value> & { account: AccountId })[]> {
  const keys = entries.map(({ key }) => leadingAccount(key));
  const accountOf = await accountsOf(keys, snapshot);
  return entries.map((entry) => ({ ...entry, account: accountOf(leadingAccount(entry.key)) }));
}

export const roles: Collection<RoleView> = tableCollection(
  tables.roles,
  async (entries, snapshot): Promise<RoleView[]> => {
    const ids = asStored(entries);
    const groups = await snapshot.under(tables.rolePermissions, ids.map(rolePrefix));
    return ids.slice(0, groups.length).map((id, at) => ({
      id,
      permissions: asStored(groups[at] ?? [])
        .map((token) => permissionOfToken(token, snapshot.json))
        .sort(comparePermissions),
    }));
  },
  {
    noun: 'role',
    readId: parseName,
    fields: { id: roleField((it) => it.id, 'key') },
    own: { fields: ['id'], values: rolesOf },
  },
);

export const memberships: Collection<Membership> = tableCollection(
  tables.memberships,
  async (entries, snapshot): Promise<Membership[]> => {
    const held = await withLeadingAccounts(entries, snapshot);
    return held.map(({ account, value }) => ({ account_id: account, role: value }));
  },
  {
    noun: 'membership',
    readId: pairOf('<account>/<role>', readAccountKey, parseName),
    fields: {
      account_id: accountField((it) => it.account_id, 'prefix'),
      role: roleField((it) => it.role, INDEXES.memberships.role),
    },
    own: { fields: ['account_id'] },
  },
);

export const permissions: Collection<HeldPermission> = tableCollection(
  tables.permissions,
  async (entries, snapshot): Promise<HeldPermission[]> => {
    const held = await withLeadingAccounts(entries, snapshot);
    return held.map(({ account, value }) => ({
      account_id: account,
      ...permissionOfToken(value, snapshot.json),
    }));
  },
  {
    noun: 'permission',
    readId: pairOf('<account>/<permission name>', readAccountKey, (name) => `${parseName(name)}/`),
    fields: {
      account_id: accountField((it) => it.account_id, 'prefix'),
      name: textField((it) => it.name, INDEXES.permissions.name),
      payload: jsonField((it) => valueOfJson(it.payload)),
    },
    secondKeyPart: 'name',
    own: { fields: ['account_id'] },
  },
);

/** Itself, or through a role. */
export async function holdsToken(
  account: AccountId,
  token: PermissionToken,
  snapshot: Snapshot,
): Promise<boolean> {
  const [direct, held] = await Promise.all([
    snapshot.get(tables.permissions, permissionKey(account, token)),
    rolesOf(account, snapshot),
  ]);
  if (direct) return true;
  const keys = held.map((role) => rolePermissionKey(role, token));
  return (await snapshot.getAll(tables.rolePermissions, keys)).size > 0;
}
