import { boundedString, checked, named, utf8Length, withText, wrapper } from '@iroha-ts/codec';
import { invalidText } from './invalid-text.js';
import { composed, hasControl, hasSpace, isAssigned, trimSpaces } from './unicode.js';

/** Not empty, in NFC, with no white space, control character, `@`, `#` or `$`. */
export type Name = string & { readonly __brand: 'Name' };

export const MAX_NAME_BYTES = 255;

/** Printable ASCII but for `#`, `$` and `@`. */
const PLAIN_NAME = /^[!"%-?A-~]{1,255}$/;

/** Reads a name as people type it: spaces around it go, and accents are composed. */
export function parseName(text: string): Name {
  if (PLAIN_NAME.test(text)) return text as Name;
  const trimmed = trimSpaces(text);
  // Composing shrinks text at most threefold, so anything longer cannot come to fit.
  checkCharacters(trimmed, MAX_NAME_BYTES * 4);
  return checkName(composed(trimmed));
}

/** Accepts only the one form that a name has on the wire. */
export function checkName(text: string): Name {
  if (PLAIN_NAME.test(text)) return text as Name;
  checkCharacters(text, MAX_NAME_BYTES);
  if (composed(text) !== text) throw invalidText(text, 'a name', 'it is not in Unicode form NFC');
  return text as Name;
}

function checkCharacters(text: string, maxBytes: number): void {
  const reason = characterProblem(text, maxBytes);
  if (reason !== undefined) throw invalidText(text, 'a name', reason);
}

function characterProblem(text: string, maxBytes: number): string | undefined {
  if (text === '') return 'it is empty';
  if (utf8Length(text) > maxBytes) return `it is longer than ${MAX_NAME_BYTES} bytes`;
  if (hasSpace(text)) return 'it has white space';
  if (hasControl(text)) return 'it has a control character';
  if (/[@#$]/.test(text)) return '"@", "#" and "$" are reserved';
  for (const character of text) {
    const point = character.codePointAt(0) ?? 0;
    if (!isAssigned(point)) {
      const number = point.toString(16).toUpperCase().padStart(4, '0');
      return `U+${number} is not a character of Unicode 14.0`;
    }
  }
  return undefined;
}

export const Name = named(
  'Name',
  withText(checked(boundedString(MAX_NAME_BYTES), checkName), {
    parse: parseName,
    format: (name) => name,
    schema: { minLength: 1, maxLength: MAX_NAME_BYTES, description: 'No white space, @, # or $.' },
  }),
);

export const RoleId = wrapper(Name);
export type RoleId = Name;

export const TriggerId = wrapper(Name);
export type TriggerId = Name;
