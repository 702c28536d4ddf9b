import { isUtf8 } from 'node:buffer';
import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { checkPath, MAX_FILES, type Path, type SourceFile } from '@iroha-ts/sorafs';
import { CliError } from '../../terminal/cli-error.js';
import { fileFailure } from '../../terminal/input-file.js';

const PIECE_BYTES = 2 ** 20;

export interface DiskFile extends SourceFile {
  /** With no link in it. */
  readonly location: string;
}

function unreadable(path: string, error: unknown): CliError {
  if (error instanceof CliError) return error;
  return new CliError('bad_file', `cannot read ${path}: ${fileFailure(error)}`);
}

/** It reads in this thread, which costs half the CPU time, and lets other work in between pieces. */
export async function* readPieces(path: string, flags = 0): AsyncIterable<Uint8Array> {
  let file: number | undefined;
  try {
    file = openSync(path, constants.O_RDONLY | flags);
    const status = fstatSync(file);
    const size = status.isFile() ? Math.min(status.size + 1, PIECE_BYTES) : PIECE_BYTES;
    for (;;) {
      const piece = Buffer.allocUnsafeSlow(size);
      const length = readSync(file, piece);
      if (length === 0) return;
      yield piece.subarray(0, length);
      await setImmediate();
    }
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** One lone file, or every file below a folder. A link inside the folder is refused. */
export async function listFiles(
  input: string,
  isLeftOut: (path: Path) => boolean = () => false,
): Promise<DiskFile[]> {
  const files: DiskFile[] = [];
  const add = (path: Path, location: string): void => {
    const read = (): AsyncIterable<Uint8Array> => readPieces(location, constants.O_NOFOLLOW);
    if (files.push({ path, location, read }) > MAX_FILES) {
      throw new CliError('bad_file', `${input} has more than ${MAX_FILES} files`);
    }
  };

  const visit = async (folder: string, above: Path): Promise<void> => {
    const entries = await readdir(folder, { withFileTypes: true, encoding: 'buffer' }).catch(
      (error: unknown) => Promise.reject(unreadable(join(input, ...above), error)),
    );
    for (const entry of entries) {
      const name = entry.name.toString();
      const path = [...above, name];
      if (isLeftOut(path)) continue;
      const refusal = (reason: string): CliError =>
        new CliError('bad_file', `cannot pack ${join(input, ...path)}: ${reason}`);
      if (!isUtf8(entry.name)) throw refusal('its name is not UTF-8');
      checkPath(path);
      if (entry.isDirectory()) await visit(join(folder, name), path);
      else if (entry.isFile()) add(path, join(folder, name));
      else if (entry.isSymbolicLink()) throw refusal('it is a link; copy in what it points to');
      else throw refusal('it is neither a file nor a folder');
    }
  };

  const [root, status] = await Promise.all([realpath(input), stat(input)]).catch((error: unknown) =>
    Promise.reject(unreadable(input, error)),
  );
  if (status.isDirectory()) await visit(root, []);
  else if (status.isFile()) add([], root);
  else throw new CliError('bad_file', `${input} is neither a file nor a folder`);
  if (files.length === 0) throw new CliError('bad_file', `${input} holds no file`);
  return files;
}

/** The path without its links, or undefined if nothing is there. */
export function locate(path: string): Promise<string | undefined> {
  return realpath(path).catch(() => undefined);
}
