import { tooDeep } from '../rules.js';
import { assertWellFormed, compareUtf8 } from '../utf8.js';
import { JsonNumber, type JsonObject, MAX_JSON_DEPTH, unexpectedJson } from './value.js';

export interface PrintOptions {
  /** Spaces for each level. With none the text is compact. */
  readonly indent?: number;
  /** Orders keys by their UTF-8 bytes, so that equal trees give equal text. */
  readonly sortKeys?: boolean;
  readonly maxDepth?: number;
}

/**
 * Prints a tree with every digit of its bigints. A member that is undefined is left out; anything
 * else that JSON cannot hold, such as NaN, a Map or a Date, is an error.
 */
export function printJson(tree: unknown, options: PrintOptions = {}): string {
  const { indent = 0, sortKeys = false, maxDepth = MAX_JSON_DEPTH } = options;
  const colon = indent > 0 ? ': ' : ':';
  const lineBreak = (depth: number): string =>
    indent > 0 ? `\n${' '.repeat(indent * depth)}` : '';

  const enclose = (open: string, items: string[], close: string, depth: number): string => {
    if (items.length === 0) return open + close;
    const inner = lineBreak(depth + 1);
    return open + inner + items.join(`,${inner}`) + lineBreak(depth) + close;
  };

  const print = (value: unknown, depth: number): string => {
    if (typeof value !== 'object' || value === null) return printScalar(value);
    if (value instanceof JsonNumber) return value.text;
    if (depth >= maxDepth) throw tooDeep(maxDepth);
    if (Array.isArray(value)) {
      const elements = Array.from(value, (element) => print(element, depth + 1));
      return enclose('[', elements, ']', depth);
    }
    const tag = Object.prototype.toString.call(value);
    if (tag !== '[object Object]') throw unexpectedJson(`plain JSON data, not ${tag}`, value);
    const members = value as Partial<JsonObject>;
    const keys = Object.keys(members).filter((key) => members[key] !== undefined);
    if (sortKeys) keys.sort(compareUtf8);
    const items = keys.map((key) => printScalar(key) + colon + print(members[key], depth + 1));
    return enclose('{', items, '}', depth);
  };

  return print(tree, 0);
}

function printScalar(value: unknown): string {
  if (typeof value === 'string') {
    assertWellFormed(value);
    return JSON.stringify(value);
  }
  const exact = value === null || typeof value === 'boolean' || typeof value === 'bigint';
  if (exact || (typeof value === 'number' && Number.isFinite(value))) return String(value);
  throw unexpectedJson('a value that JSON can hold', value);
}
