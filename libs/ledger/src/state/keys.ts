// Keys with several parts. The account comes first, so one prefix scan lists what it has.
// A part that may contain "/", such as a name, comes last or is ended by "#", which it cannot.
import { encodeUtf8 } from '@iroha-ts/codec';
import { portableCrypto, type PublicKey } from '@iroha-ts/crypto';
import {
  type AccountId,
  type AssetDefinitionId,
  type AssetId,
  type AssetScope,
  type BuiltInToken,
  type DataspaceId,
  formatAssetScope,
  JSON_NULL,
  type Name,
  type ObjectId,
  parseAssetScope,
  type Permission,
  type PermissionToken,
  type RoleId,
  TOKEN_SUBJECTS,
} from '@iroha-ts/model';
import { StateError } from '../errors.js';
import type { Staker } from '../staking/records.js';

const MAX_LITERAL_ID_LENGTH = 256;
/** No account id starts with it. */
const HASHED = 'h';
const MAX_REMEMBERED_KEYS = 256;
const hashedKeys = new Map<AccountId, string>();

/** An account in a key: its id, or a hash of one that is too long, as a multisig id can be. */
export function accountKey(id: AccountId): string {
  if (id.length <= MAX_LITERAL_ID_LENGTH) return id;
  let key = hashedKeys.get(id);
  if (key === undefined) {
    if (hashedKeys.size >= MAX_REMEMBERED_KEYS) hashedKeys.clear();
    key = HASHED + portableCrypto.hashFunction('blake2b-256').hash(encodeUtf8(id));
    hashedKeys.set(id, key);
  }
  return key;
}

/** Undefined for a hashed key, whose id is in that account's entry. */
export function literalAccountId(key: string): AccountId | undefined {
  return key.startsWith(HASHED) ? undefined : (key as AccountId);
}

/** Of an account's balances, permissions, roles, holdings and proposals. */
export function accountPrefix(account: AccountId): string {
  return `${accountKey(account)}/`;
}

/** The `accountKey` that such a key starts with. */
export function leadingAccount(key: string): string {
  return key.slice(0, key.indexOf('/'));
}

export function balancePrefix(account: AccountId, definition?: AssetDefinitionId): string {
  return accountPrefix(account) + (definition === undefined ? '' : `${definition}/`);
}

export function balanceKey({ account, definition, scope }: AssetId): string {
  return `${accountKey(account)}/${definition}/${formatAssetScope(scope)}`;
}

export interface BalanceKeyParts {
  readonly accountKey: string;
  readonly definition: AssetDefinitionId;
  readonly scope: AssetScope;
}

export function parseBalanceKey(key: string): BalanceKeyParts {
  const [accountKey = '', definition, scope, extra] = key.split('/');
  if (scope === undefined || extra !== undefined) {
    throw new StateError(`${key} is not the key of a balance`);
  }
  return { accountKey, definition: definition as AssetDefinitionId, scope: parseAssetScope(scope) };
}

export function objectKey({ kind, value }: ObjectId): string {
  if (kind === 'Account') return `${kind}/${accountKey(value)}`;
  return `${kind}/${kind === 'Asset' ? balanceKey(value) : value}`;
}

function metadataPrefix(object: ObjectId): string {
  return `${objectKey(object)}#`;
}

export function metadataKey(object: ObjectId, name: Name): string {
  return metadataPrefix(object) + name;
}

export function parseMetadataKey(key: string): { objectKey: string; name: Name } {
  const mark = key.indexOf('#');
  return { objectKey: key.slice(0, mark), name: key.slice(mark + 1) as Name };
}

export function holdingKey({ account, peer }: Staker): string {
  return accountPrefix(account) + peer;
}

export function parseHoldingKey(key: string): { accountKey: string; peer: PublicKey } {
  const [accountKey = '', peer, extra] = key.split('/');
  if (peer === undefined || extra !== undefined) {
    throw new StateError(`${key} is not the key of a holding`);
  }
  return { accountKey, peer: peer as PublicKey };
}

export function permissionKey(account: AccountId, token: PermissionToken): string {
  return accountPrefix(account) + tokenKey(token);
}

export function membershipKey(account: AccountId, role: RoleId): string {
  return accountPrefix(account) + role;
}

export function rolePrefix(role: RoleId): string {
  return `${role}#`;
}

export function rolePermissionKey(role: RoleId, token: PermissionToken): string {
  return rolePrefix(role) + tokenKey(token);
}

export function leadingRole(key: string): RoleId {
  return key.slice(0, key.indexOf('#')) as RoleId;
}

function tokenKey(token: PermissionToken): string {
  if (!('value' in token)) return `${token.kind}/`;
  if (token.kind === 'Declared') return `${token.value.name}/${declaredSuffix(token.value)}`;
  const { kind, value } = token;
  if (typeof value === 'object') return `${kind}/${balanceKey(value)}`;
  return `${kind}/${isAboutAccount(token) ? accountKey(value as AccountId) : value}`;
}

/** What follows a declared token's name and a "/" in its key. */
export function declaredSuffix({ payload }: Permission): string {
  return payload === JSON_NULL ? '' : payload;
}

function isAboutAccount({ kind }: BuiltInToken): boolean {
  return TOKEN_SUBJECTS[kind] === 'account' || TOKEN_SUBJECTS[kind] === 'authority';
}

export function manifestKey(uaid: string, dataspace: DataspaceId): string {
  return `${uaid}/${dataspace}`;
}
