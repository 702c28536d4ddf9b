// Values as JSON and as text, with each conversion charged.
import {
  expectString,
  fromHex,
  fromJson,
  isJsonObject,
  type JsonContext,
  JsonNumber,
  type JsonObject,
  type JsonValue,
  quote,
  toHex,
  toJson,
  unexpectedJson,
} from '@iroha-ts/codec';
import { type Json, jsonOf, MAX_JSON_VALUE_DEPTH } from '@iroha-ts/model';
import { IvmError, refusingAs } from '../errors.js';
import { addressGas, CODEC_GAS_PER_BYTE, codecGas, type GasMeter } from '../gas.js';
import { type FramedType, FRAMES } from './envelope.js';
import { MAX_INT, MAX_VALUE_BYTES, MIN_INT, sizeOf, type Value, type ValueType } from './value.js';

export interface Conversion {
  readonly gas: GasMeter;
  readonly context: JsonContext;
}

const NODE_WEIGHT = 4;
const LAST_INDEX = 2 ** 32 - 2;

/**
 * Charges for printing a tree, and returns about its size. A program can share one branch many
 * times over, so the walk stops at the size limit, or at what the gas can pay for. The order of the
 * members changes neither the gas nor the error.
 */
export function weighJson(gas: GasMeter, json: JsonValue): number {
  const limit = Math.min(MAX_VALUE_BYTES, gas.remaining / CODEC_GAS_PER_BYTE);
  let weight = 0;
  const walk = (node: JsonValue, depth: number): void => {
    weight += NODE_WEIGHT;
    if (typeof node === 'string') weight += node.length;
    else if (node instanceof JsonNumber) weight += node.text.length;
    else if (typeof node === 'bigint') weight += node.toString(16).length;
    else if (typeof node === 'object' && node !== null) {
      if (depth === MAX_JSON_VALUE_DEPTH) weight = Infinity;
      const isObject = isJsonObject(node);
      for (const [key, member] of Object.entries(node)) {
        if (weight > limit) return;
        if (isObject) weight += NODE_WEIGHT + key.length;
        walk(member, depth + 1);
      }
    }
  };
  walk(json, 0);
  gas.charge(codecGas(Math.min(weight, MAX_VALUE_BYTES)));
  if (weight <= MAX_VALUE_BYTES) return weight;
  const limits = `${MAX_VALUE_BYTES} bytes and ${MAX_JSON_VALUE_DEPTH} levels`;
  throw new IvmError('out_of_memory', `a JSON value may have at most ${limits}`);
}

export function printedJson(gas: GasMeter, json: JsonValue): Json {
  weighJson(gas, json);
  return jsonOf(json);
}

export function memberOf(json: JsonValue | undefined, key: string): JsonValue | undefined {
  return isJsonObject(json) && Object.hasOwn(json, key) ? json[key] : undefined;
}

/** A copy of an object, with one member set. */
export function withMember(object: JsonObject, key: string, value: JsonValue): JsonObject {
  const copy = Object.create(null) as Record<string, JsonValue>;
  // For a key such as "1000" the engine would allot a whole array, unless it has seen a huge index.
  copy[LAST_INDEX] = null;
  Reflect.deleteProperty(copy, LAST_INDEX);
  Object.assign(copy, object);
  copy[key] = value;
  return copy;
}

export function jsonOfInt(value: bigint): JsonValue {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function formGas(type: ValueType, size: number): number {
  const isAddress = type === 'AccountId' || type === 'AssetDefinitionId' || type === 'AssetId';
  return isAddress ? addressGas(size) : codecGas(size);
}

function framedToJson<T extends FramedType>(held: Value<T>, context: JsonContext): JsonValue {
  return toJson(FRAMES[held.type].type, held.value, context);
}

export function valueToJson({ gas, context }: Conversion, held: Value): JsonValue {
  if (held.type === 'int') return jsonOfInt(held.value);
  if (held.type === 'bool' || held.type === 'string' || held.type === 'Json') return held.value;
  gas.charge(formGas(held.type, sizeOf(held)));
  return held.type === 'bytes' ? toHex(held.value) : framedToJson(held, context);
}

/** What JSON would show, without the quotes around a string. A Json value keeps them. */
export function textOfValue(conversion: Conversion, held: Value): string {
  const json = valueToJson(conversion, held);
  const isText = typeof json === 'string' && held.type !== 'Json';
  return isText ? json : printedJson(conversion.gas, json);
}

function intOfJson(json: JsonValue): bigint {
  const isDigits = typeof json === 'string' && /^-?\d{1,19}$/.test(json);
  if (isDigits || typeof json === 'bigint' || Number.isSafeInteger(json)) {
    const value = BigInt(json as string | bigint | number);
    if (value >= MIN_INT && value <= MAX_INT) return value;
  }
  throw unexpectedJson('a whole number that fits in 64 bits', json);
}

/** Other text would go through the runtime's own Unicode tables, and peers could disagree. */
function checkAsciiDomain(text: string, subject: string): void {
  if (/^[ -~]*$/.test(text.slice(text.indexOf('$') + 1))) return;
  const reason = `write the domain of ${quote(text)} in ASCII, with xn-- labels`;
  throw new IvmError('invalid_argument', `${subject}: ${reason}`);
}

/** `subject` names the value in an error. */
export function valueFromJson(
  { gas, context }: Conversion,
  type: ValueType,
  json: JsonValue,
  subject: string,
): Value {
  if (type === 'Json') return { type, value: json };
  const length = typeof json === 'string' ? json.length : 0;
  if (type === 'int' || type === 'bool' || type === 'string') gas.charge(20);
  else gas.charge(formGas(type, length));
  return refusingAs('invalid_argument', subject, (): Value => {
    if (type === 'int') return { type, value: intOfJson(json) };
    if (type === 'string') return { type, value: expectString(json) };
    if (type === 'bytes') return { type, value: fromHex(expectString(json)) };
    if (type === 'bool') {
      if (typeof json !== 'boolean') throw unexpectedJson('true or false', json);
      return { type, value: json };
    }
    if (type === 'DomainId' || type === 'NftId') checkAsciiDomain(expectString(json), subject);
    return { type, value: fromJson<unknown>(FRAMES[type].type, json, context) } as Value;
  });
}
