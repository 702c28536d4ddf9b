import { compareUtf8, quote, utf8Length } from '@iroha-ts/codec';
import { SorafsError } from '../errors.js';

/** The names from an archive's root to a file. An archive of one lone file gives it no names. */
export type Path = readonly string[];

export const MAX_PATH_DEPTH = 32;
export const MAX_NAME_BYTES = 255;
const MAX_PATH_BYTES = 1024;

export function invalidPath(path: Path, reason: string): SorafsError {
  return new SorafsError('invalid_path', `the path ${quote(path.join('/'), 200)} ${reason}`);
}

/** A path that passes stays inside the folder that it is unpacked into. */
export function checkPath(path: Path): void {
  if (path.length > MAX_PATH_DEPTH) throw invalidPath(path, `is over ${MAX_PATH_DEPTH} names deep`);
  for (const name of path) {
    const problem = nameProblem(name);
    if (problem) throw invalidPath(path, problem);
  }
  if (utf8Length(path.join('/')) > MAX_PATH_BYTES) {
    throw invalidPath(path, `is longer than ${MAX_PATH_BYTES} bytes`);
  }
}

function nameProblem(name: string): string | undefined {
  if (name === '..') return 'leaves the archive';
  if (name === '' || name === '.') return 'has a name that is empty or "."';
  if (/[/\\]/.test(name))
    return 'has a slash or backslash in a name, so it could leave the archive';
  if (/\p{Cc}/u.test(name) || !name.isWellFormed()) return 'has a name that is not plain text';
  if (utf8Length(name) > MAX_NAME_BYTES) return `has a name of over ${MAX_NAME_BYTES} bytes`;
  return undefined;
}

/** How many names the two paths begin with in common. */
export function sharedDepth(left: Path, right: Path): number {
  const differing = left.findIndex((name, depth) => name !== right[depth]);
  return differing < 0 ? left.length : differing;
}

/** Name by name, in the order of their UTF-8 bytes. */
export function comparePaths(left: Path, right: Path): number {
  const depth = sharedDepth(left, right);
  const [leftName, rightName] = [left[depth], right[depth]];
  if (leftName === undefined || rightName === undefined) return left.length - right.length;
  return compareUtf8(leftName, rightName);
}
