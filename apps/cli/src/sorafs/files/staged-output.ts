import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { CliError } from '../../terminal/cli-error.js';
import { fileFailure } from '../../terminal/input-file.js';
import { locate } from './source-files.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export type Write = (bytes: Uint8Array | string) => void;

export function writing<T>(path: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw new CliError('bad_file', `cannot write ${path}: ${fileFailure(error)}`);
  }
}

/** Has `fill` make a file or folder beside `target`, which takes its place only once it is whole. */
export async function staged<T>(target: string, fill: (draft: string) => Promise<T>): Promise<T> {
  const place = (await locate(target)) ?? resolve(target);
  const draft = join(dirname(place), `.sorafs-${randomBytes(6).toString('hex')}.partial`);
  writing(target, () => fs.mkdirSync(dirname(place), { recursive: true }));
  const discard = (): void => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
    fs.rmSync(draft, { recursive: true, force: true });
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    const result = await fill(draft);
    writing(target, () => fs.renameSync(draft, place));
    return result;
  } finally {
    discard();
  }
}

/** Writes a whole file or nothing. A device or a pipe cannot be replaced, so it is written as it is. */
export function stagedFile<T>(target: string, fill: (write: Write) => Promise<T>): Promise<T> {
  const into = async (path: string): Promise<T> => {
    const file = writing(target, () => fs.openSync(path, 'w'));
    try {
      return await fill((bytes) => writing(target, () => fs.writeFileSync(file, bytes)));
    } finally {
      fs.closeSync(file);
    }
  };
  const existing = writing(target, () => fs.statSync(target, { throwIfNoEntry: false }));
  return existing && !existing.isFile() ? into(target) : staged(target, into);
}

/** Does nothing if the flag that names the file was left out. */
export async function writeIfAsked(
  target: string | undefined,
  content: Uint8Array | string,
): Promise<void> {
  if (target === undefined) return;
  await stagedFile(target, (write) => {
    write(content);
    return Promise.resolve();
  });
}
