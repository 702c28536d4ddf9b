import type { AccountId, NewRole, PermissionToken, RightsBox, RoleId } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { grantorOfToken } from '../permissions/grantors.js';
import { globalToken, holderOfRole } from '../permissions/rights.js';
import { allOf, anyOf, on, type Rule } from '../permissions/rule.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { type Handler, instruction, type Variant } from './instruction.js';
import { readToken } from './permissions.js';

/** A role is read and removed whole. */
const MAX_ROLE_PERMISSIONS = 1024;

export const managerOfRoles = globalToken('CanManageRoles');

interface Draft {
  readonly id: RoleId;
  readonly tokens: readonly PermissionToken[];
  readonly grant_to: AccountId;
}

/** Either the registrant gives a right away, or the first holder gains nothing that it lacked. */
const grantorOfEach: Rule<Draft> = (world, { tokens, grant_to }, authority) => {
  for (const token of tokens) {
    const verdict = grantorOfToken(world, token, authority);
    if (verdict !== 'allow' && grantorOfToken(world, token, grant_to) !== 'allow') return verdict;
  }
  return 'skip';
};

const register = instruction<Draft>('register this role', {
  allowed: allOf(managerOfRoles, grantorOfEach),
  apply(world, { id, tokens, grant_to }) {
    const roles = world.rows(tables.roles);
    if (roles.has(id)) throw new RejectionError('already_exists', `role ${id} already exists`);
    world.requireAccount(grant_to);
    roles.set(id, id);
    for (const token of tokens) addToken(world, id, token);
    world.emit({ kind: 'Role', value: { kind: 'Created', value: { id, permissions: tokens } } });
    world.grants.grantRole(grant_to, id);
  },
});

export const registerRole: Handler<NewRole> = (world, { id, permissions, grant_to }, authority) => {
  if (permissions.length > MAX_ROLE_PERMISSIONS) throw tooManyPermissions();
  const tokens = permissions.map((permission) => readToken(world, permission));
  register(world, { id, tokens, grant_to }, authority);
};

type Membership = Variant<RightsBox, 'Role'>;

export const grantRole = instruction<Membership>('grant this role', {
  allowed: on(({ object }) => object, holderOfRole),
  apply(world, { object: role, destination: account }) {
    world.grants.requireRole(role);
    world.requireAccount(account);
    world.grants.grantRole(account, role);
  },
});

export const revokeRole = instruction<Membership>('revoke this role', {
  allowed: on(({ object }) => object, anyOf(holderOfRole, managerOfRoles)),
  apply(world, { object: role, destination: account }) {
    world.grants.requireRole(role);
    world.requireAccount(account);
    world.grants.revokeRole(account, role);
  },
});

interface RoleRight {
  readonly role: RoleId;
  readonly token: PermissionToken;
}

export const grantRolePermission = withToken(
  instruction<RoleRight>('grant this permission to this role', {
    allowed: allOf(
      on(({ role }) => role, holderOfRole),
      on(({ token }) => token, grantorOfToken),
    ),
    apply(world, { role, token }) {
      addToken(world, role, token);
      world.emit({ kind: 'Role', value: { kind: 'PermissionAdded', value: { role, token } } });
    },
  }),
);

/** It does not take the role, or a new owner could not end a right that the last one gave out. */
export const revokeRolePermission = withToken(
  instruction<RoleRight>('revoke this permission from this role', {
    allowed: on(({ token }) => token, grantorOfToken),
    apply: (world, { role, token }) => world.grants.removeFromRole(role, token),
  }),
  { isRevoking: true },
);

function withToken(
  handler: Handler<RoleRight>,
  { isRevoking = false } = {},
): Handler<Variant<RightsBox, 'RolePermission'>> {
  return (world, { object, destination: role }, authority) => {
    world.grants.requireRole(role);
    handler(world, { role, token: readToken(world, object, isRevoking) }, authority);
  };
}

function addToken(world: World, role: RoleId, token: PermissionToken): void {
  const count = world.rows(tables.rolePermissions).by('role').count(role);
  if (count >= MAX_ROLE_PERMISSIONS) throw tooManyPermissions();
  world.triggers.checkRoomForToken(token);
  world.grants.addToRole(role, token);
}

function tooManyPermissions(): RejectionError {
  const message = `a role may have at most ${MAX_ROLE_PERMISSIONS} permissions`;
  return new RejectionError('limit_exceeded', message);
}
