import { CodedError, decodeText, encodeUtf8, type JsonContext, utf8Length } from '@iroha-ts/codec';
import { Assembler, MAX_ENTRY_POINTS, MAX_PROGRAM_BYTES } from '@iroha-ts/ivm';
import { DEFAULT_CHAIN_DISCRIMINANT } from '@iroha-ts/model';
import { emitConstant, evaluate } from './codegen/expressions.js';
import { Frame } from './codegen/frame.js';
import { emitEntryPoint, emitFunction } from './codegen/functions.js';
import { tooLarge } from './codegen/statements.js';
import { CompileError, Problem } from './compile-error.js';
import { Declarations } from './declarations.js';
import { parse } from './syntax/parser.js';
import type { Unit } from './syntax/tree.js';
import { typeProblem } from './types.js';

export interface CompileOptions {
  /** What errors call the source. */
  readonly file?: string | undefined;
  /** The network that account addresses in the source are written for. */
  readonly chainDiscriminant?: number | undefined;
}

/** As UTF-8 with plain line ends, so that the limit does not depend on how a file was saved. */
export const MAX_SOURCE_BYTES = 256 * 1024;
const MAX_FILE_BYTES = 8 * MAX_SOURCE_BYTES;

const START = { line: 1, column: 1 };

function textOf(source: string | Uint8Array): string {
  try {
    if (source.length <= MAX_FILE_BYTES) {
      const text = decodeText(typeof source === 'string' ? encodeUtf8(source) : source);
      if (utf8Length(text) <= MAX_SOURCE_BYTES) return text;
    }
  } catch (error) {
    throw error instanceof CodedError ? new Problem('syntax', START, error.message) : error;
  }
  throw new Problem('limit_exceeded', START, `the source is over ${MAX_SOURCE_BYTES} bytes`);
}

function checkEntryPoints({ functions }: Unit): void {
  const entries = functions.filter(({ entry }) => entry !== undefined);
  if (entries.length === 0) {
    throw typeProblem(START, 'there is no entry point: declare a kotoage fn, or fn main');
  }
  const excess = entries[MAX_ENTRY_POINTS];
  if (excess === undefined) return;
  const reason = `a program may have at most ${MAX_ENTRY_POINTS} entry points`;
  throw new Problem('limit_exceeded', excess.at, reason);
}

function generate(unit: Unit, context: JsonContext): Uint8Array {
  const assembler = new Assembler();
  const declarations = new Declarations(unit, assembler);
  const compilation = { assembler, declarations, context, evaluate };
  // Constants are checked even if nothing uses them, and that code is thrown away.
  for (const constant of unit.constants) {
    emitConstant(new Frame({ ...compilation, assembler: new Assembler() }), constant);
  }
  for (const signature of declarations.functions.values()) emitEntryPoint(assembler, signature);
  for (const signature of declarations.functions.values()) emitFunction(compilation, signature);
  checkEntryPoints(unit);
  const bytes = assembler.finish(unit.name);
  if (bytes.length > MAX_PROGRAM_BYTES) throw tooLarge(START);
  return bytes;
}

/** Compiles Kotodama to an IVM program. The same text always gives the same bytes. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): Uint8Array {
  const { file = 'source', chainDiscriminant = DEFAULT_CHAIN_DISCRIMINANT } = options;
  let text = '';
  try {
    text = textOf(source);
    return generate(parse(text), { chainDiscriminant });
  } catch (error) {
    throw error instanceof Problem ? new CompileError(error, file, text) : error;
  }
}
