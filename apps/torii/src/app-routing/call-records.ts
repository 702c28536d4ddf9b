import type { Hash, HashAlgorithm } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  BlockCommitFrame,
  BlockEventsFrame,
  BlockReportFrame,
  type Json,
  type TransactionProof,
} from '@iroha-ts/model';
import type { BlockStore } from '../chain/block-store.js';
import type { Charge } from '../history/transactions.js';
import type { ReadLimit } from '../limits/read-limit.js';
import { transactionProver } from '../proofs/transaction-proof.js';

export interface CallRecord {
  /** Null if it was rejected, or its block came with a snapshot and so has no events. */
  readonly result: Json | null;
  readonly proof: TransactionProof;
}

type BlockRecords = (hash: Hash) => CallRecord;

/** What committed calls returned. The updates of one block end together, and share one read. */
export class CallRecords {
  private readonly reading = new Map<number, Promise<BlockRecords>>();

  constructor(
    private readonly store: BlockStore,
    private readonly limit: ReadLimit,
  ) {}

  /** Whoever starts a read is charged for it. */
  async of(
    hash: Hash,
    height: number,
    hashing: HashAlgorithm,
    charge: Charge,
  ): Promise<CallRecord> {
    const shared = this.reading.get(height);
    if (shared) return (await shared)(hash);
    let bytes = 0;
    const own = this.read(height, hashing, (read) => (bytes = read));
    this.reading.set(height, own);
    const records = await own.finally(() => this.reading.delete(height));
    charge(bytes);
    return records(hash);
  }

  private async read(height: number, hashing: HashAlgorithm, note: Charge): Promise<BlockRecords> {
    const parts = { withReport: true, withEvents: true };
    const stored = await this.limit.run(() => this.store.one(height, parts));
    note(stored.report.length + stored.events.length);
    const outcomes = BlockReportFrame.decode(stored.report).transactions;
    const commit = BlockCommitFrame.decode(stored.commit);
    const prove = transactionProver(nativeCrypto.hashFunction(hashing), commit, outcomes);
    const events = stored.events.length === 0 ? [] : BlockEventsFrame.decode(stored.events).events;
    // The outermost call leaves its receipt last.
    const results = new Map<number | null, Json>();
    for (const { transaction, event } of events) {
      if (event.kind !== 'Contract' || event.value.kind !== 'Called') continue;
      results.set(transaction, event.value.value.result);
    }
    return (hash) => {
      const index = outcomes.findIndex((outcome) => outcome.hash === hash);
      return { result: results.get(index) ?? null, proof: prove(index) };
    };
  }
}
