import {
  boundedString,
  defineFrame,
  fixedHex,
  type Frame,
  mapped,
  named,
  struct,
  type Type,
  u32,
  utf8Length,
  vec,
} from '@iroha-ts/codec';
import { type ChunkProfile, findProfile } from '../chunker/profile.js';
import { checkCount, SorafsError } from '../errors.js';
import {
  checkPath,
  comparePaths,
  invalidPath,
  MAX_NAME_BYTES,
  MAX_PATH_DEPTH,
  type Path,
  sharedDepth,
} from './path.js';

export const MAX_CHUNKS = 131_072;
export const MAX_FILES = 65_536;
export const MAX_DIRECTORIES = 65_536;
/** An archive names a folder once, and a plan for each file in it. These keep a plan small too. */
const MAX_NAMES_IN_PATHS = 524_288;
const MAX_BYTES_IN_PATHS = 8 * 2 ** 20;

export interface Chunk {
  /** In the payload, which is every file's bytes joined in the order of their paths. */
  readonly offset: number;
  readonly length: number;
  readonly digest: string;
}

export interface PlannedFile {
  readonly path: Path;
  readonly offset: number;
  readonly size: number;
  readonly firstChunk: number;
  readonly chunkCount: number;
}

/** Fixes every byte of an archive but those of its chunks, which it names by digest. */
export interface Plan {
  readonly profile: ChunkProfile;
  readonly size: number;
  readonly chunks: readonly Chunk[];
  readonly files: readonly PlannedFile[];
}

export type ChunkOutline = Pick<Chunk, 'length' | 'digest'>;
export type FileOutline = Pick<PlannedFile, 'path' | 'chunkCount'>;

/** Works out the offsets, and refuses what no folder or file could have been packed into. */
export function makePlan(
  profile: ChunkProfile,
  chunkOutlines: readonly ChunkOutline[],
  fileOutlines: readonly FileOutline[],
): Plan {
  checkCount(chunkOutlines.length, MAX_CHUNKS, 'chunks');
  checkPaths(fileOutlines.map(({ path }) => path));
  const counted = fileOutlines.reduce((sum, { chunkCount }) => sum + chunkCount, 0);
  if (counted !== chunkOutlines.length) {
    const reason = `the files have ${counted} chunks, but there are ${chunkOutlines.length}`;
    throw new SorafsError('invalid_plan', reason);
  }

  const chunks: Chunk[] = [];
  let size = 0;
  const files = fileOutlines.map(({ path, chunkCount }): PlannedFile => {
    const [offset, firstChunk] = [size, chunks.length];
    const own = chunkOutlines.slice(firstChunk, firstChunk + chunkCount);
    checkLengths(profile, own);
    for (const { length, digest } of own) {
      chunks.push({ offset: size, length, digest });
      size += length;
    }
    return { path, offset, size: size - offset, firstChunk, chunkCount };
  });
  if (size === 0 && files[0]?.path.length === 0) {
    throw new SorafsError('invalid_plan', 'an archive cannot be one empty file');
  }
  return { profile, size, chunks, files };
}

/** The paths must ascend. No two may be the same, and none may be a folder of another. */
export function checkPaths(paths: readonly Path[]): void {
  if (paths.length === 0) throw new SorafsError('invalid_plan', 'an archive needs a file');
  checkCount(paths.length, MAX_FILES, 'files');
  let [directories, names, bytes] = [1, 0, 0];
  let previous: Path | undefined;
  for (const path of paths) {
    checkPath(path);
    const shared = previous ? sharedDepth(previous, path) : 0;
    if (shared === previous?.length) {
      const reason = shared === path.length ? 'appears twice' : 'is both a file and a folder';
      throw invalidPath(previous, reason);
    }
    if (previous && comparePaths(previous, path) > 0) throw invalidPath(path, 'is out of order');
    directories += path.length - 1 - shared;
    checkCount((names += path.length), MAX_NAMES_IN_PATHS, 'names in all its paths');
    checkCount((bytes += utf8Length(path.join('/'))), MAX_BYTES_IN_PATHS, 'bytes in all its paths');
    previous = path;
  }
  checkCount(directories, MAX_DIRECTORIES, 'folders');
}

function checkLengths({ handle, minSize, maxSize }: ChunkProfile, file: ChunkOutline[]): void {
  const lastMinimum = file.length === 1 ? 0 : 1;
  const fits = ({ length }: ChunkOutline, index: number): boolean =>
    length <= maxSize && (index < file.length - 1 ? length > minSize : length >= lastMinimum);
  if (file.length === 0 || !file.every(fits)) {
    throw new SorafsError('invalid_plan', `a file's chunks do not have the lengths of ${handle}`);
  }
}

const StoredPlan = struct({
  profile: boundedString(64),
  chunks: vec(struct({ length: u32, digest: fixedHex(32) }), { max: MAX_CHUNKS }),
  files: vec(
    struct({ path: vec(boundedString(MAX_NAME_BYTES), { max: MAX_PATH_DEPTH }), chunk_count: u32 }),
    { max: MAX_FILES },
  ),
});

export const Plan: Type<Plan> = named(
  'SorafsPlan',
  mapped(StoredPlan, {
    decode: ({ profile, chunks, files }) =>
      makePlan(
        findProfile(profile),
        chunks,
        files.map(({ path, chunk_count }) => ({ path, chunkCount: chunk_count })),
      ),
    encode: ({ profile, chunks, files }: Plan) => ({
      profile: profile.handle,
      chunks,
      files: files.map(({ path, chunkCount }) => ({ path, chunk_count: chunkCount })),
    }),
  }),
);

export const PlanFrame: Frame<Plan> = defineFrame('iroha_ts::v1::SorafsPlan', Plan, 'compact');
