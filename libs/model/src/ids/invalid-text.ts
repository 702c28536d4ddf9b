import { CodecError, quote } from '@iroha-ts/codec';

/** `noun` comes with its article, such as "an asset alias". */
export function invalidText(text: string, noun: string, reason: string): CodecError {
  return new CodecError('invalid_text', `${quote(text)} is not ${noun}: ${reason}`);
}
