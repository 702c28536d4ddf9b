import { blake3Hex } from '@iroha-ts/crypto';
import { SorafsError } from '../errors.js';
import { comparePaths, type Path, sharedDepth } from './path.js';
import type { Chunk, Plan, PlannedFile } from './plan.js';

export type ReadChunk = (chunk: Chunk, index: number) => Promise<Uint8Array>;

export function checkChunk({ offset, length, digest }: Chunk, bytes: Uint8Array): void {
  if (bytes.length !== length || blake3Hex(bytes) !== digest) {
    const reason = `the chunk at offset ${offset} does not match its digest ${digest}`;
    throw new SorafsError('corrupt_chunk', reason, { digest, offset });
  }
}

export function findFile({ files }: Plan, path: Path): PlannedFile | undefined {
  const file = files[firstWhere(files, (other) => comparePaths(other.path, path) >= 0)];
  return file && comparePaths(file.path, path) === 0 ? file : undefined;
}

export function isDirectory({ files }: Plan, path: Path): boolean {
  const file = files[firstWhere(files, (other) => comparePaths(other.path, path) > 0)];
  return file !== undefined && sharedDepth(path, file.path) === path.length;
}

/** The index of the first item that passes, in a list whose passing items all come last. */
export function firstWhere<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}
