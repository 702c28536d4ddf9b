import { randomUUID } from 'node:crypto';
import { type FileHandle, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { status } from '@grpc/grpc-js';
import { RpcError } from '@iroha-ts/platform';
import type { BlobSource, ByteRange, PutOptions, Stage, StagedBlob } from './blob-store.js';
import { checkKey, checkRange, storageFull } from './checks.js';
import { collect, hasCode, piecesOfFile, withFile } from './files.js';
import type { Space } from './space.js';

/** Blobs that are not yet published, as files in the staging folder. */
export class FileStage implements Stage {
  private readonly blobs = new Map<string, StagedBlob>();
  private readonly writes = new Set<Promise<unknown>>();
  private isSealed = false;

  constructor(
    private readonly folder: string,
    private readonly space: Space,
    private readonly syncs: boolean,
  ) {}

  async put(
    key: string,
    source: BlobSource,
    { maxBytes = Infinity }: PutOptions = {},
  ): Promise<number> {
    const write = this.write(checkKey(key), source, maxBytes);
    this.writes.add(write);
    try {
      return await write;
    } finally {
      this.writes.delete(write);
    }
  }

  async get(key: string, range?: ByteRange): Promise<Uint8Array | undefined> {
    return collect(await this.read(key, range));
  }

  read(key: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array> | undefined> {
    const blob = this.blobs.get(key);
    return Promise.resolve(blob && piecesOfFile(blob.path, checkRange(range)));
  }

  size(key: string): Promise<number | undefined> {
    return Promise.resolve(this.blobs.get(key)?.size);
  }

  /** Waits for the writes in progress, and takes no more. */
  async seal(): Promise<StagedBlob[]> {
    await Promise.all(this.writes);
    this.isSealed = true;
    return [...this.blobs.values()];
  }

  /** A write that is still in progress removes its own file. */
  async discard(): Promise<void> {
    this.isSealed = true;
    for (const blob of this.blobs.values()) await this.drop(blob);
    this.blobs.clear();
  }

  private async write(key: string, source: BlobSource, maxBytes: number): Promise<number> {
    this.requireOpen();
    const blob = { key, path: join(this.folder, randomUUID()), size: 0 };
    const fill = async (file: FileHandle): Promise<void> => {
      for await (const piece of ArrayBuffer.isView(source) ? [source] : source) {
        this.requireOpen();
        if (blob.size + piece.length > maxBytes) {
          const message = `the blob has more than the ${maxBytes} bytes allowed`;
          throw new RpcError(status.INVALID_ARGUMENT, 'blob_too_large', message);
        }
        this.space.reserve(piece.length);
        blob.size += piece.length;
        await file.appendFile(piece);
      }
      if (this.syncs) await file.datasync();
    };
    try {
      await withFile(blob.path, 'ax', fill);
      this.requireOpen();
    } catch (error) {
      await this.drop(blob);
      throw hasCode(error, 'ENOSPC', 'EDQUOT') ? storageFull('its volume has no room') : error;
    }
    const replaced = this.blobs.get(key);
    this.blobs.set(key, blob);
    if (replaced) await this.drop(replaced);
    return blob.size;
  }

  private async drop({ path, size }: StagedBlob): Promise<void> {
    this.space.release(size);
    await rm(path, { force: true });
  }

  private requireOpen(): void {
    if (this.isSealed) throw new Error('this stage has ended');
  }
}
