// Keys with several parts. The account comes first, so one prefix scan lists what it has.
import type { PublicKey } from '@iroha-ts/crypto';
import {
  type AccountId,
  type AssetDefinitionId,
  type AssetId,
  formatAssetScope,
  parseAssetScope,
  type PermissionToken,
} from '@iroha-ts/model';
import { StateError } from '../errors.js';
import type { Staker } from '../staking/records.js';

export function balancePrefix(account: AccountId, definition?: AssetDefinitionId): string {
  return definition === undefined ? `${account}/` : `${account}/${definition}/`;
}

export function balanceKey({ account, definition, scope }: AssetId): string {
  return `${account}/${definition}/${formatAssetScope(scope)}`;
}

export function parseBalanceKey(key: string): AssetId {
  const [account, definition, scope, extra] = key.split('/');
  if (scope === undefined || extra !== undefined) {
    throw new StateError(`${key} is not the key of a balance`);
  }
  return {
    account: account as AccountId,
    definition: definition as AssetDefinitionId,
    scope: parseAssetScope(scope),
  };
}

/** `table` and `key` are those of the object that the metadata belongs to. */
export function metadataKey(table: { readonly id: number }, key: string): string {
  return `${table.id}/${key}`;
}

export function holdingPrefix(account: AccountId): string {
  return `${account}/`;
}

export function holdingKey({ account, peer }: Staker): string {
  return `${account}/${peer}`;
}

export function parseHoldingKey(key: string): Staker {
  const [account, peer, extra] = key.split('/');
  if (peer === undefined || extra !== undefined) {
    throw new StateError(`${key} is not the key of a holding`);
  }
  return { account: account as AccountId, peer: peer as PublicKey };
}

export function permissionPrefix(account: AccountId): string {
  return `${account}/`;
}

export function permissionKey(account: AccountId, token: PermissionToken): string {
  return `${account}/${token.kind}/${subjectKey(token)}`;
}

function subjectKey(token: PermissionToken): string {
  if (!('value' in token)) return '';
  return typeof token.value === 'string' ? token.value : balanceKey(token.value);
}
