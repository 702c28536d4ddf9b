import {
  fixedHex,
  fromHex,
  fromJson,
  parseJsonFile,
  printJson,
  safeU64,
  struct,
  toHex,
  u32,
  vec,
} from '@iroha-ts/codec';
import { sha3_256 } from '@noble/hashes/sha3.js';
import { MAX_CHUNK_BYTES } from '../chunker/profile.js';
import { SorafsError } from '../errors.js';
import { LENIENT_JSON } from '../json-forms.js';
import { u64le } from '../little-endian.js';
import { type Chunk, MAX_CHUNKS } from './plan.js';

const ChunkPlan = vec(
  struct({ chunk_index: u32, digest_blake3: fixedHex(32), length: u32, offset: safeU64 }),
  { max: MAX_CHUNKS },
);

/** The text of a chunk plan file, which lists an archive's chunks and not its files. */
export function chunkPlanJson(chunks: readonly Chunk[]): string {
  const rows = chunks.map(({ digest, length, offset }, chunk_index) => ({
    chunk_index,
    digest_blake3: digest,
    length,
    offset,
  }));
  return `${printJson(rows, { indent: 2 })}\n`;
}

export function parseChunkPlan(text: string): Chunk[] {
  const rows = fromJson(ChunkPlan, parseJsonFile(text), LENIENT_JSON);
  if (rows.length === 0) throw new SorafsError('invalid_plan', 'the plan has no chunks');
  let end = 0;
  return rows.map(({ chunk_index, digest_blake3, length, offset }, index) => {
    if (chunk_index !== index || offset !== end) {
      const reason = `entry ${index} must have chunk_index ${index} and offset ${end}`;
      throw new SorafsError('invalid_plan', reason);
    }
    if (length > MAX_CHUNK_BYTES) {
      throw new SorafsError('invalid_plan', `chunk ${index} is over ${MAX_CHUNK_BYTES} bytes`);
    }
    end += length;
    return { offset, length, digest: digest_blake3 };
  });
}

/** What a pin records as `chunk_digest_sha3_256`. */
export function planDigest(chunks: readonly Chunk[]): string {
  return digestOf(chunks, ({ digest }) => fromHex(digest));
}

/** The other value of that name, which covers offsets and lengths alone. */
export function boundaryDigest(chunks: readonly Chunk[]): string {
  return digestOf(chunks, () => new Uint8Array());
}

function digestOf(chunks: readonly Chunk[], suffix: (chunk: Chunk) => Uint8Array): string {
  const hasher = sha3_256.create();
  for (const chunk of chunks) {
    hasher.update(u64le(chunk.offset)).update(u64le(chunk.length)).update(suffix(chunk));
  }
  return toHex(hasher.digest());
}
