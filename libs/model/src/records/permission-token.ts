import {
  type AnyType,
  CodecError,
  didYouMean,
  enumeration,
  fromJson,
  type Infer,
  isJsonObject,
  type JsonContext,
  named,
  quote,
  struct,
  toJson,
  type Type,
  unit,
  withPath,
} from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { AssetId } from '../ids/asset-id.js';
import { DataspaceId } from '../ids/dataspace.js';
import { DomainId } from '../ids/domain-id.js';
import { TriggerId } from '../ids/name.js';
import { NftId } from '../ids/nft-id.js';
import { isAscii } from '../ids/unicode.js';
import { JSON_NULL, jsonOf, valueOfJson } from '../values/json.js';
import { Permission } from './permission.js';

/** What a token can be about, by the key that names it in the payload. */
const SUBJECTS = {
  domain: DomainId,
  account: AccountId,
  asset_definition: AssetDefinitionId,
  asset: AssetId,
  nft: NftId,
  authority: AccountId,
  trigger: TriggerId,
  dataspace: DataspaceId,
};
type Subject = keyof typeof SUBJECTS;

/** Each token and its payload key; a global one has none. The order is stored: add at the end. */
export const TOKEN_SUBJECTS = {
  CanManagePeers: null,
  CanRegisterDomain: null,
  CanSetParameters: null,
  CanManageRoles: null,
  CanUpgradeExecutor: null,
  CanRegisterSmartContractCode: null,
  CanUnregisterDomain: 'domain',
  CanModifyDomainMetadata: 'domain',
  CanRegisterAccount: 'domain',
  CanRegisterAssetDefinition: 'domain',
  CanRegisterNft: 'domain',
  CanUnregisterAccount: 'account',
  CanModifyAccountMetadata: 'account',
  CanReplaceAccountController: 'account',
  CanUnregisterAssetDefinition: 'asset_definition',
  CanModifyAssetDefinitionMetadata: 'asset_definition',
  CanMintAssetWithDefinition: 'asset_definition',
  CanBurnAssetWithDefinition: 'asset_definition',
  CanTransferAssetWithDefinition: 'asset_definition',
  CanModifyAssetMetadataWithDefinition: 'asset_definition',
  CanMintAsset: 'asset',
  CanBurnAsset: 'asset',
  CanTransferAsset: 'asset',
  CanModifyAssetMetadata: 'asset',
  CanUnregisterNft: 'nft',
  CanTransferNft: 'nft',
  CanModifyNftMetadata: 'nft',
  CanRegisterTrigger: 'authority',
  CanUnregisterTrigger: 'trigger',
  CanModifyTrigger: 'trigger',
  CanExecuteTrigger: 'trigger',
  CanModifyTriggerMetadata: 'trigger',
  CanResolveEscrowDispute: null,
  CanPublishSpaceDirectoryManifest: 'dataspace',
  CanRegisterRwa: 'domain',
  CanReadLedger: null,
  CanManageSoradns: null,
  CanRegisterSorafsPin: null,
  CanManageSorafs: null,
  CanManageDa: null,
  CanDeploySoracloud: null,
  CanManageSoracloud: null,
} as const satisfies Record<string, Subject | null>;

type Table = typeof TOKEN_SUBJECTS;
export type TokenName = keyof Table;

/** A permission that the ledger understands: its name, and the id of what it is about. */
export type BuiltInToken = {
  [Kind in TokenName]: Table[Kind] extends Subject
    ? { readonly kind: Kind; readonly value: Infer<(typeof SUBJECTS)[Table[Kind]]> }
    : { readonly kind: Kind };
}[TokenName];

/** A `Declared` token is one of the executor program's, with its payload in canonical form. */
export type PermissionToken =
  BuiltInToken | { readonly kind: 'Declared'; readonly value: Permission };

/** Unlike a Permission, one right has one encoding here, the same on every network. */
export const PermissionToken = named(
  'PermissionToken',
  enumeration({
    Declared: Permission,
    ...Object.fromEntries(
      Object.entries(TOKEN_SUBJECTS).map(([name, key]) => [name, key ? SUBJECTS[key] : unit]),
    ),
  }) as AnyType as Type<PermissionToken>,
);

/** The tokens that are about no object. */
export const GLOBAL_TOKENS: readonly PermissionToken[] = Object.entries(TOKEN_SUBJECTS)
  .filter(([, key]) => key === null)
  .map(([kind]) => ({ kind }) as PermissionToken);

const NoPayload = struct({});
const PAYLOADS = new Map(
  Object.entries(SUBJECTS).map(([key, type]) => [
    key,
    struct<Record<string, AnyType>>({ [key]: type }),
  ]),
);

export function tokenName(token: PermissionToken): string {
  return token.kind === 'Declared' ? token.value.name : token.kind;
}

export function isTokenName(name: string): name is TokenName {
  return Object.hasOwn(TOKEN_SUBJECTS, name);
}

/**
 * The meaning of a permission. An unknown name or a wrong payload throws a CodecError. The verdict
 * is the same on every runtime, so execution may depend on it.
 */
export function tokenOfPermission(permission: Permission, context: JsonContext): PermissionToken {
  const kind = permission.name;
  if (!isTokenName(kind)) {
    const hint = didYouMean(kind, Object.keys(TOKEN_SUBJECTS));
    throw new CodecError('invalid_value', `unknown permission ${quote(kind)}${hint}`);
  }
  const key = TOKEN_SUBJECTS[kind];
  try {
    const payload = valueOfJson(permission.payload) ?? {};
    refuseUnicodeDomain(payload);
    const fields = fromJson<Record<string, unknown>>(
      PAYLOADS.get(key ?? '') ?? NoPayload,
      payload,
      context,
    );
    return (key === null ? { kind } : { kind, value: fields[key] }) as PermissionToken;
  } catch (error) {
    throw withPath(error, kind);
  }
}

export function isDeclarableName(name: string): boolean {
  return /^[A-Za-z]\w{0,127}$/.test(name) && !isTokenName(name);
}

/** As `tokenOfPermission`, but a name that is not built in is taken for the executor program's. */
export function anyTokenOf(permission: Permission, context: JsonContext): PermissionToken {
  const { name, payload } = permission;
  if (!isDeclarableName(name)) return tokenOfPermission(permission, context);
  return { kind: 'Declared', value: { name, payload: jsonOf(valueOfJson(payload)) } };
}

/** Turning such a domain into ASCII would use the runtime's own Unicode tables. */
function refuseUnicodeDomain(payload: unknown): void {
  if (!isJsonObject(payload)) return;
  const { domain, nft } = payload;
  const text = typeof nft === 'string' ? nft.slice(nft.indexOf('$') + 1) : '';
  if (!isAscii(text) || (typeof domain === 'string' && !isAscii(domain))) {
    throw new CodecError('invalid_text', 'a permission must give its domain in ASCII (xn--) form');
  }
}

export function permissionOfToken(token: PermissionToken, context: JsonContext): Permission {
  if (token.kind === 'Declared') return token.value;
  if (!('value' in token)) return { name: token.kind, payload: JSON_NULL };
  const key = TOKEN_SUBJECTS[token.kind];
  const subject: AnyType = SUBJECTS[key];
  return { name: token.kind, payload: jsonOf({ [key]: toJson(subject, token.value, context) }) };
}
