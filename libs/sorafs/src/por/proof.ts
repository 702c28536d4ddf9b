import {
  boundedBytes,
  equalBytes,
  fixedHex,
  type Infer,
  named,
  safeU64,
  struct,
  toHex,
  u32,
  vec,
} from '@iroha-ts/codec';
import {
  chunkRoot,
  DIGEST_BYTES,
  digestAt,
  indexEntry,
  indexPair,
  LEAF_BYTES,
  leafDigest,
  SEGMENT_BYTES,
  SEGMENT_LEAVES,
  segmentDigest,
} from './hashes.js';

export const MAX_POR_SAMPLES = 128;
/** No true sample takes more when it is encoded. */
export const MAX_POR_SAMPLE_BYTES = 5632;

/**
 * What a verifier keeps of a payload. `root` hashes every chunk's root at once, so a proof against
 * it would grow with the payload, and would not show a leaf's number. Proofs therefore end at
 * `index_root`, a binary tree over the same chunk roots and the number of each one's first leaf.
 */
export const PorCommitment = named(
  'PorCommitment',
  struct({ root: fixedHex(32), index_root: fixedHex(32), chunk_count: u32, leaf_count: safeU64 }),
);
export type PorCommitment = Infer<typeof PorCommitment>;

const Digests = boundedBytes(32 * DIGEST_BYTES);

const PorSample = struct({
  bytes: boundedBytes(LEAF_BYTES),
  /** Every leaf of its segment. */
  leaves: Digests,
  /** Every segment of its chunk. */
  segments: Digests,
  chunk_index: u32,
  chunk: struct({ offset: safeU64, length: u32, digest: fixedHex(32) }),
  first_leaf: safeU64,
  /** The siblings in the index, from the bottom. */
  path: Digests,
});
export type PorSample = Infer<typeof PorSample>;

export const PorProof = named(
  'PorProof',
  struct({ samples: vec(PorSample, { max: MAX_POR_SAMPLES }) }),
);
export type PorProof = Infer<typeof PorProof>;

export function samePorCommitment(left: PorCommitment, right: PorCommitment): boolean {
  return (
    left.root === right.root &&
    left.index_root === right.index_root &&
    left.chunk_count === right.chunk_count &&
    left.leaf_count === right.leaf_count
  );
}

/** Why the proof does not show exactly these leaves, or undefined if it does. It never throws. */
export function porProblem(
  commitment: PorCommitment,
  leafIndices: readonly number[],
  { samples }: PorProof,
): string | undefined {
  for (const [position, leaf] of leafIndices.entries()) {
    const sample = samples[position];
    const problem = sample ? sampleProblem(commitment, leaf, sample) : 'is missing';
    if (problem) return `the sample of leaf ${leaf} ${problem}`;
  }
  if (samples.length === leafIndices.length) return undefined;
  return `the proof has ${samples.length} samples, but ${leafIndices.length} were asked for`;
}

function sampleProblem(commitment: PorCommitment, leaf: number, sample: PorSample): string | null {
  const { bytes, leaves, segments, chunk, chunk_index, first_leaf } = sample;
  const inChunk = leaf - first_leaf;
  if (inChunk < 0 || inChunk * LEAF_BYTES >= chunk.length) return 'is from another chunk';
  if (leaves.length % DIGEST_BYTES !== 0 || segments.length % DIGEST_BYTES !== 0) {
    return 'holds part of a digest';
  }

  const ownLeaf = leafDigest(chunk.offset + inChunk * LEAF_BYTES, bytes);
  if (!equalBytes(ownLeaf, digestAt(leaves, inChunk % SEGMENT_LEAVES))) return 'has other bytes';

  const segment = Math.floor(inChunk / SEGMENT_LEAVES);
  const start = segment * SEGMENT_BYTES;
  const length = Math.min(SEGMENT_BYTES, chunk.length - start);
  const ownSegment = segmentDigest(chunk.offset + start, length, leaves);
  if (!equalBytes(ownSegment, digestAt(segments, segment))) return 'is not in its segment';

  const entry = indexEntry(first_leaf, chunkRoot(chunk_index, chunk, segments));
  const root = foldPath(entry, chunk_index, commitment.chunk_count, sample.path);
  return root === commitment.index_root ? null : 'does not lead to the root';
}

/** A node that is last in a level of odd width has no sibling, and moves up unchanged. */
function foldPath(
  entry: Uint8Array,
  index: number,
  count: number,
  path: Uint8Array,
): string | null {
  if (index >= count) return null;
  let node = entry;
  let used = 0;
  for (let [at, width] = [index, count]; width > 1; at >>>= 1, width = Math.ceil(width / 2)) {
    if (at % 2 === 1) node = indexPair(digestAt(path, used++), node);
    else if (at + 1 < width) node = indexPair(node, digestAt(path, used++));
  }
  return used * DIGEST_BYTES === path.length ? toHex(node) : null;
}
