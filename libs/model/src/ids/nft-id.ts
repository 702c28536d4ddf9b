import { mapped, named, struct, withText } from '@iroha-ts/codec';
import { DomainId, parseDomainId } from './domain-id.js';
import { invalidText } from './invalid-text.js';
import { Name, parseName } from './name.js';

/** `name$domain.dataspace`. */
export type NftId = string & { readonly __brand: 'NftId' };

export function parseNftId(text: string): NftId {
  const [name = '', domain, extra] = text.split('$', 3);
  if (domain === undefined || extra !== undefined) {
    throw invalidText(text, 'an NFT id', 'expected name$domain.dataspace');
  }
  return `${parseName(name)}$${parseDomainId(domain)}` as NftId;
}

export function nftIdParts(id: NftId): { domain: DomainId; name: Name } {
  const mark = id.indexOf('$');
  return { domain: id.slice(mark + 1) as DomainId, name: id.slice(0, mark) as Name };
}

export const NftId = named(
  'NftId',
  withText(
    mapped(struct({ domain: DomainId, name: Name }), {
      decode: ({ domain, name }) => `${name}$${domain}` as NftId,
      encode: nftIdParts,
    }),
    { parse: parseNftId, format: (id) => id, schema: { description: 'name$domain.dataspace' } },
  ),
);
