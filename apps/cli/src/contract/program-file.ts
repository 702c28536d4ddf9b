import { loadProgram } from '@iroha-ts/ivm';
import { compile, CompileError } from '@iroha-ts/kotodama';
import { CliError, reading } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import { inform } from '../terminal/output.js';

/** A failure shows the source line on standard error, above the usual one-line error. */
export async function compileSourceFile(
  path: string,
  chainDiscriminant: number,
): Promise<Uint8Array> {
  const source = await readInputFile(path);
  try {
    return compile(source, { file: path === '-' ? 'standard input' : path, chainDiscriminant });
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    inform(error.excerpt);
    throw new CliError('bad_file', error.summary);
  }
}

/** Bytecode that loads. A `.ko` file is compiled first. */
export async function readProgramFile(
  path: string,
  chainDiscriminant: number,
): Promise<Uint8Array> {
  if (/\.ko$/i.test(path)) return compileSourceFile(path, chainDiscriminant);
  const bytes = await readInputFile(path);
  return reading(path, () => loadProgram(bytes)).bytes;
}
