import type { Hash } from '@iroha-ts/crypto';
import type { BlockReport, TransactionEnvelope } from '@iroha-ts/model';
import { CommittedPayloads } from './committed-payloads.js';
import { Pace } from './pace.js';

/** A block may take only one transaction that asks for much gas, so those must not fill the queue. */
const MAX_QUEUED_BLOCKS_OF_GAS = 64;

/** A transaction whose signature this peer has verified. */
export interface QueuedTransaction {
  readonly envelope: TransactionEnvelope;
  readonly hash: Hash;
  readonly payloadDigest: Hash;
  readonly authority: string;
  readonly creationTimeMs: number;
  readonly expiresAtMs: number;
  readonly gasLimit: number;
  readonly queuedAtMs: number;
  /** The journal message that holds it. Gossiped transactions are in their origin's journal. */
  journalSequence: number | undefined;
}

export interface QueueLimits {
  readonly capacity: number;
  readonly capacityPerUser: number;
  readonly capacityBytes: number;
  /** Zero for no limit. */
  readonly maxWaitMs: number;
}

export type QueueRefusal =
  'already_queued' | 'already_committed' | 'expired' | 'queue_full' | 'account_queue_full';

/** A transaction that will never be in a block under its own hash. */
export interface Settlement {
  readonly hash: Hash;
  readonly payloadDigest: Hash;
  readonly expiresAtMs: number;
  readonly outcome: 'expired' | 'superseded';
}

/**
 * Transactions that wait for a block, oldest first, and at most one for each payload. One leaves
 * only because of a committed block, so every peer that knows it gives it the same end.
 */
export class TransactionQueue {
  readonly committed = new CommittedPayloads();
  private byHash = new Map<Hash, QueuedTransaction>();
  private byPayload = new Map<Hash, QueuedTransaction>();
  private countByAuthority = new Map<string, number>();
  private readonly pace: Pace;
  private heldBytes = 0;
  private heldGas = 0;
  /** No later than any queued expiry, so that most blocks need no scan. */
  private earliestExpiryMs = Infinity;

  constructor(
    readonly limits: QueueLimits,
    private blockTimeMs: number,
  ) {
    this.pace = new Pace(limits.maxWaitMs);
  }

  get size(): number {
    return this.byHash.size;
  }

  get bytes(): number {
    return this.heldBytes;
  }

  /** How many more transactions fit. */
  get room(): number {
    if (this.heldBytes >= this.limits.capacityBytes) return 0;
    return Math.max(0, this.limits.capacity - this.size);
  }

  /** For this peer's own clients. What another peer has accepted may use all the room. */
  get clientCapacity(): number {
    return Math.min(this.limits.capacity, this.pace.capacity);
  }

  /** Whether clients are turned away. */
  get isSaturated(): boolean {
    return this.room === 0 || this.size >= this.clientCapacity;
  }

  /** For this peer's own clients. `fuel` is the gas of one block. */
  hasRoomForGas(gasLimit: number, fuel: number): boolean {
    return gasLimit === 0 || this.heldGas + gasLimit <= MAX_QUEUED_BLOCKS_OF_GAS * fuel;
  }

  get(hash: Hash): QueuedTransaction | undefined {
    return this.byHash.get(hash);
  }

  withPayload(payloadDigest: Hash): QueuedTransaction | undefined {
    return this.byPayload.get(payloadDigest);
  }

  values(): IterableIterator<QueuedTransaction> {
    return this.byHash.values();
  }

  /** Why this payload has no place here, whoever signed it and however much room there is. */
  refusalOfPayload(payloadDigest: Hash, expiresAtMs: number): QueueRefusal | undefined {
    if (this.byPayload.has(payloadDigest)) return 'already_queued';
    if (this.committed.has(payloadDigest, expiresAtMs)) return 'already_committed';
    return expiresAtMs < this.blockTimeMs ? 'expired' : undefined;
  }

  refusalOfRoom(authority: string): QueueRefusal | undefined {
    if (this.room === 0) return 'queue_full';
    const held = this.countByAuthority.get(authority) ?? 0;
    return held >= this.limits.capacityPerUser ? 'account_queue_full' : undefined;
  }

  /** The caller has checked the payload, and the room unless the transaction is already accepted. */
  add(transaction: QueuedTransaction): void {
    this.byHash.set(transaction.hash, transaction);
    this.byPayload.set(transaction.payloadDigest, transaction);
    this.count(transaction, 1);
    this.earliestExpiryMs = Math.min(this.earliestExpiryMs, transaction.expiresAtMs);
  }

  /**
   * Takes in a committed block, and gives the queued transactions that it has ended without
   * including them. Those stay until `remove`, so that their status is never unknown meanwhile.
   */
  noteBlock(report: BlockReport, blockTimeMs: number): Settlement[] {
    const settlements = new Map<Hash, Settlement>();
    const settle = (
      { hash, payloadDigest, expiresAtMs }: QueuedTransaction,
      outcome: Settlement['outcome'],
    ): void => {
      if (!settlements.has(hash))
        settlements.set(hash, { hash, payloadDigest, expiresAtMs, outcome });
    };
    for (const { hash, payload_digest, expires_at_ms } of report.transactions) {
      this.committed.add(payload_digest, expires_at_ms);
      const queued = this.byPayload.get(payload_digest);
      if (queued?.hash === hash) this.remove(hash);
      else if (queued) settle(queued, 'superseded');
    }
    if (this.size <= report.transactions.length) this.renewMaps();
    this.blockTimeMs = blockTimeMs;
    this.pace.noteBlock(blockTimeMs, report.transactions.length);
    this.committed.forgetExpired(blockTimeMs);
    if (this.earliestExpiryMs < blockTimeMs) {
      this.earliestExpiryMs = Infinity;
      for (const queued of this.byHash.values()) {
        if (queued.expiresAtMs < blockTimeMs) settle(queued, 'expired');
        else this.earliestExpiryMs = Math.min(this.earliestExpiryMs, queued.expiresAtMs);
      }
    }
    return [...settlements.values()];
  }

  remove(hash: Hash): void {
    const transaction = this.byHash.get(hash);
    if (transaction === undefined) return;
    this.byHash.delete(hash);
    this.byPayload.delete(transaction.payloadDigest);
    this.count(transaction, -1);
  }

  /** Lets the transactions of a short queue die young: see "Garbage" in docs/performance.md. */
  private renewMaps(): void {
    this.byHash = new Map(this.byHash);
    this.byPayload = new Map(this.byPayload);
    this.countByAuthority = new Map(this.countByAuthority);
  }

  private count({ authority, envelope, gasLimit }: QueuedTransaction, change: 1 | -1): void {
    const held = (this.countByAuthority.get(authority) ?? 0) + change;
    if (held === 0) this.countByAuthority.delete(authority);
    else this.countByAuthority.set(authority, held);
    this.heldBytes += change * envelope.length;
    this.heldGas += change * gasLimit;
  }
}
