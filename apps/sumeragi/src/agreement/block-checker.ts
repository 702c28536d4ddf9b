import { CodedError } from '@iroha-ts/codec';
import type { ExecutionOutcome, HeldBlock } from '@iroha-ts/consensus';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { decodeTransaction } from '@iroha-ts/dialects';
import {
  type BlockReport,
  resultHash,
  type TransactionEnvelope,
  type TransactionOutcome,
  verifyTransactionSignature,
} from '@iroha-ts/model';
import type { Chain } from '../chain/chain.js';
import { encodeBlock } from '../chain/encoded-block.js';
import type { Backlog } from '../queue/backlog.js';
import type { Intake } from '../queue/intake.js';
import { TimeSlice } from '../time-slice.js';

/** Judges a proposed block: the executor's rules, and the two that only this service can check. */
export class BlockChecker {
  constructor(
    private readonly chain: Chain,
    private readonly intake: Intake,
    private readonly backlog: Backlog,
  ) {}

  /** Undefined when the height was decided meanwhile, since the answer could then be wrong. */
  async check(held: HeldBlock): Promise<ExecutionOutcome | undefined> {
    const { height } = held.block.header;
    const forged = await this.findForgery(held);
    if (!this.chain.isOpen(height)) return undefined;
    if (forged !== undefined) return { kind: 'invalid', reason: forged };
    const verdict = await this.chain.execute(encodeBlock(held));
    if (verdict === undefined || !this.chain.isOpen(height)) return undefined;
    if (verdict.kind === 'invalid') return verdict;
    const repeat = await this.findRepeat(verdict.report);
    // The process that this one replaced may have appended this very block, and refusing a
    // certified block would halt the peer.
    if (repeat) await this.chain.followKura();
    if (!this.chain.isOpen(height)) return undefined;
    if (repeat)
      return { kind: 'invalid', reason: `the payload of ${repeat.hash} is in an earlier block` };
    return { kind: 'valid', resultHash: resultHash(this.chain.hasher, verdict.result) };
  }

  private async findRepeat({ transactions }: BlockReport): Promise<TransactionOutcome | undefined> {
    const { earlier, queue } = this.intake;
    if (earlier.isLoading) {
      await earlier.cover(
        transactions.map(({ payload_digest, expires_at_ms }) => ({
          payloadDigest: payload_digest,
          expiresAtMs: expires_at_ms,
        })),
      );
    }
    return transactions.find(({ payload_digest, expires_at_ms }) =>
      queue.committed.has(payload_digest, expires_at_ms),
    );
  }

  private async findForgery({ block, transactionHashes }: HeldBlock): Promise<string | undefined> {
    const slice = new TimeSlice();
    for (const [index, envelope] of block.body.transactions.entries()) {
      if (slice.isOver) await slice.next();
      // A certificate has come meanwhile, and vouches for the rest.
      if (!this.chain.isOpen(block.header.height)) return undefined;
      const hash = transactionHashes[index];
      if (hash !== undefined && this.intake.queue.get(hash)) continue;
      if (hash !== undefined) this.backlog.forget(hash);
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
    const outcome = this.intake.offer(Buffer.from(envelope));
    if (outcome !== 'refused') return outcome === 'queued';
    const transaction = decodeTransaction(envelope, nativeCrypto, this.chain.context.constants);
    return verifyTransactionSignature(transaction, nativeCrypto);
  }
}
