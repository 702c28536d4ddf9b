import { encodeUtf8, quote } from '@iroha-ts/codec';
import { Problem } from '../compile-error.js';
import type { Token } from './lexer.js';
import type { Expression } from './tree.js';

const ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  0: '\0',
  '"': '"',
  '\\': '\\',
};
const ESCAPE = /(\\x[0-9A-Fa-f]{2}|\\u\{[0-9A-Fa-f]{1,6}\}|\\[^])/u;

function unescape(escape: string, { at }: Token): string {
  const point = Number.parseInt(escape.slice(escape[1] === 'u' ? 3 : 2), 16);
  const isCharacter = point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
  if (escape[1] === 'x' ? point < 0x80 : isCharacter) return String.fromCodePoint(point);
  const character = ESCAPES[escape.slice(1)];
  if (character !== undefined) return character;
  throw new Problem('syntax', at, `${escape} is not an escape that stands for a character`);
}

export function stringOf(token: Token): string {
  const parts = token.text.split(ESCAPE);
  return parts.map((part, index) => (index % 2 === 0 ? part : unescape(part, token))).join('');
}

/** In bytes, `\xNN` is any one byte. */
export function bytesOf(token: Token): Uint8Array {
  const bytes = token.text.split(ESCAPE).flatMap((part, index) => {
    if (index % 2 === 1 && /^\\x../.test(part)) return [Number.parseInt(part.slice(2), 16)];
    return [...encodeUtf8(index % 2 === 0 ? part : unescape(part, token))];
  });
  return Uint8Array.from(bytes);
}

export function numberOf({ text, at }: Token): Expression {
  const digits = text.replaceAll('_', '');
  if (/^(\d+|0x[0-9A-Fa-f]+|0b[01]+)$/.test(digits)) {
    return { kind: 'integer', value: BigInt(digits), at };
  }
  if (/^\d+\.\d+$/.test(digits)) return { kind: 'decimal', digits, at };
  throw new Problem('syntax', at, `${quote(text)} is not a number`);
}
