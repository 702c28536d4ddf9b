import { signerBitmap } from '@iroha-ts/model';
import type { HeightScope } from '../scope.js';
import type { Session } from './session.js';

const MAX_BACKOFF = 16;

/** Rule R2: asks one validator at a time for what a session lacks, the known holders first. */
export class Fetcher {
  readonly session: Session;
  requestAtMs: number;
  readonly #scope: HeightScope;
  readonly #asked = new Set<number>();
  #rounds = 0;

  constructor(scope: HeightScope, session: Session) {
    const { clock, tuning, rbcCounters } = scope.node;
    this.#scope = scope;
    this.session = session;
    this.requestAtMs = clock.nowMs + tuning.gossipGraceMs;
    rbcCounters.missingLocalData++;
  }

  /** A holder that sends full chunks gets time to send the rest. One that trickles does not. */
  progressed(bytes: number): void {
    const { clock, tuning } = this.#scope.node;
    const earnedMs = Math.floor(this.#retryMs() * Math.min(1, bytes / tuning.chunkMaxBytes));
    this.requestAtMs = Math.min(this.requestAtMs + earnedMs, clock.nowMs + this.#retryMs());
  }

  /** This validator holds the payload, and so does a quorum: there is no point in waiting. */
  askNow(holder: number): void {
    if (this.#asked.has(holder)) return;
    this.#request(holder, this.#asked.size > 0);
  }

  /** The manifest has come, long after gossip should have brought the transactions. */
  restart(): void {
    this.#asked.clear();
    this.#rounds = 0;
    this.requestAtMs = this.#scope.node.clock.nowMs;
  }

  poll(): void {
    const { node, committee } = this.#scope;
    if (node.clock.nowMs < this.requestAtMs) return;
    const isRepeat = this.#asked.size > 0;
    if (this.#asked.size >= committee.others.length) {
      this.#asked.clear();
      this.#rounds++;
    }
    const holder = [...this.session.ready, ...committee.others].find(
      (index) => index !== committee.self && !this.#asked.has(index),
    );
    if (holder === undefined) this.requestAtMs = Infinity;
    else this.#request(holder, isRepeat);
  }

  #request(holder: number, isRepeat: boolean): void {
    const counters = this.#scope.node.rbcCounters;
    const { height, hash: block_hash, manifest, missing } = this.session;
    this.#asked.add(holder);
    this.requestAtMs = this.#scope.node.clock.nowMs + this.#retryMs();
    if (!manifest) {
      counters.manifestRequests++;
      if (isRepeat) counters.manifestRepairFallbacks++;
      this.#scope.send([holder], { kind: 'ManifestRequest', value: { height, block_hash } });
      return;
    }
    counters.chunkRequests++;
    counters.requestedTransactions += missing.size;
    if (isRepeat) counters.chunkRepairFallbacks++;
    const bitmap = signerBitmap(manifest.transaction_hashes.length, missing);
    this.#scope.send([holder], {
      kind: 'ChunkRequest',
      value: { height, block_hash, missing: bitmap },
    });
  }

  #retryMs(): number {
    return (
      Math.ceil(this.#scope.timing.resendIntervalMs / 2) * Math.min(2 ** this.#rounds, MAX_BACKOFF)
    );
  }
}
