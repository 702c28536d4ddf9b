import { joined } from '../byte-source.js';
import type { ChunkProfile } from '../chunker/profile.js';
import type { Archive } from './archive.js';
import { readCar, type ReadOptions } from './read.js';
import { packCar } from './write.js';

/** Packs one lone file, or a folder given as paths such as `a/b.txt` and their contents. */
export async function packInMemory(
  content: Uint8Array | Readonly<Record<string, Uint8Array>>,
  profile?: ChunkProfile,
): Promise<Archive & { readonly car: Uint8Array }> {
  const files = ArrayBuffer.isView(content)
    ? [{ path: [], read: () => [content] }]
    : Object.entries(content).map(([path, bytes]) => ({
        path: path.split('/'),
        read: () => [bytes],
      }));
  const parts: Uint8Array[] = [];
  const archive = await packCar(files, (part) => parts.push(part), profile);
  return { ...archive, car: joined(parts) };
}

/** A lone file has the empty path. */
export async function unpackInMemory(
  car: Uint8Array,
  options: Omit<ReadOptions, 'onChunk'> = {},
): Promise<Archive & { readonly files: Map<string, Uint8Array> }> {
  const chunks: Uint8Array[] = [];
  const archive = await readCar([car], { ...options, onChunk: (bytes) => chunks.push(bytes) });
  const files = archive.plan.files.map(
    ({ path, firstChunk, chunkCount }) =>
      [path.join('/'), joined(chunks.slice(firstChunk, firstChunk + chunkCount))] as const,
  );
  return { ...archive, files: new Map(files) };
}
