// Every variable and temporary lives in a register, taken and given back as on a stack. A function
// saves those that it uses, so a call disturbs only the argument and scratch registers.
import type { JsonContext } from '@iroha-ts/codec';
import { ARGUMENT_REGISTERS, type Assembler, type Label, type SyscallName } from '@iroha-ts/ivm';
import { type Position, Problem } from '../compile-error.js';
import type { Declarations } from '../declarations.js';
import type { Expression, Named } from '../syntax/tree.js';
import { leavesOf, type Type, typeProblem } from '../types.js';

export const ZERO = 0;
export const RETURN_ADDRESS = 1;
/** These hold nothing across a call or another expression. */
export const SCRATCH = [4, 5, 6] as const;
export const RESULT = 10;
const FIRST_LOCAL = 76;
const REGISTER_COUNT = 256;

/** A computed value. Its registers may be a variable's own, so they are only for reading. */
export interface Operand {
  readonly type: Type;
  readonly registers: readonly number[];
  /** Straight from `/`, which may have dropped a fraction that a quantity could hold. */
  readonly isQuotient?: boolean;
}

export interface Variable extends Operand {
  readonly isFixed: boolean;
}

export interface Compilation {
  readonly assembler: Assembler;
  readonly declarations: Declarations;
  readonly context: JsonContext;
  /** Emits an expression, converted to `type` if one is given. It is here to avoid import cycles. */
  readonly evaluate: (frame: Frame, node: Expression, type?: Type) => Operand;
}

/** A syscall's argument: a register, or a constant. */
export type Argument = number | { readonly constant: number };

export function registerOf({ registers }: Operand): number {
  return registers[0] ?? ZERO;
}

/** The registers and names of the function being compiled. */
export class Frame {
  readonly assembler: Assembler;
  readonly declarations: Declarations;
  readonly context: JsonContext;
  /** The first free register. Setting it back frees all that were taken since. */
  top = FIRST_LOCAL;
  /** What an error about registers points to. */
  at: Position = { line: 1, column: 1 };
  private readonly compilation: Compilation;
  private peak = FIRST_LOCAL;
  private makesCalls = false;
  private readonly variables: (Variable & { readonly name: string })[] = [];

  constructor(compilation: Compilation) {
    this.compilation = compilation;
    this.assembler = compilation.assembler;
    this.declarations = compilation.declarations;
    this.context = compilation.context;
  }

  /** What the function must save for its caller. It is known only once the body is emitted. */
  get used(): number[] {
    const locals = Array.from({ length: this.peak - FIRST_LOCAL }, (_, at) => FIRST_LOCAL + at);
    return this.makesCalls ? [RETURN_ADDRESS, ...locals] : locals;
  }

  evaluate(node: Expression, type?: Type): Operand {
    return this.compilation.evaluate(this, node, type);
  }

  /** Run-time errors in what is emitted next will name this line. */
  locate(at: Position): void {
    this.at = at;
    this.assembler.line(at.line);
  }

  allocate(type: Type): Operand {
    const registers = leavesOf(type).map(() => this.top++);
    if (this.top > REGISTER_COUNT) {
      const limit = REGISTER_COUNT - FIRST_LOCAL;
      const reason = `a function can hold ${limit} values at once, and this needs more; split it`;
      throw new Problem('limit_exceeded', this.at, reason);
    }
    this.peak = Math.max(this.peak, this.top);
    return { type, registers };
  }

  /** In order, which is safe when the ranges are apart or the targets are the lower. */
  move(targets: readonly number[], sources: readonly number[]): void {
    sources.slice(0, targets.length).forEach((source, index) => {
      if (targets[index] !== source) this.assembler.emit('ADDI', targets[index], source, 0);
    });
  }

  /** Frees every register from `top` on, and keeps a value in the first of them. */
  settle(top: number, type: Type, sources: readonly number[]): Operand {
    this.top = top;
    const operand = this.allocate(type);
    this.move(operand.registers, sources);
    return operand;
  }

  call(label: Label, args: readonly number[]): void {
    this.makesCalls = true;
    this.move(ARGUMENT_REGISTERS, args);
    this.assembler.jump(label, RETURN_ADDRESS);
  }

  /** Only the first argument may be in an argument register already. */
  syscall(name: SyscallName, ...args: readonly Argument[]): void {
    args.forEach((argument, index) => {
      if (typeof argument === 'number') this.move([RESULT + index], [argument]);
      else this.assembler.constant(RESULT + index, argument.constant);
    });
    this.assembler.syscall(name);
  }

  declare({ name, at }: Named, operand: Operand, isFixed = false): void {
    if (this.declarations.states.has(name) || this.declarations.constants.has(name)) {
      throw typeProblem(at, `${name} would hide the state or constant of that name`);
    }
    this.variables.push({ ...operand, name, isFixed });
  }

  variable(name: string): Variable | undefined {
    return this.variables.findLast((variable) => variable.name === name);
  }

  /** Afterwards, the names and registers that `emit` took are free again. */
  scope<T>(emit: () => T): T {
    const { top } = this;
    const { length } = this.variables;
    const result = emit();
    this.top = top;
    this.variables.length = length;
    return result;
  }
}
