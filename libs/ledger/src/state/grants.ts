import { type AccountId, type PermissionToken, type RoleId, tokenName } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import {
  accountKey,
  accountPrefix,
  leadingAccount,
  leadingRole,
  membershipKey,
  permissionKey,
  rolePermissionKey,
  rolePrefix,
} from './keys.js';
import type { Referent } from './references.js';
import { tables } from './tables.js';
import type { World } from './world.js';

/** Every check of a token looks in each of an account's roles. */
const MAX_ROLES_PER_ACCOUNT = 64;

/** Who has which tokens and roles. Each change raises its event; callers judge the right to it. */
export class Grants {
  constructor(private readonly world: World) {}

  /** Directly, or through a role. */
  holds(account: AccountId, token: PermissionToken): boolean {
    const { world } = this;
    if (world.rows(tables.permissions).has(permissionKey(account, token))) return true;
    const memberships = world.rows(tables.memberships);
    return memberships
      .by('account')
      .keys(accountKey(account))
      .some((key) =>
        world.rows(tables.rolePermissions).has(rolePermissionKey(memberships.known(key), token)),
      );
  }

  /** Whether it has one of the executor program's tokens, with any payload. */
  holdsDeclared(account: AccountId, name: string): boolean {
    const { world } = this;
    const prefix = `${name}/`;
    const direct = world.rows(tables.permissions).by('declared');
    if (direct.count(accountPrefix(account) + prefix) > 0) return true;
    const memberships = world.rows(tables.memberships);
    const ofRoles = world.rows(tables.rolePermissions).by('declared');
    return memberships
      .by('account')
      .keys(accountKey(account))
      .some((key) => ofRoles.count(rolePrefix(memberships.known(key)) + prefix) > 0);
  }

  countRoles(account: AccountId): number {
    return this.world.rows(tables.memberships).by('account').count(accountKey(account));
  }

  /** Whether any account has a token that is about no object. */
  isHeld(kind: Exclude<PermissionToken, { value: unknown }>['kind']): boolean {
    const { world } = this;
    if (world.rows(tables.permissions).by('global').count(kind) > 0) return true;
    const members = world.rows(tables.memberships).by('role');
    return world
      .keys(tables.rolePermissions, 'global', kind)
      .some((key) => members.count(leadingRole(key)) > 0);
  }

  hasRole(account: AccountId, role: RoleId): boolean {
    return this.world.rows(tables.memberships).has(membershipKey(account, role));
  }

  requireRole(role: RoleId): void {
    if (this.world.rows(tables.roles).has(role)) return;
    throw new RejectionError('not_found', `role ${role} does not exist`);
  }

  grant(account: AccountId, token: PermissionToken): void {
    const [rows, key] = [this.world.rows(tables.permissions), permissionKey(account, token)];
    if (rows.has(key)) {
      const message = `${this.world.address(account)} already has this ${tokenName(token)} permission`;
      throw new RejectionError('already_exists', message);
    }
    rows.set(key, token);
    this.world.emit({ kind: 'Permission', value: { kind: 'Granted', value: { account, token } } });
  }

  revoke(account: AccountId, token: PermissionToken): void {
    const [rows, key] = [this.world.rows(tables.permissions), permissionKey(account, token)];
    if (!rows.has(key)) {
      const through = this.holds(account, token) ? ', except through a role' : '';
      const message = `${this.world.address(account)} does not have this ${tokenName(token)} permission${through}`;
      throw new RejectionError('not_found', message);
    }
    rows.delete(key);
    this.world.emit({ kind: 'Permission', value: { kind: 'Revoked', value: { account, token } } });
  }

  /** It raises no event, since a new role's tokens are in the role's own. */
  addToRole(role: RoleId, token: PermissionToken): void {
    const [rows, key] = [this.world.rows(tables.rolePermissions), rolePermissionKey(role, token)];
    if (rows.has(key)) {
      const message = `role ${role} already has this ${tokenName(token)} permission`;
      throw new RejectionError('already_exists', message);
    }
    rows.set(key, token);
  }

  removeFromRole(role: RoleId, token: PermissionToken): void {
    const [rows, key] = [this.world.rows(tables.rolePermissions), rolePermissionKey(role, token)];
    if (!rows.has(key)) {
      const message = `role ${role} does not have this ${tokenName(token)} permission`;
      throw new RejectionError('not_found', message);
    }
    rows.delete(key);
    this.world.emit({ kind: 'Role', value: { kind: 'PermissionRemoved', value: { role, token } } });
  }

  grantRole(account: AccountId, role: RoleId): void {
    const rows = this.world.rows(tables.memberships);
    if (this.hasRole(account, role)) {
      const message = `${this.world.address(account)} already has the role ${role}`;
      throw new RejectionError('already_exists', message);
    }
    if (this.countRoles(account) >= MAX_ROLES_PER_ACCOUNT) {
      const message = `an account may have at most ${MAX_ROLES_PER_ACCOUNT} roles`;
      throw new RejectionError('limit_exceeded', message);
    }
    rows.set(membershipKey(account, role), role);
    this.world.emit({ kind: 'Role', value: { kind: 'Granted', value: { role, account } } });
  }

  revokeRole(account: AccountId, role: RoleId): void {
    if (!this.hasRole(account, role)) {
      const message = `${this.world.address(account)} does not have the role ${role}`;
      throw new RejectionError('not_found', message);
    }
    this.world.rows(tables.memberships).delete(membershipKey(account, role));
    this.world.emit({ kind: 'Role', value: { kind: 'Revoked', value: { role, account } } });
  }

  /** Revokes the tokens that name an object, from accounts and then from roles. */
  revokeAllOn(
    referent: Exclude<Referent, 'role'>,
    term: string,
    only?: PermissionToken['kind'],
  ): void {
    const { world } = this;
    for (const key of world.keys(tables.permissions, referent, term)) {
      const token = world.rows(tables.permissions).known(key);
      if ((only ?? token.kind) !== token.kind) continue;
      this.revoke(world.accounts.idOf(leadingAccount(key)), token);
    }
    for (const key of world.keys(tables.rolePermissions, referent, term)) {
      const token = world.rows(tables.rolePermissions).known(key);
      if ((only ?? token.kind) === token.kind) this.removeFromRole(leadingRole(key), token);
    }
  }

  /** Takes every role from an account, or a role from every account. */
  endMemberships(referent: 'account' | 'role', term: string): void {
    const { world } = this;
    for (const key of world.keys(tables.memberships, referent, term)) {
      const role = world.rows(tables.memberships).known(key);
      this.revokeRole(world.accounts.idOf(leadingAccount(key)), role);
    }
  }
}
