import { concatBytes, quote } from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import { type Bytes, ByteSource } from '../byte-source.js';
import { splitChunks } from '../chunker/chunker.js';
import { type ChunkProfile, SF1 } from '../chunker/profile.js';
import { SorafsError } from '../errors.js';
import { checkChunk, type ReadChunk } from '../plan/content.js';
import { comparePaths, type Path } from '../plan/path.js';
import { type Chunk, checkPaths, type FileOutline, makePlan, type Plan } from '../plan/plan.js';
import { type Archive, CarTally, PayloadTally } from './archive.js';
import { type Layout, layoutOf, sectionPrefix } from './layout.js';

export interface SourceFile {
  readonly path: Path;
  /** Gives the file from its start, each time it is called. */
  read(): Bytes;
}

type CheckedChunks = AsyncIterable<readonly [Chunk, Uint8Array]>;

/** Reads each file twice, because an archive begins with its root, which depends on every chunk. */
export async function packCar(
  files: readonly SourceFile[],
  write: (bytes: Uint8Array) => unknown,
  profile: ChunkProfile = SF1,
): Promise<Archive> {
  const sorted = inOrder(files);
  checkPaths(sorted.map(({ path }) => path));
  const payload = new PayloadTally();
  const outlines: FileOutline[] = [];
  for (const file of sorted) {
    const before = payload.chunks.length;
    for await (const bytes of splitChunks(file.read(), profile)) {
      payload.add(bytes, blake3Hex(bytes));
    }
    outlines.push({ path: file.path, chunkCount: payload.chunks.length - before });
  }
  const plan = makePlan(profile, payload.chunks, outlines);

  const layout = layoutOf(plan);
  const car = new CarTally();
  for await (const part of carParts(layout, readAgain(plan, sorted))) {
    car.add(part, part !== layout.header && part !== layout.index);
    await write(part);
  }
  return { plan, root: layout.root, ...car.finish(), ...payload.finish() };
}

/** The CAR file again, from the files that were packed. It fails if they have changed since. */
export function repackCar(plan: Plan, files: readonly SourceFile[]): AsyncIterable<Uint8Array> {
  return carParts(layoutOf(plan), readAgain(plan, inOrder(files)));
}

/** Rebuilds a plan's CAR file from its chunks, and checks each before it leaves. */
export function carBytes(plan: Plan, readChunk: ReadChunk): AsyncIterable<Uint8Array> {
  async function* chunks(): CheckedChunks {
    for (const [index, chunk] of plan.chunks.entries()) {
      const bytes = chunk.length === 0 ? new Uint8Array() : await readChunk(chunk, index);
      checkChunk(chunk, bytes);
      yield [chunk, bytes];
    }
  }
  return carParts(layoutOf(plan), chunks());
}

async function* carParts(layout: Layout, chunks: CheckedChunks): AsyncIterable<Uint8Array> {
  yield layout.header;
  yield layout.rootHeader;
  for await (const [{ digest, length }, bytes] of chunks) {
    yield sectionPrefix('raw', digest, length);
    if (length > 0) yield bytes;
  }
  for (const { digest, bytes } of layout.nodes) {
    yield concatBytes(sectionPrefix('node', digest, bytes.length), bytes);
  }
  yield layout.index;
}

async function* readAgain(plan: Plan, sources: readonly SourceFile[]): CheckedChunks {
  for (const [index, { path, firstChunk, chunkCount }] of plan.files.entries()) {
    const source = new ByteSource(sources[index]?.read() ?? []);
    try {
      for (const chunk of plan.chunks.slice(firstChunk, firstChunk + chunkCount)) {
        const bytes = await source.take(chunk.length);
        if (blake3Hex(bytes) !== chunk.digest) throw changed(path);
        yield [chunk, bytes];
      }
      if (!(await source.isAtEnd())) throw changed(path);
    } finally {
      await source.close();
    }
  }
}

function inOrder(files: readonly SourceFile[]): SourceFile[] {
  return files.toSorted((left, right) => comparePaths(left.path, right.path));
}

function changed(path: Path): SorafsError {
  const name = path.length === 0 ? 'the file' : quote(path.join('/'), 200);
  return new SorafsError('source_changed', `${name} changed while it was being packed`);
}
