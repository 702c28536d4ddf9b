import { signed, unsigned, vector } from './leb128.js';
import { OPCODES, type Operand } from './opcodes.js';

export const VALUE_TYPES = { i32: 0x7f, i64: 0x7e, v128: 0x7b } as const;
export type ValueType = keyof typeof VALUE_TYPES;

export interface FunctionSource {
  readonly params: Readonly<Record<string, ValueType>>;
  readonly locals?: Readonly<Record<string, ValueType>>;
  readonly result?: ValueType;
  /** Flat WebAssembly text, with `;;` comments. Locals and labels go by name; blocks give no value. */
  readonly body: string;
}

const NO_BLOCK_RESULT = 0x40;
const BYTE_ALIGNED = 0;
const END = 0x0b;

/** A function's entry in the code section. */
export function assembleBody({ params, locals = {}, body }: FunctionSource): number[] {
  const words = body.replace(/;;.*/g, '').match(/\S+/g) ?? [];
  const localNames = [...Object.keys(params), ...Object.keys(locals)].map((name) => `$${name}`);
  /** The open blocks, innermost first. */
  const labels: (string | undefined)[] = [];

  const next = (): string => words.shift() ?? fail('the text ends inside an instruction');
  const optional = (prefix: string): string | undefined =>
    words[0]?.startsWith(prefix) ? next() : undefined;
  const indexIn = (names: readonly (string | undefined)[]): number[] => {
    const name = next();
    return names.includes(name) ? unsigned(names.indexOf(name)) : fail(`${name} is not declared`);
  };

  const operands: Record<Operand, () => number[]> = {
    none: () => [],
    block() {
      labels.unshift(optional('$'));
      return [NO_BLOCK_RESULT];
    },
    label: () => indexIn(labels),
    local: () => indexIn(localNames),
    memory: () => [BYTE_ALIGNED, ...unsigned(Number(optional('offset=')?.split('=')[1] ?? 0))],
    i32: () => signed(BigInt.asIntN(32, BigInt(next()))),
    i64: () => signed(BigInt.asIntN(64, BigInt(next()))),
    lanes: () => Array.from({ length: 16 }, () => Number(next())),
  };

  const code = vector(Object.values(locals).map((type) => [1, VALUE_TYPES[type]]));
  while (words.length > 0) {
    const name = next();
    const { bytes, operand } = OPCODES.get(name) ?? fail(`${name} is not a known instruction`);
    code.push(...bytes, ...operands[operand]());
    if (name === 'end') labels.shift();
  }
  return vector([...code, END]);
}

function fail(reason: string): never {
  throw new SyntaxError(`cannot assemble WebAssembly: ${reason}`);
}
