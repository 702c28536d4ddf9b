import {
  type AccountId,
  type PermissionToken,
  type RightsBox,
  tokenOfPermission,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { grantorOfToken, subjectOf } from '../permissions/grantors.js';
import { on } from '../permissions/rule.js';
import { permissionKey } from '../state/keys.js';
import type { World } from '../state/world.js';
import { rejectingAs, requireAsset } from './checks.js';
import { type Handler, instruction, unsupported, type Variant } from './instruction.js';

interface Right {
  readonly account: AccountId;
  readonly token: PermissionToken;
}

export const grantPermission = withToken(
  instruction<Right>('grant this permission', {
    allowed: on(({ token }) => token, grantorOfToken),
    apply(world, { account, token }) {
      if (world.holds(account, token)) {
        const message = `${world.address(account)} already has this ${token.kind} permission`;
        throw new RejectionError('already_exists', message);
      }
      world.permissions.set(permissionKey(account, token), token);
      world.emit({ kind: 'Permission', value: { kind: 'Granted', value: { account, token } } });
    },
  }),
);

export const revokePermission = withToken(
  instruction<Right>('revoke this permission', {
    allowed: on(({ token }) => token, grantorOfToken),
    apply(world, { account, token }) {
      if (!world.holds(account, token)) {
        const message = `${world.address(account)} does not have this ${token.kind} permission`;
        throw new RejectionError('not_found', message);
      }
      world.permissions.delete(permissionKey(account, token));
      world.emit({ kind: 'Permission', value: { kind: 'Revoked', value: { account, token } } });
    },
  }),
);

/** Reads the payload's JSON into a token, so that every spelling of one right is the same entry. */
function withToken(handler: Handler<Right>): Handler<Variant<RightsBox, 'Permission'>> {
  return (world, { object, destination: account }, authority) => {
    const context = { chainDiscriminant: world.constants.chain_discriminant };
    const token = rejectingAs('invalid_permission', () => tokenOfPermission(object, context));
    requireSubject(world, token);
    world.requireAccount(account);
    handler(world, { account, token }, authority);
  };
}

/** A token for an object that does not exist yet would bind whoever registers it later. */
function requireSubject(world: World, token: PermissionToken): void {
  const subject = subjectOf(token);
  if (subject.kind === 'nft' || subject.kind === 'trigger') {
    throw unsupported(`the permission ${token.kind}`);
  }
  switch (subject.kind) {
    case 'domain':
      world.requireDomain(subject.id);
      break;
    case 'account':
    case 'authority':
      world.requireAccount(subject.id);
      break;
    case 'asset_definition':
      world.definitions.require(subject.id);
      break;
    case 'asset':
      requireAsset(world, subject.id);
      break;
    default:
  }
}
