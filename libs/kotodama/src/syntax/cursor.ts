import { quote } from '@iroha-ts/codec';
import { type Position, Problem } from '../compile-error.js';
import type { Token } from './lexer.js';
import type { Named } from './tree.js';

/** Of blocks, brackets and chained operators together. It bounds the compiler's own recursion. */
export const MAX_NESTING = 128;

const KEYWORDS = new Set(
  (
    'seiyaku kotoage hajimari kaizen fn struct state const let if else while for in ' +
    'return break continue true false'
  ).split(' '),
);

/** A place in a list of tokens. */
export class Cursor {
  private readonly tokens: readonly Token[];
  private index = 0;
  private depth = 0;

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
  }

  get at(): Position {
    return this.peek().at;
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)] as Token;
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  /** Whether a word or symbol comes next. */
  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'word' || token.kind === 'symbol');
  }

  accept(text: string): boolean {
    const isThere = this.sees(text);
    if (isThere) this.index++;
    return isThere;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(quote(text));
  }

  name(what: string): Named {
    const { kind, text, at } = this.peek();
    if (kind !== 'word' || KEYWORDS.has(text)) throw this.unexpected(what);
    this.index++;
    return { name: text, at };
  }

  /** Items with commas between them, and perhaps after them, up to the closing symbol. */
  list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(close)) {
      items.push(item());
      if (!this.sees(close) && !this.accept(',')) throw this.unexpected(`"," or "${close}"`);
    }
    return items;
  }

  /** Goes one level deeper, until the `nested` around it returns. */
  deepen(): void {
    if (++this.depth <= MAX_NESTING) return;
    throw new Problem('limit_exceeded', this.at, `this is nested more than ${MAX_NESTING} deep`);
  }

  nested<T>(parse: () => T): T {
    const { depth } = this;
    const result = parse();
    this.depth = depth;
    return result;
  }

  unexpected(expected: string): Problem {
    const { kind, text, at } = this.peek();
    const isQuoted = kind === 'string' || kind === 'bytes';
    const found = kind === 'end' ? 'the end of the file' : isQuoted ? 'a string' : quote(text);
    return new Problem('syntax', at, `expected ${expected}, found ${found}`);
  }
}
