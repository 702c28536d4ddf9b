import { mkdir, readdir, rename, rm, rmdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { BlobInfo, ByteRange, Shelf, StagedBlob } from './blob-store.js';
import { isKey } from './checks.js';
import { ifThere, piecesOfFile, sizeOfFile, syncFolder } from './files.js';
import { inBatches } from './in-batches.js';
import { KeyLocks } from './key-locks.js';
import { StagedStore } from './staged-store.js';
import { blobsFolder } from './store-folder.js';

/** Each blob is the plain file `blobs/<key>`. */
export class VolumeStore extends StagedStore {
  constructor(folder: string, maxBytes?: number) {
    super(resolve(folder), new VolumeShelf(blobsFolder(resolve(folder))), maxBytes);
  }
}

class VolumeShelf implements Shelf {
  readonly keepsFiles = true;
  private readonly locks = new KeyLocks();

  constructor(private readonly root: string) {}

  async publish(blobs: readonly StagedBlob[]): Promise<void> {
    const folders = new Set([dirname(this.root), this.root]);
    for (const { key, path } of blobs) {
      const target = join(this.root, key);
      await this.reshaping(async () => {
        await mkdir(dirname(target), { recursive: true });
        await rename(path, target);
      });
      for (const folder of this.foldersAbove(target)) folders.add(folder);
    }
    await inBatches([...folders], syncFolder);
  }

  async read(key: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array> | undefined> {
    if ((await this.size(key)) === undefined) return undefined;
    return piecesOfFile(join(this.root, key), range);
  }

  size(key: string): Promise<number | undefined> {
    return sizeOfFile(join(this.root, key));
  }

  /** It is not synced: a blob that a power cut brings back is whole, and can be deleted again. */
  async remove(key: string): Promise<void> {
    if ((await this.size(key)) === undefined) return;
    const target = join(this.root, key);
    await rm(target, { force: true });
    await this.reshaping(async () => {
      for (const folder of this.foldersAbove(target)) await rmdir(folder);
    }).catch(() => undefined);
  }

  async *list(prefix: string): AsyncGenerator<BlobInfo> {
    const found = await ifThere(readdir(join(this.root, prefix), { withFileTypes: true }));
    for (const entry of found ?? []) {
      const key = prefix + entry.name;
      if (!isKey(key)) continue;
      if (entry.isDirectory()) yield* this.list(`${key}/`);
      const size = entry.isFile() ? await this.size(key) : undefined;
      if (size !== undefined) yield { key, size };
    }
  }

  /** Keeps an empty folder from being removed between its creation and the rename into it. */
  private reshaping(work: () => Promise<void>): Promise<void> {
    return this.locks.with([this.root], work);
  }

  /** The nearest first, and without the root. */
  private *foldersAbove(path: string): Generator<string> {
    for (let folder = dirname(path); folder !== this.root; folder = dirname(folder)) yield folder;
  }
}
