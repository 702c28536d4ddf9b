import type { Usage } from './blob-store.js';
import { storageFull } from './checks.js';

/** Counts what a store holds, and what is on its way in. */
export class Space {
  private bytes = 0;
  private blobs = 0;
  private reserved = 0;

  constructor(private readonly maxBytes = Infinity) {}

  get usage(): Usage {
    return { bytes: this.bytes, blobs: this.blobs };
  }

  reserve(bytes: number): void {
    if (this.bytes + this.reserved + bytes > this.maxBytes) {
      throw storageFull(`storage.max_bytes is ${this.maxBytes}`);
    }
    this.reserved += bytes;
  }

  release(bytes: number): void {
    this.reserved -= bytes;
  }

  /** Follows one key from one size to the next. Undefined is no blob. */
  change(before: number | undefined, after: number | undefined): void {
    this.bytes += (after ?? 0) - (before ?? 0);
    this.blobs += Number(after !== undefined) - Number(before !== undefined);
  }

  reset({ bytes, blobs }: Usage): void {
    this.bytes = bytes;
    this.blobs = blobs;
  }
}
