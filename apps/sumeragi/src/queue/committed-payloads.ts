import type { Hash } from '@iroha-ts/crypto';
import { DigestSet } from './digest-set.js';

const BUCKET_MS = 30_000;

/**
 * The digests of committed payloads that have not expired, which is all that a replay check needs:
 * an expired payload is refused for its age. A payload fixes its own expiry, so digests are kept in
 * buckets by expiry. A look-up opens one bucket, and a whole bucket is dropped at once.
 */
export class CommittedPayloads {
  private readonly buckets = new Map<number, DigestSet>();
  private readonly words = new Uint32Array(8);
  private readonly bytes = Buffer.from(this.words.buffer);

  get size(): number {
    let size = 0;
    for (const bucket of this.buckets.values()) size += bucket.size;
    return size;
  }

  add(payloadDigest: Hash, expiresAtMs: number): void {
    const index = Math.floor(expiresAtMs / BUCKET_MS);
    let bucket = this.buckets.get(index);
    if (bucket === undefined) {
      bucket = new DigestSet();
      this.buckets.set(index, bucket);
    }
    bucket.add(this.wordsOf(payloadDigest));
  }

  has(payloadDigest: Hash, expiresAtMs: number): boolean {
    const bucket = this.buckets.get(Math.floor(expiresAtMs / BUCKET_MS));
    return bucket?.has(this.wordsOf(payloadDigest)) ?? false;
  }

  /** Forgets payloads that no block after one dated `blockTimeMs` may hold. */
  forgetExpired(blockTimeMs: number): void {
    for (const index of this.buckets.keys()) {
      if ((index + 1) * BUCKET_MS <= blockTimeMs) this.buckets.delete(index);
    }
  }

  private wordsOf(digest: Hash): Uint32Array {
    this.bytes.write(digest, 'hex');
    return this.words;
  }
}
