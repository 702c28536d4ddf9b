import { compareUtf8, named, string, struct, type Type, withText } from '@iroha-ts/codec';
import type { PublicKey as Key } from '@iroha-ts/crypto';
import { transparent } from './declare.js';
import { checkName, compareKeys, invalidText, Name, parseKey, PublicKey } from './values.js';

export const ChainId = named('ChainId', string);
export const DomainId = transparent('DomainId', 'name', Name);
export const RoleId = transparent('RoleId', 'name', Name);
export const TriggerId = transparent('TriggerId', 'name', Name);
export const CustomParameterId = named('CustomParameterId', Name);
export const PeerId = transparent('PeerId', 'public_key', PublicKey);

export interface AccountId {
  readonly domain: string;
  readonly signatory: Key;
}

/** The id of an asset definition or an NFT. */
export interface NameInDomain {
  readonly domain: string;
  readonly name: string;
}

export interface AssetId {
  readonly account: AccountId;
  readonly definition: NameInDomain;
}

function halves(text: string, mark: string, noun: string, form: string): [string, string] {
  const [left = '', right, extra] = text.trim().split(mark, 3);
  if (right === undefined || extra !== undefined) throw invalidText(text, noun, `expected ${form}`);
  return [left, right];
}

export function parseAccountId(text: string): AccountId {
  const [key, domain] = halves(text, '@', 'an Iroha 2 account id', 'key@domain');
  return { domain: checkName(domain), signatory: parseKey(key) };
}

export function formatAccountId({ domain, signatory }: AccountId): string {
  return `${signatory}@${domain}`;
}

export const AccountId: Type<AccountId> = named(
  'AccountId',
  withText(struct({ domain: DomainId, signatory: PublicKey }), {
    parse: parseAccountId,
    format: formatAccountId,
    schema: { description: 'key@domain' },
  }),
);

function nameInDomain(typeName: string, mark: string, noun: string): Type<NameInDomain> {
  const form = `name${mark}domain`;
  return named(
    typeName,
    withText(struct({ domain: DomainId, name: Name }), {
      parse(text) {
        const [name, domain] = halves(text, mark, noun, form);
        return { domain: checkName(domain), name: checkName(name) };
      },
      format: ({ domain, name }) => name + mark + domain,
      schema: { description: form },
    }),
  );
}

export const AssetDefinitionId = nameInDomain('AssetDefinitionId', '#', 'an asset definition id');
export const NftId = nameInDomain('NftId', '$', 'an NFT id');

const ASSET_FORMS = 'name#domain#key@domain, or name##key@domain';

function parseAssetId(text: string): AssetId {
  const [name = '', domain = '', holder, extra] = text.trim().split('#', 4);
  if (holder === undefined || extra !== undefined) {
    throw invalidText(text, 'an Iroha 2 asset id', `expected ${ASSET_FORMS}`);
  }
  const account = parseAccountId(holder);
  const definition = { domain: checkName(domain || account.domain), name: checkName(name) };
  return { account, definition };
}

function formatAssetId({ account, definition: { domain, name } }: AssetId): string {
  return `${name}#${domain === account.domain ? '' : domain}#${formatAccountId(account)}`;
}

export const AssetId: Type<AssetId> = named(
  'AssetId',
  withText(struct({ account: AccountId, definition: AssetDefinitionId }), {
    parse: parseAssetId,
    format: formatAssetId,
    schema: { description: ASSET_FORMS },
  }),
);

// Iroha 2 orders ids by their fields, in the order of the wire.

export function compareAccountIds(left: AccountId, right: AccountId): number {
  return compareUtf8(left.domain, right.domain) || compareKeys(left.signatory, right.signatory);
}

// One key is one account, whichever domain is written after it.

export function sameAccount(left: AccountId, right: AccountId): boolean {
  return left.signatory === right.signatory;
}

export function sameNameInDomain(left: NameInDomain, right: NameInDomain): boolean {
  return left.domain === right.domain && left.name === right.name;
}

export function sameAsset(left: AssetId, right: AssetId): boolean {
  return (
    sameAccount(left.account, right.account) && sameNameInDomain(left.definition, right.definition)
  );
}
