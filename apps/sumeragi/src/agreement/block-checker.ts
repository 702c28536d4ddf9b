import { CodedError } from '@iroha-ts/codec';
import type { ExecutionOutcome, HeldBlock } from '@iroha-ts/consensus';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  decodeTransaction,
  resultHash,
  type TransactionEnvelope,
  verifyTransactionSignature,
} from '@iroha-ts/model';
import type { Chain } from '../chain/chain.js';
import { encodeBlock } from '../chain/encoded-block.js';
import type { Intake } from '../queue/intake.js';

/** Judges a proposed block: the executor's rules, and the two that only this service can check. */
export class BlockChecker {
  constructor(
    private readonly chain: Chain,
    private readonly intake: Intake,
  ) {}

  /** Undefined when the height was decided meanwhile, since the answer could then be wrong. */
  async check(held: HeldBlock): Promise<ExecutionOutcome | undefined> {
    const { height } = held.block.header;
    if (!this.chain.isOpen(height)) return undefined;
    const forged = this.findForgery(held);
    if (forged !== undefined) return { kind: 'invalid', reason: forged };
    const verdict = await this.chain.execute(encodeBlock(held));
    if (verdict === undefined || !this.chain.isOpen(height)) return undefined;
    if (verdict.kind === 'invalid') return verdict;
    const { committed } = this.intake.queue;
    const repeat = verdict.report.transactions.find((transaction) =>
      committed.has(transaction.payload_digest, transaction.expires_at_ms),
    );
    if (repeat)
      return { kind: 'invalid', reason: `the payload of ${repeat.hash} is in an earlier block` };
    return { kind: 'valid', resultHash: resultHash(this.chain.hasher, verdict.result) };
  }

  private findForgery({ block, transactionHashes }: HeldBlock): string | undefined {
    for (const [index, envelope] of block.body.transactions.entries()) {
      const hash = transactionHashes[index];
      if (hash !== undefined && this.intake.queue.get(hash)) continue;
      try {
        if (!this.isSigned(envelope)) return `transaction ${index} has a bad signature`;
      } catch (error) {
        if (!(error instanceof CodedError)) throw error;
        return `transaction ${index} is malformed: ${error.message}`;
      }
    }
    return undefined;
  }

  /** A recovered transaction joins the queue if it can, so that late gossip is not verified again. */
  private isSigned(envelope: TransactionEnvelope): boolean {
    const outcome = this.intake.offer(envelope);
    if (outcome !== 'refused') return outcome === 'queued';
    return verifyTransactionSignature(decodeTransaction(envelope, nativeCrypto), nativeCrypto);
  }
}
