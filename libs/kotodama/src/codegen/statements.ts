import { ARGUMENT_REGISTERS, type Label, MAX_PROGRAM_BYTES } from '@iroha-ts/ivm';
import { type Position, Problem } from '../compile-error.js';
import type {
  Assignment,
  Block,
  Conditional,
  Expression,
  Loop,
  RangeLoop,
  Statement,
} from '../syntax/tree.js';
import { nameOfType, type Type, typeProblem } from '../types.js';
import { emitCall, endsRun } from './calls.js';
import { adapt } from './conversions.js';
import { type Frame, type Operand, registerOf, ZERO } from './frame.js';
import { emitOperator } from './operators.js';
import { load, placeOf, store } from './places.js';

/** Where `return`, `break` and `continue` lead. */
export interface Exits {
  readonly returns: Type | undefined;
  readonly return: Label;
  readonly break?: Label;
  readonly continue?: Label;
}

export function tooLarge(at: Position): Problem {
  const reason = `the program compiles to more than ${MAX_PROGRAM_BYTES} bytes`;
  return new Problem('limit_exceeded', at, reason);
}

/** Returns whether control can run off the block's end. */
export function emitBlock(frame: Frame, block: Block, exits: Exits): boolean {
  return frame.scope(() =>
    block.map((statement) => emitStatement(frame, statement, exits)).every(Boolean),
  );
}

function emitStatement(frame: Frame, statement: Statement, exits: Exits): boolean {
  if (4 * frame.assembler.length > MAX_PROGRAM_BYTES) throw tooLarge(statement.at);
  frame.locate(statement.at);
  if (statement.kind !== 'let') return frame.scope(() => emitAction(frame, statement, exits));
  const type = statement.type && frame.declarations.resolve(statement.type);
  frame.declare(statement, emitCopy(frame, statement.value, type));
  return true;
}

/** A value in registers of its own, which no other variable shares. */
function emitCopy(frame: Frame, node: Expression, type: Type | undefined): Operand {
  const { top } = frame;
  const value = frame.evaluate(node, type);
  return frame.settle(top, value.type, value.registers);
}

function emitAction(
  frame: Frame,
  statement: Exclude<Statement, { kind: 'let' }>,
  exits: Exits,
): boolean {
  switch (statement.kind) {
    case 'evaluate': {
      const { value } = statement;
      if (value.kind === 'call' || value.kind === 'method') emitCall(frame, value);
      return !endsRun(frame, value);
    }
    case 'assign':
      emitAssignment(frame, statement);
      return true;
    case 'if':
      return emitConditional(frame, statement, exits);
    case 'loop':
      emitLoop(frame, statement, exits);
      return true;
    case 'range':
      emitRangeLoop(frame, statement, exits);
      return true;
    case 'return':
      emitReturn(frame, statement.value, statement.at, exits);
      return false;
    default: {
      const target = exits[statement.kind];
      if (target === undefined)
        throw typeProblem(statement.at, `${statement.kind} is outside a loop`);
      frame.assembler.jump(target);
      return false;
    }
  }
}

function emitReturn(frame: Frame, value: Expression | undefined, at: Position, exits: Exits): void {
  const { returns } = exits;
  if (returns === undefined) {
    if (value) throw typeProblem(value.at, 'to return a value, give the function a type: -> Type');
  } else {
    if (!value) throw typeProblem(at, `expected a value of type ${nameOfType(returns)}`);
    frame.move(ARGUMENT_REGISTERS, frame.evaluate(value, returns).registers);
  }
  frame.assembler.jump(exits.return);
}

/** The order is a map's key, the right side, and only then the old value, which it may change. */
function emitAssignment(frame: Frame, { target, operator, value, at }: Assignment): void {
  const place = placeOf(frame, target);
  if (place === undefined) {
    throw typeProblem(target.at, 'only a declared variable, state or a field can be assigned');
  }
  if ('isFixed' in place && place.isFixed) {
    throw typeProblem(target.at, "a range's counter cannot be assigned");
  }
  let result = frame.evaluate(value, place.type);
  frame.locate(at);
  if (operator) result = emitOperator(frame, frame.top, operator, [load(frame, place), result], at);
  store(frame, place, adapt(frame, result, place.type, at));
}

function jumpUnless(frame: Frame, test: Expression, target: Label): void {
  frame.locate(test.at);
  frame.scope(() => {
    frame.assembler.branch('BEQ', registerOf(frame.evaluate(test, 'bool')), ZERO, target);
  });
}

function emitConditional(frame: Frame, { arms, otherwise }: Conditional, exits: Exits): boolean {
  const { assembler } = frame;
  const end = assembler.label();
  let continues = false;
  for (const arm of arms) {
    const next = assembler.label();
    jumpUnless(frame, arm.test, next);
    const armContinues = emitBlock(frame, arm.body, exits);
    if (armContinues && (arm !== arms.at(-1) || otherwise.length > 0)) assembler.jump(end);
    assembler.place(next);
    continues ||= armContinues;
  }
  const restContinues = emitBlock(frame, otherwise, exits);
  assembler.place(end);
  return continues || restContinues;
}

function emitRepetition(
  frame: Frame,
  body: Block,
  exits: Exits,
  head: { readonly leaveIfDone: (end: Label) => void; readonly step: () => void },
): void {
  const { assembler } = frame;
  const [again, next, end] = [assembler.label(), assembler.label(), assembler.label()];
  assembler.place(again);
  head.leaveIfDone(end);
  emitBlock(frame, body, { ...exits, break: end, continue: next });
  assembler.place(next);
  head.step();
  assembler.jump(again).place(end);
}

function emitLoop(frame: Frame, { start, test, step, body }: Loop, exits: Exits): void {
  if (start) emitStatement(frame, start, exits);
  emitRepetition(frame, body, exits, {
    leaveIfDone: (end) => jumpUnless(frame, test, end),
    step: () => emitBlock(frame, step ? [step] : [], exits),
  });
}

/** The bounds are evaluated once. The counter stays below the end, so its step cannot overflow. */
function emitRangeLoop(frame: Frame, loop: RangeLoop, exits: Exits): void {
  const variable = emitCopy(frame, loop.from, 'int');
  const limit = registerOf(emitCopy(frame, loop.to, 'int'));
  const counter = registerOf(variable);
  frame.declare(loop, variable, true);
  emitRepetition(frame, loop.body, exits, {
    leaveIfDone: (end) => frame.assembler.branch('BGE', counter, limit, end),
    step: () => frame.assembler.emit('ADDI', counter, counter, 1),
  });
}
