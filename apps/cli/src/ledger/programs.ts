// The flags that give a program and its arguments.
import { Json } from '@iroha-ts/model';
import type { Session } from './session.js';

/** The compiler is loaded only for a command that is given a program. */
export async function readBytecode(session: Session, path: string): Promise<Uint8Array> {
  const { readProgramFile } = await import('../contract/program-file.js');
  return readProgramFile(path, session.context.chainDiscriminant);
}

export async function readArguments(session: Session, text?: string): Promise<Json | null> {
  return text === undefined ? null : session.readJson('--args', Json, text);
}
