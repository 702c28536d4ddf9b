import { ARGUMENT_REGISTERS, type Assembler, STACK_POINTER } from '@iroha-ts/ivm';
import { parametersOf, type Signature } from '../declarations.js';
import { leavesOf, nameOfType, typeProblem } from '../types.js';
import { type Compilation, Frame, RETURN_ADDRESS } from './frame.js';
import { emitBlock } from './statements.js';

/** So many registers are within reach of a signed byte's offset. */
const GROUP_SIZE = 15;

function inGroups(registers: readonly number[]): number[][] {
  const length = Math.ceil(registers.length / GROUP_SIZE);
  return Array.from({ length }, (_, at) => registers.slice(at * GROUP_SIZE, (at + 1) * GROUP_SIZE));
}

function save(assembler: Assembler, registers: readonly number[]): void {
  for (const group of inGroups(registers)) {
    assembler.emit('ADDI', STACK_POINTER, STACK_POINTER, -8 * group.length);
    group.forEach((register, at) => assembler.emit('STORE64', STACK_POINTER, register, 8 * at));
  }
}

function restore(assembler: Assembler, registers: readonly number[]): void {
  for (const group of inGroups(registers).reverse()) {
    group.forEach((register, at) => assembler.emit('LOAD64', register, STACK_POINTER, 8 * at));
    assembler.emit('ADDI', STACK_POINTER, STACK_POINTER, 8 * group.length);
  }
}

/** The machine starts here, with the arguments in their registers. */
export function emitEntryPoint(assembler: Assembler, signature: Signature): void {
  const { declaration, returns, label } = signature;
  if (declaration.entry === undefined) return;
  assembler.entryPoint({
    name: declaration.name,
    kind: declaration.entry,
    params: parametersOf(signature),
    returns: returns === undefined ? null : nameOfType(returns),
    results: returns === undefined ? [] : leavesOf(returns),
    permission: declaration.permission?.name ?? null,
  });
  assembler.line(declaration.at.line).jump(label, RETURN_ADDRESS).emit('HALT');
}

/** The prologue comes last, since only the body shows which registers need saving. */
export function emitFunction(compilation: Compilation, signature: Signature): void {
  const { declaration, params, returns, label } = signature;
  const { assembler } = compilation;
  const frame = new Frame(compilation);
  const [body, exit] = [assembler.label(), assembler.label()];

  assembler.place(body);
  frame.locate(declaration.at);
  let passed = 0;
  for (const param of params) {
    const variable = frame.settle(frame.top, param.type, ARGUMENT_REGISTERS.slice(passed));
    frame.declare(param, variable);
    passed += variable.registers.length;
  }
  const runsOffEnd = emitBlock(frame, declaration.body, { returns, return: exit });
  if (runsOffEnd && returns !== undefined) {
    const reason = `${declaration.name} must return ${nameOfType(returns)} on every path`;
    throw typeProblem(declaration.at, reason);
  }

  frame.locate(declaration.at);
  assembler.place(exit);
  restore(assembler, frame.used);
  assembler.emit('JR', RETURN_ADDRESS).place(label);
  save(assembler, frame.used);
  assembler.jump(body);
}
