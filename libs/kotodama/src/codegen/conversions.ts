// Literals, and changes of type.
import { CodedError, parseJsonValue } from '@iroha-ts/codec';
import {
  GasMeter,
  MAX_INT,
  MIN_INT,
  type SyscallName,
  type Value,
  valueFromJson,
  type ValueType,
} from '@iroha-ts/ivm';
import { checkName, MAX_JSON_VALUE_DEPTH } from '@iroha-ts/model';
import type { Position } from '../compile-error.js';
import { nameOfType, numberOfType, type Type, typeProblem } from '../types.js';
import { type Frame, type Operand, registerOf, RESULT, ZERO } from './frame.js';

export function emitValue(frame: Frame, held: Value): Operand {
  const isScalar = held.type === 'int' || held.type === 'bool';
  if (isScalar && BigInt(held.value) === 0n) return { type: held.type, registers: [ZERO] };
  const operand = frame.allocate(held.type);
  if (isScalar) frame.assembler.constant(registerOf(operand), BigInt(held.value));
  else frame.assembler.literal(registerOf(operand), held);
  return operand;
}

export function emitInteger(frame: Frame, value: bigint, at: Position): Operand {
  if (value >= MIN_INT && value <= MAX_INT) return emitValue(frame, { type: 'int', value });
  throw typeProblem(at, `${value} does not fit in an int; for a quantity, write ${value}.0`);
}

function valueOfText(frame: Frame, type: ValueType, text: string): Value {
  if (type === 'Name') return { type, value: checkName(text) };
  if (type === 'Json') return { type, value: parseJsonValue(text, MAX_JSON_VALUE_DEPTH) };
  const conversion = { gas: new GasMeter(Number.MAX_SAFE_INTEGER), context: frame.context };
  return valueFromJson(conversion, type, text, `not a valid ${type}`);
}

/** A literal of any type, from its text, which is checked now rather than at run time. */
export function emitParsed(frame: Frame, type: ValueType, text: string, at: Position): Operand {
  try {
    return emitValue(frame, valueOfText(frame, type, text));
  } catch (error) {
    throw error instanceof CodedError ? typeProblem(at, error.message) : error;
  }
}

function scalarType({ type }: Operand, at: Position): ValueType {
  if (typeof type === 'string') return type;
  throw typeProblem(at, `expected a single value, found the struct ${type.name}; use its fields`);
}

/** Converts by a syscall whose second argument, if it takes one, is the type `named`. */
function through(
  frame: Frame,
  syscall: SyscallName,
  operand: Operand,
  result: ValueType,
  named?: ValueType,
): Operand {
  const extra = named === undefined ? [] : [{ constant: numberOfType(named) }];
  frame.syscall(syscall, registerOf(operand), ...extra);
  return frame.settle(frame.top, result, [RESULT]);
}

/** The conversions that need no asking. */
export function adapt(frame: Frame, operand: Operand, type: Type, at: Position): Operand {
  const from = operand.type;
  if (from === type) return operand;
  if (from === 'int' && type === 'Numeric') {
    if (!operand.isQuotient) return through(frame, 'NUMERIC_FROM_INT', operand, type);
    const advice = 'write divide(a, b, places) to keep it, or numeric(a / b)';
    throw typeProblem(at, `/ on ints drops the fraction of this quantity; ${advice}`);
  }
  if (from === 'Numeric' && type === 'int') {
    const advice = 'convert it with int(...), or start from a quantity such as 0.0';
    throw typeProblem(at, `expected int, found Numeric; ${advice}`);
  }
  if (from === 'string' && type === 'Name') return through(frame, 'NAME_DECODE', operand, type);
  if (from === 'Name' && type === 'string') return through(frame, 'TO_TEXT', operand, type, from);
  throw typeProblem(at, `expected ${nameOfType(type)}, found ${nameOfType(from)}`);
}

export function toJson(frame: Frame, operand: Operand, at: Position): Operand {
  const from = scalarType(operand, at);
  return from === 'Json' ? operand : through(frame, 'TO_JSON', operand, 'Json', from);
}

export function toText(frame: Frame, operand: Operand, at: Position): Operand {
  const from = scalarType(operand, at);
  return from === 'string' ? operand : through(frame, 'TO_TEXT', operand, 'string', from);
}

/** What a constructor such as `account_id(x)` does with a value that is not a literal. */
export function convert(frame: Frame, operand: Operand, type: ValueType, at: Position): Operand {
  const from = operand.type;
  if (from === type) return operand;
  if (from === 'Json') return through(frame, 'FROM_JSON', operand, type, type);
  if (from === 'Numeric' && type === 'int') return through(frame, 'NUMERIC_TO_INT', operand, type);
  if (from === 'string' && type !== 'Name') return through(frame, 'FROM_TEXT', operand, type, type);
  return adapt(frame, { ...operand, isQuotient: false }, type, at);
}
