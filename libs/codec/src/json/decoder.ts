import { asCodecError, CodecError, quote, withPath } from '../errors.js';
import { fromHex, toHex } from '../hex.js';
import { bigIntegerLength } from '../norito/big-integer.js';
import { wholeNumberHint } from '../number-hint.js';
import {
  checkLength,
  checkLimit,
  MAX_NESTING,
  MAX_U64,
  sortedDistinct,
  tooDeep,
  unknownVariant,
  unsupportedFeature,
} from '../rules.js';
import { closestWord, didYouMean } from '../suggestion.js';
import { compiler, type Shape, type ShapeOf, type Type, type Variant } from '../type.js';
import { assertWellFormed, utf8Length } from '../utf8.js';
import { absentValue } from './absent.js';
import { parseJsonValue } from './parser.js';
import {
  expectObject,
  expectString,
  isJsonObject,
  type JsonContext,
  JsonNumber,
  unexpectedJson,
} from './value.js';

type Read = (json: unknown, context: JsonContext) => unknown;

const readerOf = compiler<Read>(compile);

/** Decoding is synchronous, so one counter also spans custom forms that call `fromJson` again. */
let depth = 0;

/** Reads a typed value from a JSON tree. Bad input throws a CodecError with its path. */
export function fromJson<T>(type: Type<T>, json: unknown, context: JsonContext): T {
  try {
    return readerOf(type)(json, context) as T;
  } catch (error) {
    throw asCodecError(error);
  }
}

/** Reads a typed value from JSON text. For a file, give `fromJson` what `parseJsonFile` reads. */
export function parseJson<T>(type: Type<T>, text: string, context: JsonContext): T {
  return fromJson(type, parseJsonValue(text), context);
}

function compile(shape: Shape): Read {
  switch (shape.kind) {
    case 'uint': {
      const max = 256n ** BigInt(shape.size) - 1n;
      return (json) => Number(readUnsigned(json, max));
    }
    case 'u64':
      return (json) => readUnsigned(digitsAsInteger(json), MAX_U64);
    case 'safeU64':
      return (json) => Number(readUnsigned(digitsAsInteger(json), BigInt(Number.MAX_SAFE_INTEGER)));
    case 'bigInteger':
      return (json) => readBigInteger(json, shape.maxBytes);
    case 'bool':
      return (json) => {
        if (typeof json !== 'boolean') throw unexpectedJson('true or false', json);
        return json;
      };
    case 'string':
      return (json) => {
        const text = expectString(json);
        assertWellFormed(text);
        checkLimit(utf8Length(text), shape.maxBytes, 'bytes');
        return text;
      };
    case 'bytes':
      return (json) => {
        const bytes = readHex(json);
        checkLimit(bytes.length, shape.max, 'bytes');
        return bytes;
      };
    case 'fixedBytes':
    case 'fixedHex':
      return (json) => {
        const bytes = readHex(json);
        checkLength(bytes.length, shape.length, 'bytes');
        return shape.kind === 'fixedHex' ? toHex(bytes) : bytes;
      };
    case 'option': {
      const read = readerOf(shape.inner);
      return (json, context) => (json === null ? null : read(json, context));
    }
    case 'vec':
      return compileVec(shape);
    case 'set': {
      const read = readerOf(shape.list);
      return (json, context) =>
        sortedDistinct(read(json, context) as unknown[], shape.compare, 'element');
    }
    case 'map':
      return compileMap(shape);
    case 'struct':
      return compileStruct(shape);
    case 'enum':
    case 'boxed':
      return compileEnum(shape.variants);
    case 'unitEnum':
      return (json) => {
        if (!shape.names.includes(expectString(json))) throw unknownVariant(json, shape.names);
        return json;
      };
    case 'lazy':
      return compileLazy(shape);
    case 'wrapper':
    case 'compact':
    case 'named':
    case 'default':
      return readerOf(shape.inner);
    case 'json':
      return shape.form.fromJson;
    case 'mapped': {
      const read = readerOf(shape.inner);
      return (json, context) => shape.decode(read(json, context));
    }
    case 'unsupported':
      return () => {
        throw unsupportedFeature(shape.feature);
      };
  }
}

function readUnsigned(json: unknown, max: bigint): bigint {
  // A number past 2^53 came from a parser that has already rounded it.
  const value = Number.isSafeInteger(json) ? BigInt(json as number) : json;
  if (typeof value === 'bigint' && value >= 0n && value <= max) return value;
  const text = json instanceof JsonNumber ? json.text : json;
  const hint = typeof text === 'string' ? wholeNumberHint(text) : undefined;
  throw unexpectedJson(`an integer from 0 to ${max}`, json, hint);
}

/** Many JSON writers can keep a 64-bit integer exact only as a string. */
function digitsAsInteger(json: unknown): unknown {
  return typeof json === 'string' && /^\d{1,20}$/.test(json) ? BigInt(json) : json;
}

function readBigInteger(json: unknown, maxBytes: number): bigint {
  const text = expectString(json);
  checkLimit(text.length, maxBytes * 3 + 1, 'digits');
  if (!/^-?\d+$/.test(text)) throw unexpectedJson('a decimal integer', json);
  const value = BigInt(text);
  checkLimit(bigIntegerLength(value), maxBytes, 'bytes');
  return value;
}

function readHex(json: unknown): Uint8Array {
  return fromHex(expectString(json).trim().replace(/^0x/i, ''));
}

function readAt(
  segment: string | number,
  read: Read,
  json: unknown,
  context: JsonContext,
): unknown {
  try {
    return read(json, context);
  } catch (error) {
    throw withPath(error, segment);
  }
}

function compileVec({ element, max }: ShapeOf<'vec'>): Read {
  const read = readerOf(element);
  return (json, context) => {
    if (!Array.isArray(json)) throw unexpectedJson('an array', json);
    checkLimit(json.length, max, 'elements');
    return Array.from(json, (item, index) => readAt(index, read, item, context));
  };
}

function compileMap({ key, value, compare, max }: ShapeOf<'map'>): Read {
  const readKey = readerOf(key);
  const readValue = readerOf(value);
  return (json, context) => {
    const members = Object.entries(expectObject(json));
    checkLimit(members.length, max, 'entries');
    const entries = members.map(([name, member]): [unknown, unknown] => [
      readAt(name, readKey, name, context),
      readAt(name, readValue, member, context),
    ]);
    return new Map(sortedDistinct(entries, ([a], [b]) => compare(a, b), 'key'));
  };
}

function compileStruct(shape: ShapeOf<'struct'>): Read {
  const fields = shape.fields.map(({ name, type }) => ({
    name,
    read: readerOf(type),
    absent: absentValue(type),
  }));
  const names = fields.map(({ name }) => name);
  return (json, context) => {
    const members = expectObject(json);
    const stranger = Object.keys(members).find((name) => !names.includes(name));
    if (stranger !== undefined && !context.skipsUnknownFields) {
      const expected = names.length > 0 ? names.join(', ') : 'none';
      throw new CodecError(
        'invalid_value',
        `unknown field ${quote(stranger)}${didYouMean(stranger, names)}; expected ${expected}`,
      );
    }
    const value: Record<string, unknown> = {};
    for (const { name, read, absent } of fields) {
      const member = Object.hasOwn(members, name) ? members[name] : undefined;
      if (member !== undefined) value[name] = readAt(name, read, member, context);
      else if (absent !== undefined) value[name] = absent;
      else throw withPath(missingField(name, members, names), name);
    }
    return value;
  };
}

/** Where unknown fields are passed over, this is the only sign of a misspelt one. */
function missingField(name: string, members: object, names: readonly string[]): CodecError {
  const strangers = Object.keys(members).filter((key) => !names.includes(key));
  const close = closestWord(name, strangers);
  const hint = close === undefined ? '' : ` (is ${quote(close)} meant for it?)`;
  return new CodecError('invalid_value', `this field is required${hint}`);
}

function compileEnum(variants: readonly Variant[]): Read {
  const byName = new Map(variants.map((variant) => [variant.name, variant]));
  const names = variants
    .filter(({ type }) => type?.shape.kind !== 'unsupported')
    .map(({ name }) => name);
  return (json, context) => {
    const [tagged, ...others] = isJsonObject(json) ? Object.entries(json) : [];
    if (typeof json !== 'string' && (tagged === undefined || others.length > 0)) {
      throw unexpectedJson(
        `a name, or an object with exactly one key, of ${names.join(', ')}`,
        json,
      );
    }
    const [kind, content] = tagged ?? [json as string, null];
    const variant = byName.get(kind);
    if (variant === undefined) throw unknownVariant(kind, names);
    if (variant.type !== null) {
      return { kind, value: readAt(kind, readerOf(variant.type), content, context) };
    }
    if (content !== null) throw withPath(unexpectedJson('null', content), kind);
    return { kind };
  };
}

function compileLazy({ resolve }: ShapeOf<'lazy'>): Read {
  let read: Read | undefined;
  return (json, context) => {
    try {
      if (++depth > MAX_NESTING) throw tooDeep(MAX_NESTING);
      return (read ??= readerOf(resolve()))(json, context);
    } finally {
      depth--;
    }
  };
}
