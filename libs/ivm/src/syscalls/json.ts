// JSON trees, and conversions between them, text and typed values.
import { isJsonObject, type JsonValue, parseJsonValue, quote } from '@iroha-ts/codec';
import { MAX_JSON_VALUE_DEPTH } from '@iroha-ts/model';
import { IvmError, refusingAs } from '../errors.js';
import { codecGas, copyGas } from '../gas.js';
import type { Machine } from '../machine/machine.js';
import {
  memberOf,
  textOfValue,
  valueFromJson,
  valueToJson,
  withMember,
} from '../values/json-forms.js';
import type { Value, ValueType } from '../values/value.js';
import type { Syscall, Syscalls } from './syscall.js';

/** Of copying one member of an object. */
const MEMBER_GAS = 60;
const MEMBER_BYTES = 64;
/** An object costs as much as this many members before it has any. */
const EMPTY_OBJECT_MEMBERS = 6;

function keyAt(machine: Machine, register: number): string {
  const key = machine.get('string', register);
  machine.gas.charge(key.length);
  return key;
}

function member(machine: Machine, type: ValueType): Value {
  const key = keyAt(machine, 11);
  const json = memberOf(machine.get('Json', 10), key);
  if (json === undefined) {
    throw new IvmError('invalid_argument', `the JSON value has no member ${quote(key)}`);
  }
  machine.gas.charge(codecGas(0));
  return valueFromJson(machine, type, json, `the member ${quote(key)}`);
}

function getter(type: ValueType): Syscall {
  return (machine) => member(machine, type);
}

function arrayAt(machine: Machine, register: number): readonly JsonValue[] {
  const json = machine.get('Json', register);
  if (Array.isArray(json)) return json as readonly JsonValue[];
  throw new IvmError('invalid_argument', 'the JSON value is not an array');
}

export const jsonSyscalls = {
  JSON_GET_I64: getter('int'),
  JSON_GET_JSON: getter('Json'),
  JSON_GET_NAME: getter('Name'),
  JSON_GET_ACCOUNT_ID: getter('AccountId'),
  JSON_GET_NFT_ID: getter('NftId'),
  JSON_GET_BLOB_HEX: getter('bytes'),
  JSON_GET_NUMERIC: getter('Numeric'),
  JSON_GET_ASSET_DEFINITION_ID: getter('AssetDefinitionId'),
  JSON_MEMBER: (machine) => member(machine, machine.type(12)),
  JSON_HAS: (machine) => ({
    type: 'bool',
    value: memberOf(machine.get('Json', 10), keyAt(machine, 11)) !== undefined,
  }),
  JSON_SET(machine) {
    const object = machine.get('Json', 10);
    if (!isJsonObject(object)) {
      throw new IvmError('invalid_argument', 'the JSON value is not an object');
    }
    const members = Object.keys(object).length + EMPTY_OBJECT_MEMBERS;
    machine.gas.charge(MEMBER_GAS * members);
    machine.reserve(MEMBER_BYTES * members);
    return { type: 'Json', value: withMember(object, keyAt(machine, 11), machine.get('Json', 12)) };
  },
  JSON_LENGTH: (machine) => ({ type: 'int', value: BigInt(arrayAt(machine, 10).length) }),
  JSON_ELEMENT(machine) {
    const array = arrayAt(machine, 10);
    const value = array[machine.size(11)];
    if (value !== undefined) return { type: 'Json', value };
    const reason = `there is no element ${machine.int(11)} in an array of ${array.length}`;
    throw new IvmError('invalid_argument', reason);
  },
  TO_JSON(machine) {
    const held = machine.value(machine.type(11), 10);
    const value = valueToJson(machine, held);
    if (typeof value === 'string' && value !== held.value) machine.reserve(2 * value.length);
    return { type: 'Json', value };
  },
  FROM_JSON: (machine) =>
    valueFromJson(machine, machine.type(11), machine.get('Json', 10), 'the JSON value'),
  TO_TEXT(machine) {
    const value = textOfValue(machine, machine.value(machine.type(11), 10));
    machine.gas.charge(copyGas(value.length));
    return { type: 'string', value };
  },
  FROM_TEXT(machine) {
    const [text, type] = [machine.get('string', 10), machine.type(11)];
    if (type !== 'Json') return valueFromJson(machine, type, text, 'the text');
    machine.gas.charge(codecGas(text.length));
    machine.reserveTree(text);
    const parse = (): JsonValue => parseJsonValue(text, MAX_JSON_VALUE_DEPTH);
    return { type, value: refusingAs('invalid_argument', 'the text', parse) };
  },
} satisfies Syscalls;
