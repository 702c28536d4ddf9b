import { openAsBlob } from 'node:fs';
import { resolve } from 'node:path';
import { quote } from '@iroha-ts/codec';
import { ConfigError, errorMessage, retry, unavailable } from '@iroha-ts/platform';
import { S3mini } from 's3mini';
import type { BlobInfo, ByteRange, Shelf, StagedBlob } from './blob-store.js';
import { isKey } from './checks.js';
import { inBatches } from './in-batches.js';
import { StagedStore } from './staged-store.js';
import type { S3Config } from './storage-section.js';

const ATTEMPTS = 3;
const SILENCE_MS = 30_000;
/** The slowest upload that is waited for. */
const UPLOAD_BYTES_PER_MS = 256;
const LIST_PAGE = 1000;
const PARTIAL = 206;
const NOT_FOUND = 404;
const PAST_THE_END = 416;

/** Each blob is the object `<prefix>v1/<key>`, written by a single PUT. */
export class S3Store extends StagedStore {
  constructor(folder: string, config: S3Config, signal: AbortSignal, maxBytes?: number) {
    super(resolve(folder), new S3Shelf(config, signal), maxBytes);
  }
}

class S3Shelf implements Shelf {
  readonly keepsFiles = false;
  private readonly s3: S3mini;
  private readonly prefix: string;
  private readonly root: string;

  constructor(
    { url, prefix, ...access }: S3Config,
    private readonly signal: AbortSignal,
  ) {
    this.s3 = new S3mini({ ...access, endpoint: url, fetch: boundedFetch });
    this.prefix = prefix;
    this.root = `${prefix}v1/`;
  }

  async requireKnownLayout(): Promise<void> {
    // Every key under `v1/` sorts before `v10`, and every key of a later layout after it.
    const later = { 'start-after': `${this.prefix}v10` };
    const page = await this.ask(() =>
      this.s3.listObjectsPaged('/', `${this.prefix}v`, 1, undefined, later),
    );
    const key = page?.objects?.[0]?.Key;
    if (key === undefined || !/^v\d+\//.test(key.slice(this.prefix.length))) return;
    if (key.startsWith(this.root)) return;
    throw new ConfigError(
      `the bucket holds ${quote(key)}, and this release reads only ${this.root}: ` +
        'run the release that wrote it, or a later one',
    );
  }

  async publish(blobs: readonly StagedBlob[]): Promise<void> {
    await inBatches(blobs, ({ key, path }) =>
      this.ask(async () => {
        const response = await this.s3.putObject(this.root + key, await openAsBlob(path));
        await response.body?.cancel();
      }),
    );
  }

  async read(key: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array> | undefined> {
    // HTTP cannot ask for no bytes.
    if (range && range.start === range.end) {
      return (await this.size(key)) === undefined ? undefined : piecesOf(null);
    }
    return this.ask(async () => {
      try {
        const response = await this.s3.getObjectRaw(
          this.root + key,
          !range,
          range?.start,
          range?.end,
        );
        if (!range) return piecesOf(response.body);
        // HTTP lets a server send more than the range that it was asked for.
        const skipped = response.status === PARTIAL ? range.start : 0;
        return within(piecesOf(response.body), range.start - skipped, range.end - skipped);
      } catch (error) {
        if (statusOf(error) === PAST_THE_END) return piecesOf(null);
        if (statusOf(error) === NOT_FOUND && !errorMessage(error).includes('NoSuchBucket'))
          return undefined;
        throw error;
      }
    });
  }

  size(key: string): Promise<number | undefined> {
    return this.ask(() =>
      this.s3.getContentLength(this.root + key).catch((error: unknown) => {
        const { cause = error } = error as Error;
        if (statusOf(cause) === NOT_FOUND) return undefined;
        throw cause;
      }),
    );
  }

  async remove(key: string): Promise<void> {
    await this.ask(() => this.s3.deleteObject(this.root + key));
  }

  async *list(prefix: string): AsyncGenerator<BlobInfo> {
    let token: string | undefined;
    do {
      const page = await this.ask(() =>
        this.s3.listObjectsPaged('/', this.root + prefix, LIST_PAGE, token),
      );
      if (!page) throw unavailable('storage', 'there is no bucket at storage.s3.url');
      for (const { Key, Size } of page.objects ?? []) {
        const key = Key.slice(this.root.length);
        if (isKey(key)) yield { key, size: Size };
      }
      token = page.nextContinuationToken;
    } while (token);
  }

  /** Every request here can be repeated, and S3 expects its clients to. */
  private async ask<T>(request: () => Promise<T>): Promise<T> {
    let failures = 0;
    const retryable = (error: unknown): boolean =>
      ++failures < ATTEMPTS && (statusOf(error) ?? 500) >= 500;
    try {
      return await retry(request, { signal: this.signal, retryable, firstDelayMs: 100 });
    } catch (error) {
      throw error === this.signal.reason ? error : outage(error);
    }
  }
}

function statusOf(error: unknown): number | undefined {
  return (Object(error) as { status?: number }).status;
}

function outage(error: unknown): Error {
  return unavailable('storage', errorMessage((Object(error) as Error).cause ?? error));
}

/** It follows no redirect, so a signed request goes only where the settings say. */
const boundedFetch: typeof fetch = async (url, init) => {
  const bytes = init?.body instanceof Blob ? init.body.size : 0;
  const waiting = new AbortController();
  const timer = setTimeout(
    () => waiting.abort(silence()),
    SILENCE_MS + bytes / UPLOAD_BYTES_PER_MS,
  );
  try {
    return await fetch(url, { ...init, redirect: 'error', signal: waiting.signal });
  } finally {
    clearTimeout(timer);
  }
};

function silence(): Error {
  return new Error('the S3 server has stopped answering');
}

async function* piecesOf(body: ReadableStream<Uint8Array> | null): AsyncGenerator<Uint8Array> {
  if (!body) return;
  const reader = body.getReader();
  try {
    for (let piece = await nextPiece(reader); piece; piece = await nextPiece(reader)) yield piece;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

async function* within(
  pieces: AsyncIterable<Uint8Array>,
  start: number,
  end: number,
): AsyncGenerator<Uint8Array> {
  let position = 0;
  for await (const piece of pieces) {
    if (position >= end) return;
    yield piece.subarray(Math.max(0, start - position), end - position);
    position += piece.length;
  }
}

function nextPiece(
  reader: ReadableStreamDefaultReader<Uint8Array>,
): Promise<Uint8Array | undefined> {
  return new Promise((resolvePiece, reject) => {
    const timer = setTimeout(() => reject(outage(silence())), SILENCE_MS);
    reader
      .read()
      .then(({ value }) => resolvePiece(value))
      .catch((error: unknown) => reject(outage(error)))
      .finally(() => clearTimeout(timer));
  });
}
