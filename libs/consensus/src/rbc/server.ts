import { HASH_BYTES } from '@iroha-ts/crypto';
import { signerIndexes } from '@iroha-ts/model';
import {
  type Chunk,
  type ChunkRequest,
  MAX_CHUNK_TRANSACTIONS,
  type SessionId,
} from '../message.js';
import type { HeightScope, Verdict } from '../scope.js';
import type { SessionStore } from './store.js';

/** Each validator is served about 32 MB or 200 requests a second, and may run 100 ms ahead. */
const BYTES_PER_MS = 32 * 1024;
const REQUEST_COST_MS = 5;
const BURST_MS = 100;

/** Rule R3: answers requests from whatever the store holds, within a rate for each validator. */
export class PayloadServer {
  readonly #scope: HeightScope;
  readonly #store: SessionStore;
  readonly #busyUntilMs = new Map<number, number>();

  constructor(scope: HeightScope, store: SessionStore) {
    this.#scope = scope;
    this.#store = store;
  }

  serveManifest(sender: number, { block_hash }: SessionId): Verdict {
    const manifest = this.#store.get(block_hash)?.manifest;
    if (!manifest) return 'unknown_block';
    if (!this.#admit(sender)) return 'rate_limited';
    this.#charge(sender, manifest.transaction_hashes.length * HASH_BYTES);
    this.#scope.send([sender], { kind: 'Manifest', value: manifest });
    return undefined;
  }

  serveChunks(sender: number, { block_hash, missing }: ChunkRequest): Verdict {
    const session = this.#store.get(block_hash);
    if (!session?.manifest) return 'unknown_block';
    if (!this.#admit(sender)) return 'rate_limited';
    const indexes = signerIndexes(session.manifest.transaction_hashes.length, missing);
    if (!indexes) return 'invalid';

    const { tuning, rbcCounters } = this.#scope.node;
    let transactions: Chunk['transactions'][number][] = [];
    let bytes = 0;
    const flush = (): void => {
      if (transactions.length === 0) return;
      const value = { height: session.height, block_hash, transactions };
      this.#scope.send([sender], { kind: 'Chunk', value });
      this.#charge(sender, bytes);
      rbcCounters.chunksServed++;
      [transactions, bytes] = [[], 0];
    };
    for (const index of indexes) {
      const envelope = session.envelope(index);
      if (!envelope) continue;
      const isFull = transactions.length === MAX_CHUNK_TRANSACTIONS;
      if (isFull || bytes + envelope.length > tuning.chunkMaxBytes) flush();
      transactions.push({ index, envelope });
      bytes += envelope.length;
    }
    flush();
    return undefined;
  }

  #admit(sender: number): boolean {
    const { clock, rbcCounters } = this.#scope.node;
    const busyUntilMs = Math.max(this.#busyUntilMs.get(sender) ?? 0, clock.nowMs);
    if (busyUntilMs > clock.nowMs + BURST_MS) {
      rbcCounters.payloadRebroadcastsSkipped++;
      return false;
    }
    this.#busyUntilMs.set(sender, busyUntilMs + REQUEST_COST_MS);
    return true;
  }

  #charge(sender: number, bytes: number): void {
    this.#busyUntilMs.set(sender, (this.#busyUntilMs.get(sender) ?? 0) + bytes / BYTES_PER_MS);
  }
}
