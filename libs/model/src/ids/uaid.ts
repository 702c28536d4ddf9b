import { checked, named, withText, wrapper } from '@iroha-ts/codec';
import { type Hash, parseHash } from '@iroha-ts/crypto';
import { HashType } from './crypto-types.js';
import { invalidText } from './invalid-text.js';
import { trimSpaces } from './unicode.js';

function checkUaid(hash: Hash): Hash {
  if (!/[13579bdf]$/.test(hash)) throw invalidText(hash, 'a UAID', 'its lowest bit must be set');
  return hash;
}

/** Reads 64 hex digits, with or without `uaid:` in front. */
export function parseUaid(text: string): Hash {
  return checkUaid(parseHash(trimSpaces(text).replace(/^uaid:/i, '')));
}

/** A universal account id. */
export const Uaid = named(
  'Uaid',
  withText(wrapper(checked(HashType, checkUaid)), {
    parse: parseUaid,
    format: (hash) => `uaid:${hash}`,
    schema: { pattern: '^uaid:[0-9a-f]{64}$' },
  }),
);
