import {
  defineFrame,
  equalBytes,
  fixedBytes,
  type Frame,
  mapped,
  struct,
  toHex,
  u32,
  vec,
} from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import { joined } from '../byte-source.js';
import { SorafsError } from '../errors.js';
import { firstWhere } from '../plan/content.js';
import {
  DIGEST_BYTES,
  hashChunk,
  indexEntry,
  indexPair,
  LEAF_BYTES,
  payloadRoot,
  SEGMENT_LEAVES,
} from './hashes.js';
import type { PorCommitment, PorProof, PorSample } from './proof.js';

interface ChunkRoot {
  readonly length: number;
  readonly root: Uint8Array;
}

interface Entry extends ChunkRoot {
  readonly index: number;
  readonly offset: number;
  readonly firstLeaf: number;
  readonly endLeaf: number;
}

/** The tree down to its chunks. What lies below one is hashed again from its bytes to prove a leaf. */
export class PorTree {
  readonly root: string;
  readonly entries: readonly Entry[];
  #levels: (readonly Uint8Array[])[] | undefined;

  constructor(chunks: readonly ChunkRoot[]) {
    let [size, leaves] = [0, 0];
    this.entries = chunks.map(({ length, root }, index) => {
      const [offset, firstLeaf] = [size, leaves];
      size += length;
      leaves += Math.ceil(length / LEAF_BYTES);
      return { length, root, index, offset, firstLeaf, endLeaf: leaves };
    });
    this.root = toHex(payloadRoot(size, joined(chunks.map(({ root }) => root))));
  }

  get commitment(): PorCommitment {
    return {
      root: this.root,
      index_root: toHex(this.levels().at(-1)?.[0] ?? new Uint8Array(DIGEST_BYTES)),
      chunk_count: this.entries.length,
      leaf_count: this.entries.at(-1)?.endLeaf ?? 0,
    };
  }

  /** Reads each chunk that holds a sampled leaf once, and throws `corrupt_chunk` if it has changed. */
  async prove(
    leafIndices: readonly number[],
    read: (chunkIndex: number) => Promise<Uint8Array>,
  ): Promise<PorProof> {
    const samples = new Array<PorSample>(leafIndices.length);
    const owners = leafIndices.map((leaf) => this.entryOf(leaf));
    for (const entry of new Set(owners)) {
      const sampleOf = this.opened(entry, await read(entry.index));
      leafIndices.forEach((leaf, position) => {
        if (owners[position] === entry) samples[position] = sampleOf(leaf - entry.firstLeaf);
      });
    }
    return { samples };
  }

  private entryOf(leaf: number): Entry {
    const entry = this.entries[firstWhere(this.entries, ({ endLeaf }) => endLeaf > leaf)];
    if (!entry || leaf < 0) throw new RangeError(`the tree has no leaf ${leaf}`);
    return entry;
  }

  private opened(entry: Entry, bytes: Uint8Array): (leafInChunk: number) => PorSample {
    const { index, offset, firstLeaf } = entry;
    const chunk = { offset, length: bytes.length, digest: blake3Hex(bytes) };
    const { root, segments, leaves } = hashChunk(index, chunk, bytes);
    if (!equalBytes(root, entry.root)) {
      const reason = `the chunk at offset ${offset} does not match the retrievability tree`;
      throw new SorafsError('corrupt_chunk', reason, { index, offset });
    }
    const path = joined(this.levels().flatMap((level, up) => level[(index >>> up) ^ 1] ?? []));
    return (leaf) => ({
      bytes: new Uint8Array(bytes.subarray(leaf * LEAF_BYTES, (leaf + 1) * LEAF_BYTES)),
      leaves: leaves[Math.floor(leaf / SEGMENT_LEAVES)] ?? new Uint8Array(),
      segments,
      chunk_index: index,
      chunk,
      first_leaf: firstLeaf,
      path,
    });
  }

  /** The index, from its entries up to its root. */
  private levels(): (readonly Uint8Array[])[] {
    if (this.#levels) return this.#levels;
    let level = this.entries.map(({ firstLeaf, root }) => indexEntry(firstLeaf, root));
    const levels = [level];
    while (level.length > 1) {
      level = level.flatMap((left, at, below) => {
        if (at % 2 === 1) return [];
        const right = below[at + 1];
        return [right ? indexPair(left, right) : left];
      });
      levels.push(level);
    }
    return (this.#levels = levels);
  }
}

export class PorBuilder {
  private readonly chunks: ChunkRoot[] = [];
  private size = 0;

  /** Adds the payload's next chunk. */
  add(bytes: Uint8Array, digest: string = blake3Hex(bytes)): void {
    const { length } = bytes;
    const { root } = hashChunk(this.chunks.length, { offset: this.size, length, digest }, bytes);
    this.chunks.push({ length, root });
    this.size += length;
  }

  finish(): PorTree {
    return new PorTree(this.chunks);
  }
}

/** The root over chunks of one size, of which the last may be shorter. */
export function porRoot(payload: Uint8Array, chunkSize: number): string {
  if (!(chunkSize >= 1)) throw new RangeError(`a chunk cannot have ${chunkSize} bytes`);
  const builder = new PorBuilder();
  for (let at = 0; at < payload.length; at += chunkSize) {
    builder.add(payload.subarray(at, at + chunkSize));
  }
  return builder.finish().root;
}

export const PorTreeFrame: Frame<PorTree> = defineFrame(
  'iroha_ts::v1::PorTree',
  mapped(vec(struct({ length: u32, root: fixedBytes(DIGEST_BYTES) })), {
    decode: (chunks) => new PorTree(chunks),
    encode: (tree: PorTree) => tree.entries,
  }),
  'compact',
);
