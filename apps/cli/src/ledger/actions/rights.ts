// Roles, and the permissions of accounts and of roles.
import type { JsonObject } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import { reading } from '../../terminal/cli-error.js';
import { cellOf, table } from '../../terminal/output.js';
import type { IdFlags } from '../flags.js';
import type { Session } from '../session.js';
import { write } from '../write.js';
import { find } from './objects.js';

type Change = 'Grant' | 'Revoke';
type Action<Flags> = (session: Session, flags: Flags) => Promise<void>;

/** A misspelt name or payload is refused here, before it can cost a fee. */
async function readPermission(session: Session, kind: Change): Promise<model.Permission> {
  const { context } = session;
  const given = await session.readInput('the permission', model.Permission);
  const isDeclared =
    model.isDeclarableName(given.name) &&
    (kind === 'Revoke' ||
      (await session.client.contracts.executorDataModel()).permissions.includes(given.name));
  const tokenOf = isDeclared ? model.anyTokenOf : model.tokenOfPermission;
  const token = reading('the permission', () => tokenOf(given, context));
  return model.permissionOfToken(token, context);
}

function accountRole(kind: Change): Action<IdFlags & { readonly role: string }> {
  return async (session, flags) => {
    const object = await session.read('--role', model.RoleId, flags.role);
    const destination = await session.account('--id', flags.id);
    await write(session, { kind, value: { kind: 'Role', value: { object, destination } } });
  };
}

function accountPermission(kind: Change): Action<IdFlags> {
  return async (session, flags) => {
    const destination = await session.account('--id', flags.id);
    const value = { object: await readPermission(session, kind), destination };
    await write(session, { kind, value: { kind: 'Permission', value } });
  };
}

function rolePermission(kind: Change): Action<IdFlags> {
  return async (session, flags) => {
    const destination = await session.read('--id', model.RoleId, flags.id);
    const value = { object: await readPermission(session, kind), destination };
    await write(session, { kind, value: { kind: 'RolePermission', value } });
  };
}

export const grantRole = accountRole('Grant');
export const revokeRole = accountRole('Revoke');
export const grantToAccount = accountPermission('Grant');
export const revokeFromAccount = accountPermission('Revoke');
export const grantToRole = rolePermission('Grant');
export const revokeFromRole = rolePermission('Revoke');

export async function registerRole(
  session: Session,
  flags: IdFlags & { readonly grantTo?: string },
): Promise<void> {
  const id = await session.read('--id', model.RoleId, flags.id);
  await write(session, model.registerRole(id, await session.account('--grant-to', flags.grantTo)));
}

export async function unregisterRole(session: Session, flags: IdFlags): Promise<void> {
  await write(
    session,
    model.unregister('Role', await session.read('--id', model.RoleId, flags.id)),
  );
}

export async function listOfRole(session: Session, flags: IdFlags): Promise<void> {
  const items = (await find(session, flags, 'Role')).permissions as readonly JsonObject[];
  const rows = items.map(({ name, payload }) => [cellOf(name), cellOf(payload ?? '-')]);
  session.print({ items, total: items.length }, table(rows));
}
