// Roles, and the permissions of accounts and of roles.
import type { JsonObject } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import { reading } from '../../terminal/cli-error.js';
import { cellOf, table } from '../../terminal/output.js';
import type { IdFlags } from '../flags.js';
import type { Session } from '../session.js';
import { write } from '../write.js';
import { find } from './objects.js';

type Change = 'grant' | 'revoke';
type Action<Flags> = (session: Session, flags: Flags) => Promise<void>;

/** A misspelt name or payload is refused here, before it can cost a fee. */
async function readPermission(session: Session, kind: Change): Promise<model.PermissionToken> {
  const { context } = session;
  const given = await session.readInput('the permission', model.Permission);
  const isDeclared =
    model.isDeclarableName(given.name) &&
    (kind === 'revoke' ||
      (await session.client.contracts.executorDataModel()).permissions.includes(given.name));
  const tokenOf = isDeclared ? model.anyTokenOf : model.tokenOfPermission;
  return reading('the permission', () => tokenOf(given, context));
}

function accountRole(kind: Change): Action<IdFlags & { readonly role: string }> {
  return async (session, flags) => {
    const object = await session.read('--role', model.RoleId, flags.role);
    const destination = await session.account('--id', flags.id);
    await write(session, model[`${kind}Role`](object, destination));
  };
}

function accountPermission(kind: Change): Action<IdFlags> {
  return async (session, flags) => {
    const destination = await session.account('--id', flags.id);
    const token = await readPermission(session, kind);
    await write(session, model[`${kind}Permission`](token, destination, session.context));
  };
}

function rolePermission(kind: Change): Action<IdFlags> {
  return async (session, flags) => {
    const destination = await session.read('--id', model.RoleId, flags.id);
    const object = model.permissionOfToken(await readPermission(session, kind), session.context);
    await write(session, model[`${kind}RolePermission`](object, destination));
  };
}

export const grantRole = accountRole('grant');
export const revokeRole = accountRole('revoke');
export const grantToAccount = accountPermission('grant');
export const revokeFromAccount = accountPermission('revoke');
export const grantToRole = rolePermission('grant');
export const revokeFromRole = rolePermission('revoke');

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
