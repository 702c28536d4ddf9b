import type { Position } from '../compile-error.js';

type Node<Kind extends string, Parts = unknown> = Readonly<{ kind: Kind; at: Position } & Parts>;

export interface Named {
  readonly name: string;
  readonly at: Position;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';
export type Comparator = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type BinaryOperator = ArithmeticOperator | Comparator | '&&' | '||';

export type Call = Node<'call', { name: string; args: readonly Expression[] }>;
export type Method = Node<
  'method',
  { target: Expression; name: string; args: readonly Expression[] }
>;
export type Binary = Node<
  'binary',
  { operator: BinaryOperator; left: Expression; right: Expression }
>;
export type Choice = Node<'choice', { test: Expression; then: Expression; otherwise: Expression }>;
export type Construction = Node<
  'construction',
  { name: string; fields: readonly (Named & { readonly value: Expression })[] }
>;

export type Expression =
  | Node<'integer', { value: bigint }>
  | Node<'decimal', { digits: string }>
  | Node<'boolean', { value: boolean }>
  | Node<'string', { value: string }>
  | Node<'bytes', { value: Uint8Array }>
  | Node<'name', { name: string }>
  | Node<'unary', { operator: '-' | '!'; operand: Expression }>
  | Node<'field', { target: Expression; name: string }>
  | Node<'index', { target: Expression; key: Expression }>
  | Binary
  | Choice
  | Call
  | Method
  | Construction;

export type Block = readonly Statement[];

export type Assignment = Node<
  'assign',
  { target: Expression; operator: ArithmeticOperator | undefined; value: Expression }
>;
export type Conditional = Node<
  'if',
  { arms: readonly { readonly test: Expression; readonly body: Block }[]; otherwise: Block }
>;
export type Loop = Node<
  'loop',
  { start: Statement | undefined; test: Expression; step: Statement | undefined; body: Block }
>;
export type RangeLoop = Node<
  'range',
  { name: string; from: Expression; to: Expression; body: Block }
>;

export type Statement =
  | Node<'let', { name: string; type: Named | undefined; value: Expression }>
  | Node<'evaluate', { value: Expression }>
  | Node<'return', { value: Expression | undefined }>
  | Node<'break'>
  | Node<'continue'>
  | Assignment
  | Conditional
  | Loop
  | RangeLoop;

export interface Typed extends Named {
  readonly type: Named;
}

export interface StructDeclaration extends Named {
  readonly fields: readonly Typed[];
}

/** A map has a key type, and `type` is that of its values. */
export interface StateDeclaration extends Typed {
  readonly key: Named | undefined;
}

export interface ConstantDeclaration extends Named {
  readonly type: Named | undefined;
  readonly value: Expression;
}

export interface FunctionDeclaration extends Named {
  /** Undefined for a function that only the program itself can call. */
  readonly entry: 'Public' | 'View' | 'Init' | undefined;
  readonly params: readonly Typed[];
  readonly returns: Named | undefined;
  readonly permission: Named | undefined;
  readonly body: Block;
}

export interface Unit {
  name: string;
  readonly structs: StructDeclaration[];
  readonly states: StateDeclaration[];
  readonly constants: ConstantDeclaration[];
  readonly functions: FunctionDeclaration[];
}
