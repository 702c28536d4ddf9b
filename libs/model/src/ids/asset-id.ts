import { enumeration, type Infer, MAX_U64, named, struct, unit, withText } from '@iroha-ts/codec';
import { AccountId, formatAccountId, parseAccountId } from './account-id.js';
import {
  AssetDefinitionId,
  formatAssetDefinitionId,
  parseAssetDefinitionId,
} from './asset-definition-id.js';
import { DataspaceId } from './dataspace.js';
import { invalidText } from './invalid-text.js';
import { trimSpaces } from './unicode.js';

export const AssetScope = named(
  'AssetScope',
  enumeration({ Global: unit, Dataspace: DataspaceId }),
);
export type AssetScope = Infer<typeof AssetScope>;

export const GLOBAL_SCOPE: AssetScope = Object.freeze({ kind: 'Global' });

const Fields = struct({ account: AccountId, definition: AssetDefinitionId, scope: AssetScope });

/** One account's balance of one definition. */
export type AssetId = Infer<typeof Fields>;

export function assetIdOf(
  definition: AssetDefinitionId,
  account: AccountId,
  scope: AssetScope = GLOBAL_SCOPE,
): AssetId {
  return { account, definition, scope };
}

/** `global`, or `dataspace:<id>`. */
export function formatAssetScope(scope: AssetScope): string {
  return scope.kind === 'Global' ? 'global' : `dataspace:${scope.value}`;
}

export function parseAssetScope(text: string): AssetScope {
  const trimmed = trimSpaces(text);
  if (/^global$/i.test(trimmed)) return GLOBAL_SCOPE;
  const digits = /^dataspace:(\d{1,20})$/i.exec(trimmed)?.[1];
  if (digits === undefined || BigInt(digits) > MAX_U64) {
    throw invalidText(text, 'a balance scope', 'expected global or dataspace:<64-bit id>');
  }
  return { kind: 'Dataspace', value: BigInt(digits) };
}

export function formatAssetId(
  { account, definition, scope }: AssetId,
  discriminant: number,
): string {
  const text = `${formatAssetDefinitionId(definition)}#${formatAccountId(account, discriminant)}`;
  return scope.kind === 'Global' ? text : `${text}#${formatAssetScope(scope)}`;
}

export function parseAssetId(text: string, discriminant: number): AssetId {
  const [definition = '', account, scope, extra] = text.split('#', 4);
  if (account === undefined || extra !== undefined) {
    const reason = 'expected <asset address>#<account address>, and optionally #dataspace:<id>';
    throw invalidText(text, 'an asset id', reason);
  }
  return assetIdOf(
    parseAssetDefinitionId(definition),
    parseAccountId(account, discriminant),
    scope === undefined ? GLOBAL_SCOPE : parseAssetScope(scope),
  );
}

export const AssetId = named(
  'AssetId',
  withText(Fields, {
    parse: (text, { chainDiscriminant }) => parseAssetId(text, chainDiscriminant),
    format: (id, { chainDiscriminant }) => formatAssetId(id, chainDiscriminant),
    schema: { description: '<asset address>#<account address>[#dataspace:<id>]' },
  }),
);
