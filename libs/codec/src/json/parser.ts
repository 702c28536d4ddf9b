import { CodecError, type CodecErrorCode, quote } from '../errors.js';
import { numberHintAt } from '../number-hint.js';
import { decodeText } from '../text-file.js';
import { JsonNumber, type JsonValue, MAX_JSON_DEPTH, setMember } from './value.js';

const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
const HEX_ESCAPE = /^[0-9a-fA-F]{4}$/;
const ESCAPES = new Map(
  Object.entries({ '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }),
);
const LITERALS = [true, false, null];
const PASTED_SPACES = new Set('\u00a0\u3000\ufeff');

/** Longer integers stay as text, because the cost of making a bigint grows faster than its length. */
const MAX_BIGINT_DIGITS = 200;

/**
 * Parses strict RFC 8259 text into a tree that loses no digit of any number. A repeated key, a
 * lone surrogate and nesting past `maxDepth` are errors, each with its line and column.
 */
export function parseJsonValue(text: string, maxDepth: number = MAX_JSON_DEPTH): JsonValue {
  return new Parser(text, maxDepth, false).document();
}

/**
 * The reader of every JSON file that people write: bytes in any encoding that `decodeText` takes,
 * with comments of both kinds and trailing commas. What is signed or hashed is never read this way.
 */
export function parseJsonFile(content: Uint8Array | string): JsonValue {
  const text = typeof content === 'string' ? content : decodeText(content);
  return new Parser(text, MAX_JSON_DEPTH, true).document();
}

class Parser {
  private readonly text: string;
  private readonly maxDepth: number;
  private readonly isRelaxed: boolean;
  private position = 0;

  constructor(text: string, maxDepth: number, isRelaxed: boolean) {
    this.text = text;
    this.maxDepth = maxDepth;
    this.isRelaxed = isRelaxed;
  }

  document(): JsonValue {
    const value = this.value(0);
    if (this.peek() !== '') throw this.unexpected('the end of the text');
    return value;
  }

  private value(depth: number): JsonValue {
    const next = this.peek();
    if (next === '"') return this.string();
    if (next === '{' || next === '[') {
      if (depth >= this.maxDepth) {
        throw this.failure(`nested more than ${this.maxDepth} levels deep`, 'limit_exceeded');
      }
      this.position++;
      return next === '{' ? this.object(depth + 1) : this.array(depth + 1);
    }
    if (next === '-' || (next >= '0' && next <= '9')) return this.number();
    for (const literal of LITERALS) {
      if (this.text.startsWith(String(literal), this.position)) {
        this.position += String(literal).length;
        return literal;
      }
    }
    throw this.unexpected('a value');
  }

  private object(depth: number): JsonValue {
    const members: Record<string, JsonValue> = {};
    if (this.take('}')) return members;
    do {
      if (this.peek() !== '"') throw this.unexpected('a key in double quotes');
      const keyStart = this.position;
      const key = this.string();
      if (Object.hasOwn(members, key)) {
        this.position = keyStart;
        throw this.failure(`the key ${quote(key)} is repeated`);
      }
      if (!this.take(':')) throw this.unexpected('":"');
      setMember(members, key, this.value(depth));
    } while (this.hasMore('}'));
    if (!this.take('}')) throw this.unexpected('"," or "}"');
    return members;
  }

  private array(depth: number): JsonValue {
    const elements: JsonValue[] = [];
    if (this.take(']')) return elements;
    do elements.push(this.value(depth));
    while (this.hasMore(']'));
    if (!this.take(']')) throw this.unexpected('"," or "]"');
    return elements;
  }

  private number(): JsonValue {
    NUMBER.lastIndex = this.position;
    const match = NUMBER.exec(this.text);
    if (match === null) throw this.unexpected('a number');
    const [digits, fraction, exponent] = match;
    this.position += digits.length;
    const value = Number(digits);
    const isInteger = fraction === undefined && exponent === undefined;
    if (isInteger && !Number.isSafeInteger(value)) {
      return digits.length <= MAX_BIGINT_DIGITS ? BigInt(digits) : new JsonNumber(digits);
    }
    return String(value) === digits ? value : new JsonNumber(digits);
  }

  private string(): string {
    const { text } = this;
    const opening = this.position++;
    let value = '';
    let runStart = this.position;
    for (;;) {
      const unit = text.charCodeAt(this.position);
      if (unit === 0x22) break;
      if (unit === 0x5c) {
        value += text.slice(runStart, this.position) + this.escape();
        runStart = this.position;
      } else if (unit >= 0x20) this.position++;
      else throw this.unexpected('the closing quote of the string');
    }
    value += text.slice(runStart, this.position++);
    if (!value.isWellFormed()) {
      this.position = opening;
      throw this.failure('the string has a lone surrogate');
    }
    return value;
  }

  private escape(): string {
    const letter = this.text.charAt(++this.position);
    const simple = ESCAPES.get(letter);
    if (simple !== undefined) {
      this.position++;
      return simple;
    }
    const digits = this.text.slice(this.position + 1, this.position + 5);
    if (letter !== 'u' || !HEX_ESCAPE.test(digits)) {
      throw this.unexpected('an escape such as \\\\, \\n or \\u00e9');
    }
    this.position += 5;
    return String.fromCharCode(Number.parseInt(digits, 16));
  }

  private hasMore(closing: string): boolean {
    return this.take(',') && !(this.isRelaxed && this.peek() === closing);
  }

  /** Skips white space and returns the next character, which is empty at the end. */
  private peek(): string {
    for (; ; this.position++) {
      const unit = this.text.charCodeAt(this.position);
      if (unit === 0x20 || unit === 0x0a || unit === 0x0d || unit === 0x09) continue;
      if (!this.isRelaxed || !this.skipsToLastOfFiller()) return this.text.charAt(this.position);
    }
  }

  /** Filler is a comment, or a space such as those that come with text copied from a page. */
  private skipsToLastOfFiller(): boolean {
    const { text, position } = this;
    if (text.startsWith('//', position)) {
      const end = text.indexOf('\n', position);
      this.position = (end < 0 ? text.length : end) - 1;
      return true;
    }
    if (!text.startsWith('/*', position)) return PASTED_SPACES.has(text.charAt(position));
    const end = text.indexOf('*/', position + 2);
    if (end < 0) throw this.failure('the comment is never closed');
    this.position = end + 1;
    return true;
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.position++;
    return true;
  }

  private unexpected(expected: string): CodecError {
    const point = this.text.codePointAt(this.position);
    if (point === undefined) return this.failure(`expected ${expected}, but the text ends`);
    // Curly quotes and no-break spaces look like their plain forms, so those get their number.
    const number = point > 0x7e ? ` (U+${point.toString(16).toUpperCase().padStart(4, '0')})` : '';
    const reason = `expected ${expected}, got ${quote(String.fromCodePoint(point))}${number}`;
    const hint = numberHintAt(this.text, this.position);
    return this.failure(hint === undefined ? reason : `${reason}; in a number, ${hint}`);
  }

  private failure(reason: string, code: CodecErrorCode = 'json_syntax'): CodecError {
    let line = 1;
    let column = 1;
    for (let index = 0; index < this.position; index++, column++) {
      if (this.text.charCodeAt(index) === 0x0a) [line, column] = [line + 1, 0];
    }
    return new CodecError(code, `line ${line}, column ${column}: ${reason}`, { line, column });
  }
}
