import {
  type AccountId,
  anyTokenOf,
  type Permission,
  type PermissionToken,
  type RightsBox,
  tokenOfPermission,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { grantorOfToken } from '../permissions/grantors.js';
import { on } from '../permissions/rule.js';
import { addressesWeight } from '../state/meter.js';
import { subjectOf } from '../state/references.js';
import type { World } from '../state/world.js';
import { rejectingAs, requireAsset, requireNft } from './checks.js';
import { type Handler, instruction, type Variant } from './instruction.js';

const MAX_DECLARED_PAYLOAD_LENGTH = 256;

interface Right {
  readonly account: AccountId;
  readonly token: PermissionToken;
}

export const grantPermission = withToken(
  instruction<Right>('grant this permission', {
    allowed: on(({ token }) => token, grantorOfToken),
    apply(world, { account, token }) {
      world.triggers.checkRoomForToken(token);
      world.grants.grant(account, token);
    },
  }),
);

export const revokePermission = withToken(
  instruction<Right>('revoke this permission', {
    allowed: on(({ token }) => token, grantorOfToken),
    apply: (world, { account, token }) => world.grants.revoke(account, token),
  }),
  { isRevoking: true },
);

function withToken(
  handler: Handler<Right>,
  { isRevoking = false } = {},
): Handler<Variant<RightsBox, 'Permission'>> {
  return (world, { object, destination: account }, authority) => {
    const token = readToken(world, object, isRevoking);
    world.requireAccount(account);
    handler(world, { account, token }, authority);
  };
}

/**
 * Reads the payload's JSON into a token, so that every spelling of one right is the same entry.
 * A token that an earlier executor declared can still be revoked.
 */
export function readToken(
  world: World,
  permission: Permission,
  isRevoking = false,
): PermissionToken {
  const isDeclared = world.executor?.permissions.includes(permission.name) ?? false;
  if (isDeclared && permission.payload.length > MAX_DECLARED_PAYLOAD_LENGTH) {
    const message = `the payload of ${permission.name} may have ${MAX_DECLARED_PAYLOAD_LENGTH} characters`;
    throw new RejectionError('invalid_permission', message);
  }
  world.spendIfStored(addressesWeight(permission.payload));
  const read = isDeclared || isRevoking ? anyTokenOf : tokenOfPermission;
  const token = rejectingAs('invalid_permission', () => read(permission, world.json));
  requireSubject(world, token);
  return token;
}

/** A token for an object that does not exist yet would bind whoever registers it later. */
function requireSubject(world: World, token: PermissionToken): unknown {
  const subject = subjectOf(token);
  switch (subject.kind) {
    case 'domain':
      return world.requireDomain(subject.id);
    case 'account':
    case 'authority':
      return world.requireAccount(subject.id);
    case 'asset_definition':
      return world.definitions.require(subject.id);
    case 'asset':
      return requireAsset(world, subject.id);
    case 'nft':
      return requireNft(world, subject.id);
    case 'trigger':
      return world.triggers.require(subject.id);
    case 'dataspace':
      return world.requireDataspace(subject.id);
    case null:
      return undefined;
  }
}
