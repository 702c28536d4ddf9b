// A typed value in a program's state: the byte of its type, and then compact Norito.
import {
  type AnyType,
  bool,
  bytes,
  concatBytes,
  decodeNorito,
  encodeNorito,
  mapped,
  quote,
  string,
  u64,
} from '@iroha-ts/codec';
import { ZERO } from '@iroha-ts/model';
import { IvmError, refusingAs } from '../errors.js';
import { codecGas, type GasMeter } from '../gas.js';
import { FRAMES } from './envelope.js';
import { weighJson } from './json-forms.js';
import { sizeOf, type Value, VALUE_TYPES, type Values, type ValueType } from './value.js';

const i64 = mapped(u64, {
  decode: (value) => BigInt.asIntN(64, value),
  encode: (value: bigint) => BigInt.asUintN(64, value),
});

const PLAIN = { int: i64, bool, string, bytes };

/** What state holds until it is set. An id has no such value. */
const DEFAULTS: Partial<Values> = {
  int: 0n,
  bool: false,
  string: '',
  bytes: new Uint8Array(0),
  Numeric: ZERO,
  Json: null,
};

function codecOf(type: ValueType): AnyType {
  const isPlain = type === 'int' || type === 'bool' || type === 'string' || type === 'bytes';
  return isPlain ? PLAIN[type] : FRAMES[type].type;
}

export function encodeStored(gas: GasMeter, held: Value): Uint8Array {
  if (held.type === 'Json') weighJson(gas, held.value);
  gas.charge(codecGas(sizeOf(held)));
  const body = encodeNorito(codecOf(held.type), held.value, 'compact');
  return concatBytes(Uint8Array.of(VALUE_TYPES.indexOf(held.type)), body);
}

export function decodeStored(
  gas: GasMeter,
  type: ValueType,
  key: string,
  stored: Uint8Array | undefined,
): Value {
  if (stored === undefined) {
    const value = DEFAULTS[type];
    if (value !== undefined) return { type, value } as Value;
    throw new IvmError('assertion_failed', `the state ${quote(key)} is not set`);
  }
  const problem = `the state does not hold a value of type ${type}`;
  if (VALUE_TYPES[stored[0] ?? -1] !== type) {
    throw new IvmError('invalid_argument', `${problem} at ${quote(key)}`);
  }
  gas.charge(codecGas(stored.length));
  const decode = (): unknown => decodeNorito(codecOf(type), stored.subarray(1), 'compact');
  return { type, value: refusingAs('invalid_argument', problem, decode) } as Value;
}
