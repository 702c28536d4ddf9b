import type { Assembler, Branch, Mnemonic, SyscallName } from '@iroha-ts/ivm';
import { type Position, unsupported } from '../compile-error.js';
import type { ArithmeticOperator, Comparator } from '../syntax/tree.js';
import { nameOfType, numberOfType, type Type, typeProblem } from '../types.js';
import { adapt } from './conversions.js';
import { type Frame, type Operand, registerOf, RESULT, SCRATCH, ZERO } from './frame.js';

type Operator = ArithmeticOperator | Comparator;

const [ANSWER, FIRST, SECOND] = SCRATCH;

const FOR_QUANTITIES: Record<Exclude<Operator, '/'>, SyscallName> = {
  '+': 'NUMERIC_ADD',
  '-': 'NUMERIC_SUB',
  '*': 'NUMERIC_MUL',
  '%': 'NUMERIC_REM',
  '==': 'NUMERIC_EQ',
  '!=': 'NUMERIC_NE',
  '<': 'NUMERIC_LT',
  '<=': 'NUMERIC_LE',
  '>': 'NUMERIC_GT',
  '>=': 'NUMERIC_GE',
};

const COMPARISONS: Record<Comparator, { test: Mnemonic; swaps: boolean; negates: boolean }> = {
  '==': { test: 'SEQ', swaps: false, negates: false },
  '!=': { test: 'SNE', swaps: false, negates: false },
  '<': { test: 'SLT', swaps: false, negates: false },
  '>': { test: 'SLT', swaps: true, negates: false },
  '>=': { test: 'SLT', swaps: false, negates: true },
  '<=': { test: 'SLT', swaps: true, negates: true },
};

function isComparator(operator: Operator): operator is Comparator {
  return operator in COMPARISONS;
}

export function overflowUnless(assembler: Assembler, test: Branch, a: number, b: number): void {
  assembler.emit(test, a, b, 2).syscall('OVERFLOW');
}

/** Leaves the answer in ANSWER, or stops the program if it does not fit. */
function emitChecked(
  assembler: Assembler,
  operator: ArithmeticOperator,
  a: number,
  b: number,
): void {
  switch (operator) {
    case '+':
      // It overflowed if the answer's sign differs from those of both operands.
      assembler
        .emit('ADD', ANSWER, a, b)
        .emit('XOR', FIRST, a, ANSWER)
        .emit('XOR', SECOND, b, ANSWER);
      assembler.emit('AND', FIRST, FIRST, SECOND);
      overflowUnless(assembler, 'BGE', FIRST, ZERO);
      break;
    case '-':
      // It overflowed if the first operand's sign differs from those of the other and the answer.
      assembler.emit('SUB', ANSWER, a, b).emit('XOR', FIRST, a, ANSWER).emit('XOR', SECOND, a, b);
      assembler.emit('AND', FIRST, FIRST, SECOND);
      overflowUnless(assembler, 'BGE', FIRST, ZERO);
      break;
    case '*':
      // It fits if the high word only repeats the low word's sign.
      assembler.emit('MUL', ANSWER, a, b).emit('MULH', FIRST, a, b);
      assembler.constant(SECOND, 63).emit('SRA', SECOND, ANSWER, SECOND);
      overflowUnless(assembler, 'BEQ', FIRST, SECOND);
      break;
    case '/':
      // Only the least integer over -1 gives a negative answer from two negative operands.
      assembler
        .emit('DIV', ANSWER, a, b)
        .emit('AND', FIRST, a, b)
        .emit('AND', FIRST, FIRST, ANSWER);
      overflowUnless(assembler, 'BGE', FIRST, ZERO);
      break;
    case '%':
      assembler.emit('REM', ANSWER, a, b);
  }
}

/** Returns the register of the answer. */
function emitFor(
  frame: Frame,
  type: Type,
  operator: Operator,
  [a, b]: readonly [number, number],
): number | undefined {
  const { assembler } = frame;
  const isEquality = operator === '==' || operator === '!=';
  if (type === 'int' || (type === 'bool' && isEquality)) {
    if (isComparator(operator)) {
      const { test, swaps, negates } = COMPARISONS[operator];
      assembler.emit(test, ANSWER, swaps ? b : a, swaps ? a : b);
      if (negates) assembler.emit('XORI', ANSWER, ANSWER, 1);
    } else emitChecked(assembler, operator, a, b);
    return ANSWER;
  }
  if (type === 'Numeric') {
    // A trap on a remainder would pass tests with round sums, and then lock a contract's funds.
    if (operator === '/') {
      throw unsupported(frame.at, '/ on quantities is', 'say how to round: divide(a, b, places)');
    }
    frame.syscall(FOR_QUANTITIES[operator], a, b);
  } else if (isEquality) {
    frame.syscall('TLV_EQ', a, b);
    if (operator === '!=') assembler.emit('XORI', RESULT, RESULT, 1);
  } else if (operator === '+' && (type === 'string' || type === 'bytes')) {
    frame.syscall('CONCAT', a, b, { constant: numberOfType(type) });
  } else return undefined;
  return RESULT;
}

/** The answer takes the place of every register from `top` on. */
export function emitOperator(
  frame: Frame,
  top: number,
  operator: Operator,
  [left, right]: readonly [Operand, Operand],
  at: Position,
): Operand {
  frame.locate(at);
  const isWidened =
    (left.type === 'int' && right.type === 'Numeric') ||
    (left.type === 'Name' && right.type === 'string');
  const type = isWidened ? right.type : left.type;
  if (typeof type !== 'string')
    throw unsupported(at, `${operator} on structs is`, 'use their fields');
  const a = registerOf(adapt(frame, left, type, at));
  const b = registerOf(adapt(frame, right, type, at));
  const answer = emitFor(frame, type, operator, [a, b]);
  if (answer === undefined)
    throw typeProblem(at, `${operator} does not apply to ${nameOfType(type)}`);
  const result = frame.settle(top, isComparator(operator) ? 'bool' : type, [answer]);
  return { ...result, isQuotient: operator === '/' };
}
