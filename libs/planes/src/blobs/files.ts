import { type FileHandle, open, stat } from 'node:fs/promises';
import type { ByteRange } from './blob-store.js';

const PIECE_BYTES = 256 * 1024;

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes(String((Object(error) as NodeJS.ErrnoException).code));
}

/** Undefined if the path leads nowhere. */
export async function ifThere<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
    throw error;
  }
}

export async function withFile<T>(
  path: string,
  flags: string,
  use: (file: FileHandle) => Promise<T>,
): Promise<T> {
  const file = await open(path, flags, 0o600);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

/** Makes the names in a folder durable. */
export function syncFolder(path: string): Promise<void> {
  return withFile(path, 'r', (folder) => folder.sync());
}

export async function sizeOfFile(path: string): Promise<number | undefined> {
  const found = await ifThere(stat(path));
  return found?.isFile() ? found.size : undefined;
}

/** It is opened at the first piece, so a reader that never starts holds nothing. */
export async function* piecesOfFile(path: string, range?: ByteRange): AsyncGenerator<Uint8Array> {
  const file = await open(path, 'r');
  try {
    const end = Math.min(range?.end ?? Infinity, (await file.stat()).size);
    for (let position = range?.start ?? 0; position < end;) {
      const piece = Buffer.allocUnsafeSlow(Math.min(PIECE_BYTES, end - position));
      const { bytesRead } = await file.read(piece, 0, piece.length, position);
      if (bytesRead === 0) return;
      position += bytesRead;
      yield piece.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

export async function collect(
  pieces: AsyncIterable<Uint8Array> | undefined,
): Promise<Uint8Array | undefined> {
  if (!pieces) return undefined;
  const all: Uint8Array[] = [];
  for await (const piece of pieces) all.push(piece);
  return all.length === 1 ? all[0] : Buffer.concat(all);
}
