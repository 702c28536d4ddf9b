import { assembleBody, type FunctionSource, VALUE_TYPES } from './function-body.js';
import { unsigned, vector } from './leb128.js';

export interface ModuleSource<Name extends string = string> {
  /** The memory's first size, in pages of 64 KiB. */
  readonly pages: number;
  readonly functions: Readonly<Record<Name, FunctionSource>>;
}

const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { type: 1, function: 3, memory: 5, export: 7, code: 10 };
const EXPORT_KINDS = { function: 0, memory: 2 };
const FUNCTION_TYPE = 0x60;
const NO_MAXIMUM = 0;

/** A binary module that imports nothing, and exports each function and its `memory`. */
export function assemble({ pages, functions }: ModuleSource): Uint8Array {
  const sources = Object.values(functions);
  const exported = Object.keys(functions).map((name, index) => exportOf(name, 'function', index));
  const typeIndices = sources.map((_, index) => unsigned(index));
  return Uint8Array.from([
    ...MAGIC_AND_VERSION,
    ...section('type', sources.map(signature)),
    ...section('function', typeIndices),
    ...section('memory', [[NO_MAXIMUM, ...unsigned(pages)]]),
    ...section('export', [exportOf('memory', 'memory', 0), ...exported]),
    ...section('code', sources.map(assembleBody)),
  ]);
}

function section(name: keyof typeof SECTIONS, items: readonly number[][]): number[] {
  return [SECTIONS[name], ...vector(vector(items))];
}

function signature({ params, result }: FunctionSource): number[] {
  return [
    FUNCTION_TYPE,
    ...vector(Object.values(params).map((type) => VALUE_TYPES[type])),
    ...vector(result ? [VALUE_TYPES[result]] : []),
  ];
}

function exportOf(name: string, kind: keyof typeof EXPORT_KINDS, index: number): number[] {
  return [...vector([...new TextEncoder().encode(name)]), EXPORT_KINDS[kind], ...unsigned(index)];
}
