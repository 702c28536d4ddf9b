import type { BlockContent, BuildAction, Work } from '@iroha-ts/consensus';
import type { Hash, Signer } from '@iroha-ts/crypto';
import {
  type BlockSection,
  MAX_BLOCK_BYTES,
  reservedGas,
  seedRevealMessage,
  type TransactionEnvelope,
} from '@iroha-ts/model';
import type { Chain } from '../chain/chain.js';
import type { TransactionQueue } from '../queue/transaction-queue.js';
import type { EvidencePool } from './evidence-pool.js';

/** Says whether a block is wanted, and chooses what goes in it when this peer leads. */
export class BlockBuilder {
  constructor(
    private readonly chain: Chain,
    private readonly queue: TransactionQueue,
    private readonly evidence: EvidencePool,
    private readonly signer: Signer,
  ) {}

  work(): Work {
    const { max_transactions } = this.chain.context.parameters.block;
    if (this.queue.size >= max_transactions || this.queue.bytes >= MAX_BLOCK_BYTES) return 'full';
    return this.queue.size > 0 || this.evidence.size > 0 || this.dueInMs(Date.now()) <= 0
      ? 'some'
      : 'none';
  }

  /** How long until triggers or DA commitments call for a block. Infinity if none will. */
  dueInMs(nowMs: number): number {
    return (this.chain.context.next_due_ms ?? Infinity) - nowMs;
  }

  /** Oldest first. An expired transaction calls for a block too, since only a block can end it. */
  build({ timeMs, maxTransactions, required }: BuildAction): BlockContent | null {
    const { parameters } = this.chain.context;
    const latestCreationMs = timeMs + parameters.sumeragi.max_clock_drift_ms;
    const transactions: TransactionEnvelope[] = [];
    const transactionHashes: Hash[] = [];
    let bytes = 0;
    let gasLeft = parameters.smart_contract.fuel;
    let isDue = required || this.evidence.size > 0 || this.dueInMs(timeMs) <= 0;
    for (const { envelope, hash, creationTimeMs, expiresAtMs, gasLimit } of this.queue.values()) {
      if (creationTimeMs > latestCreationMs) continue;
      isDue = true;
      if (expiresAtMs < timeMs) continue;
      // One that does not fit waits. In time it is the oldest, and then it fits.
      const gas = reservedGas(gasLimit, parameters);
      if (gas > gasLeft) continue;
      gasLeft -= gas;
      bytes += envelope.length;
      if (transactions.length === maxTransactions || bytes > MAX_BLOCK_BYTES) break;
      transactions.push(envelope);
      transactionHashes.push(hash);
    }
    return isDue ? { transactions, transactionHashes, sections: this.sections() } : null;
  }

  private sections(): BlockSection[] {
    const { wants_seed_reveal, genesis_hash, height, da } = this.chain.context;
    const sections: BlockSection[] = [];
    // A height has one reveal for each key, so it needs no safety record and cannot be an offence.
    if (wants_seed_reveal) {
      const value = this.signer.sign(seedRevealMessage(genesis_hash, height));
      sections.push({ kind: 'SeedReveal', value });
    }
    const evidence = this.evidence.pending();
    if (evidence.length > 0) sections.push({ kind: 'Evidence', value: evidence });
    if (da) sections.push({ kind: 'Da', value: da });
    return sections;
  }
}
