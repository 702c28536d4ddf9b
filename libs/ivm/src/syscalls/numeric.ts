// Quantities are exact and never negative. Only division drops digits.
import {
  addNumeric,
  compareNumeric,
  formatNumeric,
  MAX_MANTISSA,
  MAX_SCALE,
  type Numeric,
  subtractNumeric,
  trimNumeric,
  ZERO,
} from '@iroha-ts/model';
import { IvmError } from '../errors.js';
import type { Machine } from '../machine/machine.js';
import { MAX_INT } from '../values/value.js';
import type { Syscall, Syscalls } from './syscall.js';

const SUM_GAS = 30;
const PRODUCT_GAS = 150;
/** Of trying to drop one trailing zero. */
const DIGIT_GAS = 20;

function fault(reason: string): IvmError {
  return new IvmError('arithmetic', reason);
}

function fitting(value: Numeric | undefined): Numeric {
  if (value === undefined || value.mantissa > MAX_MANTISSA) {
    throw fault("the quantity's digits do not fit in 512 bits");
  }
  if (value.scale > MAX_SCALE) throw fault(`the result has more than ${MAX_SCALE} decimal places`);
  return value;
}

function trimmed(machine: Machine, value: Numeric): Numeric {
  machine.gas.charge(DIGIT_GAS * value.scale);
  return trimNumeric(value);
}

function subtract(left: Numeric, right: Numeric): Numeric | undefined {
  if (compareNumeric(left, right) >= 0) return subtractNumeric(left, right);
  throw fault(`${formatNumeric(left)} - ${formatNumeric(right)} is negative`);
}

function multiply(left: Numeric, right: Numeric): Numeric {
  return { mantissa: left.mantissa * right.mantissa, scale: left.scale + right.scale };
}

/** Rounds down to `scale` places, so that trailing zeros of the operands change nothing. */
function divide(left: Numeric, right: Numeric, scale: number): Numeric {
  if (right.mantissa === 0n) throw fault('division by zero');
  const dividend = left.mantissa * 10n ** BigInt(right.scale + scale);
  return { mantissa: dividend / (right.mantissa * 10n ** BigInt(left.scale)), scale };
}

function arithmetic(
  gas: number,
  operate: (left: Numeric, right: Numeric, machine: Machine) => Numeric | undefined,
): Syscall {
  return (machine) => {
    machine.gas.charge(gas);
    const value = operate(machine.get('Numeric', 10), machine.get('Numeric', 11), machine);
    return { type: 'Numeric', value: fitting(value) };
  };
}

function comparison(holds: (order: number) => boolean): Syscall {
  return (machine) => {
    const order = compareNumeric(machine.get('Numeric', 10), machine.get('Numeric', 11));
    return { type: 'bool', value: holds(order) };
  };
}

export const numericSyscalls = {
  NUMERIC_FROM_INT(machine) {
    const mantissa = machine.int(10);
    if (mantissa < 0n) throw fault(`a quantity cannot be negative, as ${mantissa} is`);
    return { type: 'Numeric', value: { mantissa, scale: 0 } };
  },
  NUMERIC_TO_INT(machine) {
    const value = trimmed(machine, machine.get('Numeric', 10));
    if (value.scale === 0 && value.mantissa <= MAX_INT)
      return { type: 'int', value: value.mantissa };
    throw fault(`${formatNumeric(value)} is not a whole number that fits in 64 bits`);
  },
  NUMERIC_ADD: arithmetic(SUM_GAS, addNumeric),
  NUMERIC_SUB: arithmetic(SUM_GAS, subtract),
  NUMERIC_MUL: arithmetic(SUM_GAS, (left, right, machine) =>
    trimmed(machine, multiply(left, right)),
  ),
  NUMERIC_DIV: arithmetic(PRODUCT_GAS, (left, right) => {
    if (left.scale === 0 && right.scale === 0) return divide(left, right, 0);
    throw fault('NUMERIC_DIV takes quantities with no decimal places; NUMERIC_DIVIDE takes any');
  }),
  NUMERIC_REM: arithmetic(PRODUCT_GAS, (left, right) =>
    subtract(left, multiply(divide(left, right, 0), right)),
  ),
  NUMERIC_DIVIDE: arithmetic(PRODUCT_GAS, (left, right, machine) => {
    const places = machine.size(12);
    if (places > MAX_SCALE) throw fault(`a quantity has 0 to ${MAX_SCALE} decimal places`);
    return trimmed(machine, divide(left, right, places));
  }),
  NUMERIC_NEG: (machine) => ({
    type: 'Numeric',
    value: fitting(subtract(ZERO, machine.get('Numeric', 10))),
  }),
  NUMERIC_EQ: comparison((order) => order === 0),
  NUMERIC_NE: comparison((order) => order !== 0),
  NUMERIC_LT: comparison((order) => order < 0),
  NUMERIC_LE: comparison((order) => order <= 0),
  NUMERIC_GT: comparison((order) => order > 0),
  NUMERIC_GE: comparison((order) => order >= 0),
} satisfies Syscalls;
