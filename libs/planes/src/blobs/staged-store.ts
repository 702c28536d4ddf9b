import type {
  BlobInfo,
  BlobSource,
  BlobStore,
  ByteRange,
  PutOptions,
  Shelf,
  Stage,
  StagedBlob,
  Usage,
} from './blob-store.js';
import { checkKey, checkPrefix, checkRange } from './checks.js';
import { FileStage } from './file-stage.js';
import { collect, ifThere } from './files.js';
import { inBatches } from './in-batches.js';
import { KeyLocks } from './key-locks.js';
import { Space } from './space.js';
import { prepareFolder, stagingFolder } from './store-folder.js';

/** Stages every write in a local folder, and then hands it to a shelf. It must be the only writer. */
export class StagedStore implements BlobStore {
  readonly space: Space;
  private readonly locks = new KeyLocks();
  private opening: Promise<void> | undefined;

  constructor(
    private readonly folder: string,
    private readonly shelf: Shelf,
    maxBytes?: number,
  ) {
    this.space = new Space(maxBytes);
  }

  /** Clears what a crash left, and counts the blobs. Writes wait for this, and reads do not. */
  open(): Promise<void> {
    return (this.opening ??= this.prepare().catch((error: unknown) => {
      this.opening = undefined;
      throw error;
    }));
  }

  put(key: string, source: BlobSource, options?: PutOptions): Promise<number> {
    return this.stage((stage) => stage.put(key, source, options));
  }

  async get(key: string, range?: ByteRange): Promise<Uint8Array | undefined> {
    return ifThere(collect(await this.read(key, range)));
  }

  async read(key: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array> | undefined> {
    return this.shelf.read(checkKey(key), checkRange(range));
  }

  async size(key: string): Promise<number | undefined> {
    return this.shelf.size(checkKey(key));
  }

  async delete(key: string): Promise<boolean> {
    await this.open();
    return this.locks.with([checkKey(key)], async () => {
      const size = await this.shelf.size(key);
      if (size === undefined) return false;
      await this.shelf.remove(key);
      this.space.change(size, undefined);
      return true;
    });
  }

  async *list(prefix = ''): AsyncGenerator<BlobInfo> {
    yield* this.shelf.list(checkPrefix(prefix));
  }

  async usage(): Promise<Usage> {
    await this.open();
    return this.space.usage;
  }

  async stage<T>(work: (stage: Stage) => Promise<T>): Promise<T> {
    await this.open();
    const stage = new FileStage(stagingFolder(this.folder), this.space, this.shelf.keepsFiles);
    try {
      const result = await work(stage);
      const blobs = await stage.seal();
      await this.locks.with(
        blobs.map(({ key }) => key),
        () => this.publish(blobs),
      );
      return result;
    } finally {
      await stage.discard();
    }
  }

  private async publish(blobs: readonly StagedBlob[]): Promise<void> {
    const before = await inBatches(blobs, ({ key }) => this.shelf.size(key));
    try {
      await this.shelf.publish(blobs);
    } catch (error) {
      const added = blobs.filter((_, at) => before[at] === undefined);
      // A shelf that has just failed may fail again, and the first failure says more.
      await inBatches(added, ({ key }) => this.shelf.remove(key)).catch(() => undefined);
      throw error;
    }
    blobs.forEach(({ size }, at) => this.space.change(before[at], size));
  }

  private async prepare(): Promise<void> {
    await this.shelf.requireKnownLayout?.();
    await prepareFolder(this.folder);
    const usage = { bytes: 0, blobs: 0 };
    for await (const { size } of this.shelf.list('')) {
      usage.bytes += size;
      usage.blobs++;
    }
    this.space.reset(usage);
  }
}
