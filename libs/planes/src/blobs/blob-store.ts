export type BlobSource = Uint8Array | AsyncIterable<Uint8Array>;

/** `end` is exclusive. What lies past the blob's end is left out. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export interface BlobInfo {
  readonly key: string;
  readonly size: number;
}

export interface Usage {
  readonly bytes: number;
  readonly blobs: number;
}

export interface PutOptions {
  /** A longer source is refused as `blob_too_large`, as soon as it passes this. */
  readonly maxBytes?: number;
}

/** Keys are segments of `a-z 0-9 _ . -` joined by `/`. No key may be a folder of another. */
export interface Stage {
  /** Gives the size. It replaces any blob of that key, and leaves nothing if it fails. */
  put(key: string, source: BlobSource, options?: PutOptions): Promise<number>;
  get(key: string, range?: ByteRange): Promise<Uint8Array | undefined>;
  /** Read it to its end, or leave the loop: until then it may hold a file or a connection. */
  read(key: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array> | undefined>;
  size(key: string): Promise<number | undefined>;
}

/** A blob appears whole or not at all, and is durable once its write has resolved. */
export interface BlobStore extends Stage {
  /** Whether it was there. */
  delete(key: string): Promise<boolean>;
  /** `prefix` is empty or ends in `/`. */
  list(prefix?: string): AsyncIterable<BlobInfo>;
  usage(): Promise<Usage>;
  /**
   * Publishes what `work` has put once it returns, and nothing if it throws or the process dies
   * first. The stage reads only its own blobs. A crash while publishing may leave some of them.
   */
  stage<T>(work: (stage: Stage) => Promise<T>): Promise<T>;
}

export interface StagedBlob extends BlobInfo {
  /** A local file, which the shelf may move. */
  readonly path: string;
}

/** Where published blobs lie. It is given only sound keys, and one write at a time for each. */
export interface Shelf {
  /** Whether staged files become the blobs themselves, and so must be synced. */
  readonly keepsFiles: boolean;
  /** For a shelf that is not in the store's folder: refuses what a later release has put there. */
  requireKnownLayout?(): Promise<void>;
  publish(blobs: readonly StagedBlob[]): Promise<void>;
  read(key: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array> | undefined>;
  size(key: string): Promise<number | undefined>;
  remove(key: string): Promise<void>;
  list(prefix: string): AsyncIterable<BlobInfo>;
}
