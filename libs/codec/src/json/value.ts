import { CodecError, quote } from '../errors.js';
import { withHint } from '../number-hint.js';

/** What a JSON form may depend on besides the value. */
export interface JsonContext {
  /** The network that account addresses are written for. */
  readonly chainDiscriminant: number;
  /** For reading a reply, to which a later release may have added fields. */
  readonly skipsUnknownFields?: boolean;
}

/** A JSON number that a double would not give back digit for digit, such as `1.10`. */
export class JsonNumber {
  readonly text: string;

  constructor(text: string) {
    if (!/^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(text)) {
      throw new CodecError('invalid_value', `${quote(text)} is not a JSON number`);
    }
    this.text = text;
  }
}

/** An integer beyond 2^53 is a bigint, so print a tree with `printJson`, not `JSON.stringify`. */
export type JsonValue =
  null | boolean | number | bigint | JsonNumber | string | readonly JsonValue[] | JsonObject;

export interface JsonObject {
  readonly [key: string]: JsonValue;
}

/** How deep arrays and objects may nest in JSON text, unless the caller sets less. */
export const MAX_JSON_DEPTH = 128;

export function isJsonObject(json: unknown): json is JsonObject {
  return (
    typeof json === 'object' &&
    json !== null &&
    !Array.isArray(json) &&
    !(json instanceof JsonNumber)
  );
}

const LAST_INDEX = 2 ** 32 - 2;

/**
 * For a key such as "1000", V8 would reserve that many slots, and a few bytes of JSON would take
 * kilobytes. An object that has once held the last index stays sparse.
 */
function makeSparse(object: Record<string, JsonValue>): void {
  if (Object.hasOwn(object, LAST_INDEX)) return;
  object[LAST_INDEX] = null;
  Reflect.deleteProperty(object, LAST_INDEX);
}

/** Plain assignment of `__proto__` would replace the object's prototype. */
export function setMember(object: Record<string, JsonValue>, key: string, value: JsonValue): void {
  if (key >= '0' && key < ':') makeSparse(object);
  if (key !== '__proto__') object[key] = value;
  else {
    Object.defineProperty(object, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
}

export function expectString(json: unknown): string {
  if (typeof json !== 'string') throw unexpectedJson('a string', json);
  return json;
}

export function expectObject(json: unknown): JsonObject {
  if (!isJsonObject(json)) throw unexpectedJson('an object', json);
  return json;
}

export function unexpectedJson(expected: string, json: unknown, hint?: string): CodecError {
  const reason = `expected ${expected}, got ${describe(json)}`;
  return new CodecError('invalid_value', withHint(reason, hint));
}

function describe(json: unknown): string {
  if (typeof json === 'string') return `the string ${quote(json)}`;
  if (typeof json === 'number' || typeof json === 'bigint') return `the number ${json}`;
  if (json instanceof JsonNumber) return `the number ${json.text.slice(0, 80)}`;
  if (typeof json === 'boolean' || json === null) return String(json);
  if (Array.isArray(json)) return 'an array';
  return typeof json === 'object' ? 'an object' : typeof json;
}
