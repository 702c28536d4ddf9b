import { type Field, VALUE_TYPES, type ValueType } from '@iroha-ts/ivm';
import { type Position, Problem } from './compile-error.js';

export interface Struct {
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly type: Type }[];
  /** Its scalars in order, by dotted path. A value takes one register for each. */
  readonly leaves: readonly Field[];
  readonly depth: number;
}

/** There is one object for each struct, so `===` compares types. */
export type Type = ValueType | Struct;

export const SCALAR_TYPES: ReadonlyMap<string, ValueType> = new Map([
  ...VALUE_TYPES.map((type) => [type, type] as const),
  ['i64', 'int'],
  ['number', 'int'],
  ['Blob', 'bytes'],
  ['Amount', 'Numeric'],
  ['Balance', 'Numeric'],
  ['fixed_u128', 'Numeric'],
]);

export function nameOfType(type: Type): string {
  return typeof type === 'string' ? type : type.name;
}

/** How syscalls name a type. */
export function numberOfType(type: ValueType): number {
  return VALUE_TYPES.indexOf(type);
}

export function leavesOf(type: Type, path = ''): readonly Field[] {
  if (typeof type === 'string') return [{ name: path, type }];
  if (path === '') return type.leaves;
  return type.leaves.map((leaf) => ({ ...leaf, name: `${path}.${leaf.name}` }));
}

export function typeProblem(at: Position, reason: string): Problem {
  return new Problem('type', at, reason);
}

/** A field's type, and which of the struct's registers it takes. */
export function fieldOf(
  type: Type,
  name: string,
  at: Position,
): { type: Type; start: number; end: number } {
  let start = 0;
  for (const field of typeof type === 'string' ? [] : type.fields) {
    const end = start + leavesOf(field.type).length;
    if (field.name === name) return { type: field.type, start, end };
    start = end;
  }
  throw typeProblem(at, `${nameOfType(type)} has no field ${name}`);
}
