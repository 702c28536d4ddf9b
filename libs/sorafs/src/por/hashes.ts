// The retrievability tree: a payload's chunks, their 64 KiB segments, and those segments' 4 KiB leaves.
import { concatBytes, encodeUtf8, fromHex } from '@iroha-ts/codec';
import { blake3 } from '@iroha-ts/crypto';
import { joined } from '../byte-source.js';
import { u32le, u64le } from '../little-endian.js';
import type { Chunk } from '../plan/plan.js';

export const DIGEST_BYTES = 32;
export const LEAF_BYTES = 4096;
export const SEGMENT_LEAVES = 16;
export const SEGMENT_BYTES = SEGMENT_LEAVES * LEAF_BYTES;

const label = (level: string): Uint8Array => encodeUtf8(`sorafs:por:${level}:v1`);
const LEAF = label('leaf');
const SEGMENT = label('segment');
const CHUNK = label('chunk');
const ROOT = label('root');
const INDEX_ENTRY = label('index-entry');
const INDEX_PAIR = label('index-pair');

/** Leaves are most of the hashing, so their input is assembled in one place. */
const LEAF_HEAD_BYTES = LEAF.length + 12;
const leafInput = concatBytes(LEAF, new Uint8Array(12 + LEAF_BYTES));
const leafFields = new DataView(leafInput.buffer, LEAF.length);

export function leafDigest(offset: number, bytes: Uint8Array): Uint8Array {
  leafFields.setUint32(0, offset % 2 ** 32, true);
  leafFields.setUint32(4, Math.floor(offset / 2 ** 32), true);
  leafFields.setUint32(8, bytes.length, true);
  leafInput.set(bytes, LEAF_HEAD_BYTES);
  return blake3(leafInput.subarray(0, LEAF_HEAD_BYTES + bytes.length));
}

// Below, a list of digests is their bytes joined.

export function segmentDigest(offset: number, length: number, leaves: Uint8Array): Uint8Array {
  return withList([SEGMENT, u64le(offset), u32le(length)], leaves);
}

export function chunkRoot(index: number, chunk: Chunk, segments: Uint8Array): Uint8Array {
  const { offset, length, digest } = chunk;
  return withList([CHUNK, u64le(index), u64le(offset), u32le(length), fromHex(digest)], segments);
}

export function payloadRoot(size: number, chunkRoots: Uint8Array): Uint8Array {
  return size === 0 ? new Uint8Array(DIGEST_BYTES) : withList([ROOT, u64le(size)], chunkRoots);
}

export function indexEntry(firstLeaf: number, root: Uint8Array): Uint8Array {
  return blake3(concatBytes(INDEX_ENTRY, u64le(firstLeaf), root));
}

export function indexPair(left: Uint8Array, right: Uint8Array): Uint8Array {
  return blake3(concatBytes(INDEX_PAIR, left, right));
}

export function digestAt(list: Uint8Array, index: number): Uint8Array {
  return list.subarray(index * DIGEST_BYTES, (index + 1) * DIGEST_BYTES);
}

function withList(fields: Uint8Array[], list: Uint8Array): Uint8Array {
  return blake3(concatBytes(...fields, u64le(list.length / DIGEST_BYTES), list));
}

export interface ChunkDigests {
  readonly root: Uint8Array;
  readonly segments: Uint8Array;
  /** One list for each segment. */
  readonly leaves: readonly Uint8Array[];
}

export function hashChunk(index: number, chunk: Chunk, bytes: Uint8Array): ChunkDigests {
  const leaves: Uint8Array[] = [];
  const segments = joined(
    mapParts(bytes, SEGMENT_BYTES, (segment, start) => {
      const offset = chunk.offset + start;
      const list = joined(
        mapParts(segment, LEAF_BYTES, (leaf, at) => leafDigest(offset + at, leaf)),
      );
      leaves.push(list);
      return segmentDigest(offset, segment.length, list);
    }),
  );
  return { root: chunkRoot(index, chunk, segments), segments, leaves };
}

function mapParts<T>(
  bytes: Uint8Array,
  size: number,
  map: (part: Uint8Array, at: number) => T,
): T[] {
  const results: T[] = [];
  for (let at = 0; at < bytes.length; at += size)
    results.push(map(bytes.subarray(at, at + size), at));
  return results;
}
