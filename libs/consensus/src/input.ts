import type { Hash, PublicKey } from '@iroha-ts/crypto';
import type { BlockSection, ChainContext, TransactionEnvelope } from '@iroha-ts/model';
import type { ConsensusMessage } from './message.js';

/** Whether this peer wants a block: not at all, at the usual pace, or at once as one is full. */
export type Work = 'none' | 'some' | 'full';

/** What the driver chose for a block. The core writes the header. */
export interface BlockContent {
  readonly transactions: readonly TransactionEnvelope[];
  readonly transactionHashes: readonly Hash[];
  readonly sections: readonly BlockSection[];
}

/** `invalid` is a verdict that every honest peer would reach, never a local failure. */
export type ExecutionOutcome =
  | { readonly kind: 'valid'; readonly resultHash: Hash }
  | { readonly kind: 'invalid'; readonly reason: string };

/** Everything that can happen to the core. Late and repeated inputs are harmless. */
export type Input =
  /** Every block below `context.height` is durable and applied. Heights may be skipped. */
  | { readonly kind: 'height'; readonly context: ChainContext; readonly work: Work }
  /** `from` is the key that the connection authenticated. */
  | { readonly kind: 'message'; readonly from: PublicKey; readonly message: ConsensusMessage }
  /** The time named by `wakeAtMs` has come. */
  | { readonly kind: 'wake' }
  /** The demand for a block changed, or the lookup can find more transactions than before. */
  | { readonly kind: 'work'; readonly work: Work }
  /** Answers `build`. Null means that there is nothing to propose. */
  | {
      readonly kind: 'built';
      readonly height: number;
      readonly view: number;
      readonly content: BlockContent | null;
    }
  /** Answers `execute`. */
  | {
      readonly kind: 'executed';
      readonly height: number;
      readonly blockHash: Hash;
      readonly outcome: ExecutionOutcome;
    }
  /** A peer's committed height, heard since this process started and proved by a certificate. */
  | { readonly kind: 'report'; readonly from: PublicKey; readonly height: number }
  /** The operator vouches that this key has signed nothing at the current height or above. */
  | { readonly kind: 'override' };
