import { parsePrivateKey, parsePublicKey } from '@iroha-ts/crypto';
import { z } from 'zod';
import { parseAddress } from './address.js';

/** Non-empty text, without the spaces around it. */
export const textField = z.string().trim().min(1, 'must not be empty');

/** Text that `parse` turns into a value. The message of what it throws is shown to the operator. */
export function parsedField<T>(parse: (text: string) => T): z.ZodType<T, string> {
  return textField.transform((text, context) => {
    try {
      return parse(text);
    } catch (error) {
      context.addIssue({ code: 'custom', message: (error as Error).message });
      return z.NEVER;
    }
  });
}

/**
 * A credential. It can also be given as `<key>_file`. When `parse` throws, only `expected` is
 * shown, so that no part of the value reaches a log.
 */
export function secretField<T>(expected: string, parse: (text: string) => T): z.ZodType<T, string> {
  return parsedField((text) => {
    try {
      return parse(text);
    } catch {
      throw new Error(`expected ${expected}`);
    }
  }).meta({ role: 'secret' });
}

/** One of some words, in any case. */
export function choiceField<const T extends string>(choices: readonly T[]): z.ZodType<T, string> {
  return parsedField((text) => {
    const choice = choices.find((candidate) => candidate === text.toLowerCase());
    if (choice === undefined) throw new Error(`expected one of ${choices.join(', ')}`);
    return choice;
  });
}

/** A whole number within bounds. */
export function integerField(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodInt {
  const message =
    max === Number.MAX_SAFE_INTEGER
      ? `expected a whole number of at least ${min}`
      : `expected a whole number from ${min} to ${max}`;
  return z.int(message).min(min, message).max(max, message);
}

/** An absolute path. A relative one starts at the file, or at the working directory for a variable. */
export const pathField = textField.meta({ role: 'path' });

export const addressField = parsedField(parseAddress);

/** The message is fixed because a private key is easily pasted here by mistake. */
export const publicKeyField = parsedField((text) => {
  try {
    return parsePublicKey(text);
  } catch {
    throw new Error('expected a public key as multihash hex, such as ea0130... or ed0120...');
  }
});

export const privateKeyField = secretField(
  'a private key as multihash hex, such as 892620... or 802620...',
  parsePrivateKey,
);
