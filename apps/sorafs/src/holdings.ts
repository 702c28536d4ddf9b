// What this provider holds, in the blob store:
//   chunks/<manifest digest>/<chunk digest>   a chunk's bytes
//   archives/<manifest digest>-<CAR size>     its record, written last and deleted first
//   partial/<manifest digest>                 there while those two may disagree
import { CodedError, concatBytes, bytes, equalBytes, safeU64, struct } from '@iroha-ts/codec';
import { blake3, blake3Hex } from '@iroha-ts/crypto';
import { ownFrame } from '@iroha-ts/model';
import type { BlobStore } from '@iroha-ts/planes';
import { Plan, type PorTree, PorTreeFrame } from '@iroha-ts/sorafs';
import { Cache } from './cache.js';

/** All of it follows from the content, so it is true whatever a pin's owner has claimed. */
export interface ArchiveRecord {
  readonly plan: Plan;
  readonly por: PorTree;
  /** The ledger's height when it was stored. */
  readonly height: number;
}

const RecordFrame = ownFrame('SorafsArchive', struct({ plan: Plan, por: bytes, height: safeU64 }));
const CHECKSUM_BYTES = 32;

/** In entries of about 200 bytes. A chunk or a file is one, and a name part of one. */
export const MAX_CACHED_ENTRIES = 196_608;

export function weightOfPlan({ chunks, files }: Plan): number {
  const nameBytes = files.reduce(
    (sum, { path }) => sum + 32 * path.length + path.join('').length,
    0,
  );
  return 8 + chunks.length + files.length + Math.ceil(nameBytes / 200);
}

export const chunkKey = (digest: string, chunk: string): string => `chunks/${digest}/${chunk}`;
const recordKey = (digest: string, size: number): string => `archives/${digest}-${size}`;
const markKey = (digest: string): string => `partial/${digest}`;

/** Callers see to it that only one of them changes an archive at a time. */
export class Holdings {
  usedBytes = 0;
  isOpen = false;
  private readonly sizes = new Map<string, number>();
  private readonly records = new Cache<ArchiveRecord>(MAX_CACHED_ENTRIES, ({ plan }) =>
    weightOfPlan(plan),
  );

  constructor(readonly blobs: BlobStore) {}

  /** Lists the archives, and clears away what a crash left half written or half deleted. */
  async open(): Promise<void> {
    for await (const { key } of this.blobs.list('archives/')) {
      const [, digest, size] = /^archives\/([0-9a-f]{64})-(\d+)$/.exec(key) ?? [];
      if (digest !== undefined) this.note(digest, Number(size));
    }
    for await (const { key } of this.blobs.list('partial/')) {
      await this.tidy(key.slice('partial/'.length));
    }
    this.isOpen = true;
  }

  get count(): number {
    return this.sizes.size;
  }

  digests(): string[] {
    return [...this.sizes.keys()];
  }

  has(digest: string): boolean {
    return this.sizes.has(digest);
  }

  /** Undefined also if the record is damaged. */
  record(digest: string): Promise<ArchiveRecord | undefined> {
    return this.records.get(digest, () => this.readRecord(digest));
  }

  /** From the store itself, whatever is in memory. */
  async readRecord(digest: string): Promise<ArchiveRecord | undefined> {
    const size = this.sizes.get(digest);
    const stored = size === undefined ? undefined : await this.blobs.get(recordKey(digest, size));
    if (!stored) return undefined;
    const frame = stored.subarray(CHECKSUM_BYTES);
    if (!equalBytes(blake3(frame), stored.subarray(0, CHECKSUM_BYTES))) return undefined;
    try {
      const { plan, por, height } = RecordFrame.decode(frame);
      return { plan, por: PorTreeFrame.decode(por), height };
    } catch (error) {
      if (error instanceof CodedError) return undefined;
      throw error;
    }
  }

  /** Undefined unless it is there and matches its digest. */
  async chunk(digest: string, chunkDigest: string): Promise<Uint8Array | undefined> {
    const stored = await this.blobs.get(chunkKey(digest, chunkDigest));
    return stored && blake3Hex(stored) === chunkDigest ? stored : undefined;
  }

  /** Comes before the first chunk is written. `commit` or `tidy` follows. */
  async begin(digest: string): Promise<void> {
    await this.blobs.put(markKey(digest), new Uint8Array());
  }

  async commit(digest: string, carSize: number, record: ArchiveRecord): Promise<void> {
    const frame = RecordFrame.encode({ ...record, por: PorTreeFrame.encode(record.por) });
    await this.blobs.put(recordKey(digest, carSize), concatBytes(blake3(frame), frame));
    this.note(digest, carSize);
    await this.blobs.delete(markKey(digest));
  }

  /** Deletes the chunks, unless they have a record. */
  async tidy(digest: string): Promise<void> {
    if (!this.has(digest)) {
      for await (const { key } of this.blobs.list(`chunks/${digest}/`))
        await this.blobs.delete(key);
    }
    await this.blobs.delete(markKey(digest));
  }

  async remove(digest: string): Promise<void> {
    const size = this.sizes.get(digest);
    if (size === undefined) return;
    await this.begin(digest);
    await this.blobs.delete(recordKey(digest, size));
    this.note(digest, undefined);
    await this.tidy(digest);
  }

  private note(digest: string, size: number | undefined): void {
    this.usedBytes += (size ?? 0) - (this.sizes.get(digest) ?? 0);
    if (size === undefined) this.sizes.delete(digest);
    else this.sizes.set(digest, size);
    this.records.delete(digest);
  }
}
