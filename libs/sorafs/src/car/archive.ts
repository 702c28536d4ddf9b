import { toHex } from '@iroha-ts/codec';
import { createBlake3 } from '@iroha-ts/crypto';
import type { Cid } from '../cid.js';
import { checkCount } from '../errors.js';
import { type Chunk, MAX_CHUNKS, type Plan } from '../plan/plan.js';
import { PorBuilder, type PorTree } from '../por/tree.js';

/** What packing or reading a CAR file learns of it. Every digest is BLAKE3. */
export interface Archive {
  readonly plan: Plan;
  readonly root: Cid;
  readonly carSize: number;
  readonly carDigest: string;
  /** Of the part between the header and the index. */
  readonly carDataDigest: string;
  readonly payloadDigest: string;
  readonly por: PorTree;
}

/** Follows a payload chunk by chunk. */
export class PayloadTally {
  readonly chunks: Chunk[] = [];
  private readonly hasher = createBlake3();
  private readonly por = new PorBuilder();
  private size = 0;

  add(bytes: Uint8Array, digest: string): Chunk {
    checkCount(this.chunks.length + 1, MAX_CHUNKS, 'chunks');
    const chunk = { offset: this.size, length: bytes.length, digest };
    this.chunks.push(chunk);
    this.size += bytes.length;
    this.hasher.update(bytes);
    this.por.add(bytes, digest);
    return chunk;
  }

  finish(): Pick<Archive, 'payloadDigest' | 'por'> {
    return { payloadDigest: toHex(this.hasher.digest()), por: this.por.finish() };
  }
}

/** Follows a CAR file's bytes in order. */
export class CarTally {
  size = 0;
  private readonly whole = createBlake3();
  private readonly data = createBlake3();

  add(bytes: Uint8Array, isData: boolean): void {
    this.size += bytes.length;
    this.whole.update(bytes);
    if (isData) this.data.update(bytes);
  }

  finish(): Pick<Archive, 'carSize' | 'carDigest' | 'carDataDigest'> {
    return {
      carSize: this.size,
      carDigest: toHex(this.whole.digest()),
      carDataDigest: toHex(this.data.digest()),
    };
  }
}
