// What a piece of text could be the id of.
import { CodedError } from '@iroha-ts/codec';
import { type Hash, parseHash, parsePublicKey } from '@iroha-ts/crypto';
import { parseUaid } from '@iroha-ts/model';

/** Full-width ASCII comes from the keyboards that kana are typed on. */
export function toNarrowAscii(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
}

function ifValid<T>(parse: (text: string) => T, text: string): T | undefined {
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof CodedError) return undefined;
    throw error;
  }
}

export interface Readings {
  readonly height: number | undefined;
  readonly hash: Hash | undefined;
  readonly uaid: Hash | undefined;
  readonly key: string | undefined;
}

/** `text` has no white space. A height may be written as a page shows it: `#1,204`. */
export function readingsOf(text: string): Readings {
  const digits = /^#?(\d{1,15}|\d{1,3}(,\d{3}){1,4})$/.exec(text)?.[1];
  return {
    height: digits === undefined ? undefined : Number(digits.replaceAll(',', '')),
    hash: ifValid(parseHash, text.replace(/^0x/i, '')),
    uaid: ifValid(parseUaid, text),
    key: ifValid(parsePublicKey, text),
  };
}
