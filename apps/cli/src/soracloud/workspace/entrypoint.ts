import { posix } from 'node:path';
import { didYouMean } from '@iroha-ts/codec';
import type { DiskFile } from '../../sorafs/files/source-files.js';
import type { PackedFolder } from './app-folder.js';

/** Where a host puts the bundle. */
const BUNDLE_MOUNT = '/app';

async function headOf(file: DiskFile): Promise<string> {
  for await (const piece of file.read())
    return Buffer.from(piece.subarray(0, 256)).toString('latin1');
  return '';
}

/** Why a host could not start it. A program outside the bundle, such as `/bin/sh`, is the host's. */
export async function entrypointProblem(
  entrypoint: string,
  { folder, files }: PackedFolder,
): Promise<string | undefined> {
  const wanted = posix.relative(BUNDLE_MOUNT, posix.resolve(BUNDLE_MOUNT, entrypoint));
  if (entrypoint === '' || wanted.startsWith('../')) return undefined;
  const paths = files.map(({ path }) => path.join('/'));
  const file = files[paths.indexOf(wanted)];
  if (file === undefined) return `${folder} has no file ${wanted}${didYouMean(wanted, paths)}`;
  if (/\.[cm]?js$/.test(wanted)) return undefined;

  const head = await headOf(file);
  if (/^#![^\n]*\r/.test(head)) return `${wanted} has Windows line ends; save it with LF`;
  if (head.startsWith('#!') || head.startsWith('\x7fELF')) return undefined;
  return `${wanted} is not JavaScript or a Linux program, and does not start with #!`;
}
