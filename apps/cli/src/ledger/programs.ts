// The flags that give a program and its arguments.
import { Json } from '@iroha-ts/model';
import { CliError } from '../terminal/cli-error.js';
import { readInputFile } from '../terminal/input-file.js';
import type { Session } from './session.js';

/** An empty file must not pass: as an executor it would mean "remove the program". */
export async function readBytecode(path: string): Promise<Uint8Array> {
  const bytecode = await readInputFile(path);
  if (bytecode.length === 0) throw new CliError('bad_file', `${path} is empty`);
  if (path.endsWith('.ko')) {
    throw new CliError('bad_file', `${path} is source; give the file that \`compile\` makes of it`);
  }
  return bytecode;
}

export async function readArguments(session: Session, text?: string): Promise<Json | null> {
  return text === undefined ? null : session.readJson('--args', Json, text);
}
