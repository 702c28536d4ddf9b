import { nativeCrypto } from '@iroha-ts/crypto/native';
import { decodeTransaction } from '@iroha-ts/dialects';
import {
  checkTransaction,
  expiresAtMs,
  gasLimitOf,
  type Transaction,
  type TransactionEnvelope,
  verifyTransactionSignature,
} from '@iroha-ts/model';
import type { Chain } from '../chain/chain.js';
import type { EarlierPayloads } from './earlier-payloads.js';
import type { QueuedTransaction, QueueRefusal, TransactionQueue } from './transaction-queue.js';

export type Refusal = QueueRefusal | 'from_the_future';

/** The rules for entering the queue, whichever way a transaction arrives. */
export class Intake {
  private readonly listeners: (() => void)[] = [];

  constructor(
    readonly queue: TransactionQueue,
    readonly earlier: EarlierPayloads,
    private readonly chain: Chain,
  ) {}

  onArrival(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Ends a batch that may have added to the queue. */
  arrived(): void {
    for (const listener of this.listeners) listener();
  }

  refusalOf(entry: QueuedTransaction): Refusal | undefined {
    const driftMs = this.chain.context.parameters.sumeragi.max_clock_drift_ms;
    const isEarly = entry.creationTimeMs > entry.queuedAtMs + driftMs;
    return (
      this.queue.refusalOfPayload(entry.payloadDigest, entry.expiresAtMs) ??
      (isEarly ? 'from_the_future' : this.queue.refusalOfRoom(entry.authority))
    );
  }

  /** What another peer has accepted may use more room than this. */
  hasRoomForClient({ gasLimit }: QueuedTransaction): boolean {
    const { fuel } = this.chain.context.parameters.smart_contract;
    return !this.queue.isSaturated && this.queue.hasRoomForGas(gasLimit, fuel);
  }

  /**
   * Queues another peer's transaction if it may enter, which none may until the earlier payloads
   * have loaded. The signature is checked last, and only then. The envelope is kept, so it should
   * not be a view of more. Throws a `CodedError` for bytes that are no transaction.
   */
  offer(envelope: TransactionEnvelope): 'queued' | 'refused' | 'bad_signature' {
    if (this.earlier.isLoading) return 'refused';
    const { constants, parameters } = this.chain.context;
    const transaction = decodeTransaction(envelope, nativeCrypto, constants);
    const entry = this.entryOf(transaction);
    if (this.refusalOf(entry) ?? checkTransaction(transaction, constants, parameters))
      return 'refused';
    if (!verifyTransactionSignature(transaction, nativeCrypto)) return 'bad_signature';
    this.queue.add(entry);
    return 'queued';
  }

  /** The entry for a transaction from this peer's own journal, which was verified before. */
  reopen(envelope: TransactionEnvelope): QueuedTransaction {
    const { constants } = this.chain.context;
    return this.entryOf(decodeTransaction(Buffer.from(envelope), nativeCrypto, constants));
  }

  private entryOf({ envelope, hash, payloadDigest, payload }: Transaction): QueuedTransaction {
    return {
      envelope,
      hash,
      payloadDigest,
      authority: payload.authority,
      creationTimeMs: payload.creation_time_ms,
      expiresAtMs: expiresAtMs(payload, this.chain.context.constants.max_transaction_lifetime_ms),
      gasLimit: gasLimitOf(payload.metadata),
      queuedAtMs: Date.now(),
      journalSequence: undefined,
    };
  }
}
