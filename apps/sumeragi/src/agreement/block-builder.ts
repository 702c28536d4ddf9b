import type { BlockContent, BuildAction, Work } from '@iroha-ts/consensus';
import type { Hash } from '@iroha-ts/crypto';
import { type BlockSection, MAX_BLOCK_BYTES, type TransactionEnvelope } from '@iroha-ts/model';
import type { Chain } from '../chain/chain.js';
import type { TransactionQueue } from '../queue/transaction-queue.js';
import type { EvidencePool } from './evidence-pool.js';

/** Says whether a block is wanted, and chooses what goes in it when this peer leads. */
export class BlockBuilder {
  constructor(
    private readonly chain: Chain,
    private readonly queue: TransactionQueue,
    private readonly evidence: EvidencePool,
  ) {}

  work(): Work {
    const { max_transactions } = this.chain.context.parameters.block;
    if (this.queue.size >= max_transactions || this.queue.bytes >= MAX_BLOCK_BYTES) return 'full';
    return this.queue.size > 0 || this.evidence.size > 0 ? 'some' : 'none';
  }

  /** Oldest first. An expired transaction calls for a block too, since only a block can end it. */
  build({ timeMs, maxTransactions, required }: BuildAction): BlockContent | null {
    const latestCreationMs = timeMs + this.chain.context.parameters.sumeragi.max_clock_drift_ms;
    const transactions: TransactionEnvelope[] = [];
    const transactionHashes: Hash[] = [];
    let bytes = 0;
    let isDue = required;
    for (const { envelope, hash, creationTimeMs, expiresAtMs } of this.queue.values()) {
      if (creationTimeMs > latestCreationMs) continue;
      isDue = true;
      if (expiresAtMs < timeMs) continue;
      bytes += envelope.length;
      if (transactions.length === maxTransactions || bytes > MAX_BLOCK_BYTES) break;
      transactions.push(envelope);
      transactionHashes.push(hash);
    }
    const sections: BlockSection[] = [];
    const evidence = this.evidence.pending();
    if (evidence.length > 0) sections.push({ kind: 'Evidence', value: evidence });
    return isDue || evidence.length > 0 ? { transactions, transactionHashes, sections } : null;
  }
}
