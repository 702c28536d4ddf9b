import {
  type AccountId,
  type AssetDefinitionId,
  type AssetId,
  type DomainId,
  type PermissionToken,
  TOKEN_SUBJECTS,
} from '@iroha-ts/model';
import {
  holderOfAsset,
  holderOfToken,
  issuerOfAsset,
  ownerOfDefinition,
  ownerOfDomain,
  theAccountItself,
} from './rights.js';
import type { Rule } from './rule.js';

/** What a token is about, by the kind of object. */
export type TokenSubject =
  | { readonly kind: 'domain'; readonly id: DomainId }
  | { readonly kind: 'account' | 'authority'; readonly id: AccountId }
  | { readonly kind: 'asset_definition'; readonly id: AssetDefinitionId }
  | { readonly kind: 'asset'; readonly id: AssetId }
  | { readonly kind: 'nft' | 'trigger' | null };

export function subjectOf(token: PermissionToken): TokenSubject {
  const id = 'value' in token ? token.value : undefined;
  return { kind: TOKEN_SUBJECTS[token.kind], id } as TokenSubject;
}

/** Who may grant and revoke a token: whoever has the right that it passes on, without a token. */
export const grantorOfToken: Rule<PermissionToken> = (world, token, authority) => {
  // Holding an asset gives no right to mint it.
  if (token.kind === 'CanMintAsset') return issuerOfAsset(world, token.value, authority);
  if (token.kind === 'CanRegisterDomain' || token.kind === 'CanSetParameters') {
    return holderOfToken(world, token, authority);
  }
  const subject = subjectOf(token);
  switch (subject.kind) {
    case 'domain':
      return ownerOfDomain(world, subject.id, authority);
    case 'account':
    case 'authority':
      return theAccountItself(world, subject.id, authority);
    case 'asset_definition':
      return ownerOfDefinition(world, subject.id, authority);
    case 'asset':
      return holderOfAsset(world, subject.id, authority);
    default:
      return { deny: () => `is not genesis, which alone decides who has ${token.kind}` };
  }
};
