import { quote } from '@iroha-ts/codec';
import { type Position, Problem, unsupported } from '../compile-error.js';

export interface Token {
  readonly kind: 'word' | 'number' | 'string' | 'bytes' | 'symbol' | 'end';
  /** For a string or bytes, what stands between the quotes, with its escapes still in it. */
  readonly text: string;
  readonly at: Position;
}

const MAX_NAME_LENGTH = 64;
const MAX_NUMBER_LENGTH = 256;

const JAPANESE = new Map([
  ['誓約', 'seiyaku'],
  ['言挙げ', 'kotoage'],
  ['始まり', 'hajimari'],
  ['改善', 'kaizen'],
]);

/** These could make source look other than it compiles. */
const MISLEADING = /[\v\f\u0085\u2028-\u202e\u2066-\u2069]/;

const RULES: readonly (readonly [Token['kind'] | 'blank', RegExp])[] = [
  ['blank', /\s+|\/\/[^\n]*|\/\*[^]*?\*\//y],
  ['string', /"(?:[^"\\\n]|\\.)*"/y],
  ['bytes', /b"(?:[^"\\\n]|\\.)*"/y],
  ['number', /\d\w*(?:\.\d\w*)?/y],
  ['word', /(?!b?r#*"|r?b")[A-Za-z_]\w*|誓約|言挙げ|始まり|改善/y],
  ['symbol', /->|::|\.\.|\+\+|--|&&|\|\||<<|[-+*/%=!<>]=|(?!\/\*)[-+*/%=!<>?:;,.(){}[\]#&|^~]/y],
];

function advance({ line, column }: Position, text: string): Position {
  const lines = text.split('\n');
  const width = Array.from(lines.at(-1) ?? '').length;
  if (lines.length === 1) return { line, column: column + width };
  return { line: line + lines.length - 1, column: 1 + width };
}

function stray(rest: string, at: Position): Problem {
  if (/^b?"/.test(rest)) return new Problem('syntax', at, 'this string is not closed on its line');
  if (rest.startsWith('/*')) return new Problem('syntax', at, 'this comment is not closed');
  if (/^[br]/.test(rest)) return unsupported(at, 'raw strings are');
  const [character = ''] = rest;
  return new Problem('syntax', at, `unexpected character ${quote(character)}`);
}

function tokenOf(kind: Token['kind'], text: string, at: Position): Token {
  if (kind === 'string' || kind === 'bytes') {
    return { kind, text: text.slice(text.indexOf('"') + 1, -1), at };
  }
  const limit = kind === 'word' ? MAX_NAME_LENGTH : MAX_NUMBER_LENGTH;
  if (text.length > limit) {
    const noun = kind === 'word' ? 'a name' : 'a number';
    throw new Problem('limit_exceeded', at, `${noun} may have at most ${limit} characters`);
  }
  return { kind, text: JAPANESE.get(text) ?? text, at };
}

/** The last token is always `end`. */
export function tokenize(source: string): Token[] {
  let at: Position = { line: 1, column: 1 };
  const misleading = source.search(MISLEADING);
  if (misleading >= 0) {
    const code = source.charCodeAt(misleading).toString(16).padStart(4, '0');
    const reason = `U+${code.toUpperCase()} changes how text is shown; in a string, write \\u{${code}}`;
    throw new Problem('syntax', advance(at, source.slice(0, misleading)), reason);
  }
  const tokens: Token[] = [];
  for (let index = 0; index < source.length;) {
    const rule = RULES.find(([, pattern]) => {
      pattern.lastIndex = index;
      return pattern.test(source);
    });
    if (!rule) throw stray(source.slice(index), at);
    const [kind, pattern] = rule;
    const text = source.slice(index, pattern.lastIndex);
    if (kind !== 'blank') tokens.push(tokenOf(kind, text, at));
    at = advance(at, text);
    index += text.length;
  }
  return [...tokens, { kind: 'end', text: '', at }];
}
