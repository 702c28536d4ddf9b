// What one peer holds. Keys use the manifest's hash and not the ticket, because two peers that take
// in the same request at once make two manifests, of which the ledger keeps one.
import { bytes, CodecError, type Frame, type Infer, safeU64, struct } from '@iroha-ts/codec';
import type { BlobDescriptor } from '@iroha-ts/da';
import { DaDigest, ownFrame } from '@iroha-ts/model';
import type { BlobStore } from '@iroha-ts/planes';

/** A few writes at once share the wait for the disk. */
const PARALLEL_WRITES = 8;

/**
 * It is written before a blob's other files and deleted after them. A ledger that is catching up
 * lacks blobs that it will soon have, so its word counts only from this block time on.
 */
const Mark = struct({ ticket: DaDigest, judged_from_ms: safeU64 });
export type Mark = Infer<typeof Mark>;

const MarkFrame = ownFrame('DaMark', Mark);
const DescriptorFrame = ownFrame('DaDescriptor', struct({ manifest: bytes, kzgSegments: bytes }));

const markKey = (hash: string): string => `marks/${hash}`;
const descriptorKey = (hash: string): string => `manifests/${hash}`;
const shardFolder = (hash: string): string => `shards/${hash}/`;

export class ShardStore {
  constructor(private readonly blobs: BlobStore) {}

  async mark(hash: string, mark: Mark): Promise<void> {
    await this.blobs.put(markKey(hash), MarkFrame.encode(mark));
  }

  markOf(hash: string): Promise<Mark | undefined> {
    return this.read(markKey(hash), MarkFrame);
  }

  /** The hash of every blob that has files here. */
  async *marked(): AsyncGenerator<string> {
    for await (const { key } of this.blobs.list('marks/')) yield key.slice('marks/'.length);
  }

  async putDescriptor(hash: string, descriptor: BlobDescriptor): Promise<void> {
    await this.blobs.put(descriptorKey(hash), DescriptorFrame.encode(descriptor));
  }

  descriptor(hash: string): Promise<BlobDescriptor | undefined> {
    return this.read(descriptorKey(hash), DescriptorFrame);
  }

  async putShards(hash: string, shards: readonly (readonly [number, Uint8Array])[]): Promise<void> {
    for (let at = 0; at < shards.length; at += PARALLEL_WRITES) {
      const writes = shards
        .slice(at, at + PARALLEL_WRITES)
        .map(([index, shard]) => this.blobs.put(`${shardFolder(hash)}${index}`, shard));
      // All have ended before a failure is reported, so that none lands after a clean-up.
      await Promise.allSettled(writes);
      await Promise.all(writes);
    }
  }

  /** Unchecked. */
  shard(hash: string, index: number): Promise<Uint8Array | undefined> {
    return this.blobs.get(`${shardFolder(hash)}${index}`);
  }

  async indices(hash: string): Promise<Set<number>> {
    const folder = shardFolder(hash);
    const found = new Set<number>();
    for await (const { key } of this.blobs.list(folder)) {
      const name = key.slice(folder.length);
      if (/^\d+$/.test(name)) found.add(Number(name));
    }
    return found;
  }

  async dropShards(hash: string, indices: Iterable<number>): Promise<void> {
    for (const index of indices) await this.blobs.delete(`${shardFolder(hash)}${index}`);
  }

  async remove(hash: string): Promise<void> {
    await this.dropShards(hash, await this.indices(hash));
    await this.blobs.delete(descriptorKey(hash));
    await this.blobs.delete(markKey(hash));
  }

  async usedBytes(): Promise<number> {
    return (await this.blobs.usage()).bytes;
  }

  /** A damaged file is as good as none. */
  private async read<Value>(key: string, frame: Frame<Value>): Promise<Value | undefined> {
    const stored = await this.blobs.get(key);
    try {
      return stored && frame.decode(stored);
    } catch (error) {
      if (error instanceof CodecError) return undefined;
      throw error;
    }
  }
}
