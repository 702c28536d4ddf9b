// The contract commands that need no network.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { disassemble, loadProgram, signatureOf } from '@iroha-ts/ivm';
import { DEFAULT_CHAIN_DISCRIMINANT } from '@iroha-ts/model';
import type { GlobalOptions } from '../iroha/global-options.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { print } from '../terminal/output.js';
import { compileSourceFile, readProgramFile } from './program-file.js';

interface Flags extends GlobalOptions {
  readonly out?: string;
  readonly chainDiscriminant?: number;
}

export async function compileFile(flags: Flags, path: string): Promise<void> {
  if (path === '-' && flags.out === undefined) {
    throw new CliError('bad_argument', 'source from standard input needs --out');
  }
  const { out = `${path.replace(/\.ko$/i, '')}.to` } = flags;
  if (resolve(out) === resolve(path)) {
    throw new CliError('bad_argument', '--out would overwrite the source');
  }
  const bytes = await compileSourceFile(
    path,
    flags.chainDiscriminant ?? DEFAULT_CHAIN_DISCRIMINANT,
  );
  reading('--out', () => writeFileSync(out, bytes));
  const { name, entryPoints } = loadProgram(bytes);
  const signatures = entryPoints.map(signatureOf);
  print(flags.outputFormat, { file: out, name, bytes: bytes.length, entry_points: signatures }, [
    `Wrote ${bytes.length} bytes to ${out}`,
    ...signatures.map((signature) => `  ${signature}`),
  ]);
}

export async function disassembleFile(flags: Flags, path: string): Promise<void> {
  const { chainDiscriminant = DEFAULT_CHAIN_DISCRIMINANT } = flags;
  const program = loadProgram(await readProgramFile(path, chainDiscriminant));
  const listing = disassemble(program, { chainDiscriminant }).trimEnd().split('\n');
  const entry_points = program.entryPoints.map(signatureOf);
  print(flags.outputFormat, { name: program.name, entry_points, listing }, listing);
}
