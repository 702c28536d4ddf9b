// An index with one of these names holds references: nothing is unregistered while one is left.
import {
  type AccountId,
  type AssetDefinitionId,
  type AssetId,
  type DataspaceId,
  type DomainId,
  type NftId,
  type PermissionToken,
  TOKEN_SUBJECTS,
  type TriggerId,
} from '@iroha-ts/model';
import { accountKey } from './keys.js';

/** The term of an account is its `accountKey`, and that of anything else is its id. */
export type Referent = 'account' | 'domain' | 'definition' | 'nft' | 'role' | 'trigger';

/** What a token is about, by the kind of object. */
export type TokenSubject =
  | { readonly kind: 'domain'; readonly id: DomainId }
  | { readonly kind: 'account' | 'authority'; readonly id: AccountId }
  | { readonly kind: 'asset_definition'; readonly id: AssetDefinitionId }
  | { readonly kind: 'asset'; readonly id: AssetId }
  | { readonly kind: 'nft'; readonly id: NftId }
  | { readonly kind: 'trigger'; readonly id: TriggerId }
  | { readonly kind: 'dataspace'; readonly id: DataspaceId }
  | { readonly kind: null };

export function subjectOf(token: PermissionToken): TokenSubject {
  if (token.kind === 'Declared') return { kind: null };
  const id = 'value' in token ? token.value : undefined;
  return { kind: TOKEN_SUBJECTS[token.kind], id } as TokenSubject;
}

/** The objects of one kind that a token names. */
export function namedBy(token: PermissionToken, referent: Referent): string[] {
  const subject = subjectOf(token);
  switch (subject.kind) {
    case 'account':
    case 'authority':
      return referent === 'account' ? [accountKey(subject.id)] : [];
    case 'asset':
      if (referent === 'account') return [accountKey(subject.id.account)];
      return referent === 'definition' ? [subject.id.definition] : [];
    case 'asset_definition':
      return referent === 'definition' ? [subject.id] : [];
    case 'domain':
    case 'nft':
    case 'trigger':
      return referent === subject.kind ? [subject.id] : [];
    default:
      return [];
  }
}
