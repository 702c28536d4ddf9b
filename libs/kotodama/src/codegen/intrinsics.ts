// The built-in functions that are more than one syscall, or none.
import type { Position } from '../compile-error.js';
import type { Call, Expression } from '../syntax/tree.js';
import { numberOfType, typeProblem } from '../types.js';
import { adapt, emitValue, toJson, toText } from './conversions.js';
import { type Frame, type Operand, registerOf, RESULT, SCRATCH, ZERO } from './frame.js';
import { emitOperator, overflowUnless } from './operators.js';

type Intrinsic = (frame: Frame, call: Call) => Operand | undefined;

const [ANSWER] = SCRATCH;

export function checkCount({ name, args, at }: Call, least: number, most = least): void {
  if (args.length >= least && args.length <= most) return;
  const count = least === most ? String(least) : `${least} or ${most}`;
  throw typeProblem(
    at,
    `${name} takes ${count} argument${most === 1 ? '' : 's'}, not ${args.length}`,
  );
}

/** For a call whose count of arguments has been checked. */
export function argumentAt({ args }: Call, index: number): Expression {
  return args[index] as Expression;
}

function ofOne(emit: (frame: Frame, operand: Operand, at: Position) => Operand): Intrinsic {
  return (frame, call) => {
    checkCount(call, 1);
    return emit(frame, frame.evaluate(argumentAt(call, 0)), call.at);
  };
}

/** The message is evaluated only if the test fails. */
function emitAssertion(frame: Frame, test: Expression, call: Call, message?: Expression): void {
  const holds = frame.assembler.label();
  frame.assembler.branch('BNE', registerOf(frame.evaluate(test, 'bool')), ZERO, holds);
  const text = message ?? { kind: 'string', value: 'an assertion failed', at: call.at };
  const reason = registerOf(frame.evaluate(text, 'string'));
  frame.locate(call.at);
  frame.syscall('FAIL', reason);
  frame.assembler.place(holds);
}

const assert: Intrinsic = (frame, call) => {
  checkCount(call, 1, 2);
  emitAssertion(frame, argumentAt(call, 0), call, call.args[1]);
  return undefined;
};

const assertEqual: Intrinsic = (frame, call) => {
  checkCount(call, 2, 3);
  const [left, right] = [argumentAt(call, 0), argumentAt(call, 1)];
  const test = { kind: 'binary', operator: '==', left, right, at: call.at } as const;
  emitAssertion(frame, test, call, call.args[2]);
  return undefined;
};

/** Takes the second argument if `first operator second`. */
function extreme(operator: '<' | '>'): Intrinsic {
  return (frame, call) => {
    checkCount(call, 2);
    const left = frame.evaluate(argumentAt(call, 0));
    const second = frame.evaluate(argumentAt(call, 1), left.type === 'int' ? undefined : left.type);
    const first = second.type === 'Numeric' ? adapt(frame, left, 'Numeric', call.at) : left;
    const takesSecond = emitOperator(frame, frame.top, operator, [first, second], call.at);
    frame.move([ANSWER], first.registers);
    frame.assembler.emit('CMOV', ANSWER, registerOf(second), registerOf(takesSecond));
    return { type: first.type, registers: [ANSWER] };
  };
}

const absolute: Intrinsic = (frame, call) => {
  checkCount(call, 1);
  frame.assembler.emit('ABS', ANSWER, registerOf(frame.evaluate(argumentAt(call, 0), 'int')));
  overflowUnless(frame.assembler, 'BGE', ANSWER, ZERO);
  return { type: 'int', registers: [ANSWER] };
};

const blob: Intrinsic = (frame, call) => {
  checkCount(call, 1);
  const text = registerOf(frame.evaluate(argumentAt(call, 0), 'string'));
  const nothing = registerOf(emitValue(frame, { type: 'bytes', value: new Uint8Array(0) }));
  frame.syscall('CONCAT', text, nothing, { constant: numberOfType('bytes') });
  return { type: 'bytes', registers: [RESULT] };
};

/** A result may be in a scratch or argument register, so the caller settles it at once. */
export const INTRINSICS: ReadonlyMap<string, Intrinsic> = new Map([
  ['assert', assert],
  ['require', assert],
  ['assert_eq', assertEqual],
  ['min', extreme('>')],
  ['max', extreme('<')],
  ['abs', absolute],
  ['blob', blob],
  ['to_string', ofOne(toText)],
  ['to_json', ofOne(toJson)],
]);
