import { CodedError } from '@iroha-ts/codec';
import type { Hash, PublicKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { type TransactionEnvelope, transactionHash } from '@iroha-ts/model';
import type { ServiceContext } from '@iroha-ts/platform';
import { inBackground } from '../background.js';
import type { Links } from '../network/links.js';
import { PeerFault } from '../network/peer-fault.js';
import { TimeSlice } from '../time-slice.js';
import type { Intake } from './intake.js';

/** For each sender, so that one cannot crowd the others out. What is dropped is announced again. */
const MAX_SENDER_BYTES = 16 * 1024 * 1024;
const ENTRY_OVERHEAD_BYTES = 256;

/**
 * Gossiped transactions whose signatures are still to be checked. Checking them as they arrive
 * would leave the votes behind them unread, and a busy peer would time out in every view.
 */
export class Backlog {
  /** Replaced whenever it has been emptied: see "Garbage" in docs/performance.md. */
  private waiting = new Map<Hash, { from: PublicKey; envelope: TransactionEnvelope }>();
  private readonly senderBytes = new Map<PublicKey, number>();
  private working = false;

  constructor(
    private readonly context: ServiceContext,
    private readonly links: Links,
    private readonly intake: Intake,
  ) {
    links.on('Transactions', (from, envelopes) => this.receive(from, envelopes));
  }

  /** How much of this sender's gossip is waiting. */
  bytesFrom(sender: PublicKey): number {
    return this.senderBytes.get(sender) ?? 0;
  }

  /** A proposal may name a transaction that is still here. Its hash vouches for the bytes. */
  get(hash: Hash): TransactionEnvelope | undefined {
    return this.waiting.get(hash)?.envelope;
  }

  /** For a transaction that has been checked as part of a block. */
  forget(hash: Hash): void {
    const entry = this.waiting.get(hash);
    if (entry === undefined) return;
    this.waiting.delete(hash);
    this.count(entry.from, -weightOf(entry.envelope));
  }

  private receive(from: PublicKey, envelopes: readonly TransactionEnvelope[]): void {
    const { queue } = this.intake;
    for (const envelope of envelopes) {
      if (this.bytesFrom(from) >= MAX_SENDER_BYTES || queue.room === 0) break;
      const hash = blamingSender(() => transactionHash(envelope, nativeCrypto));
      if (queue.get(hash) || this.waiting.has(hash)) continue;
      // A copy, so that one transaction does not keep the whole message alive.
      this.waiting.set(hash, { from, envelope: Buffer.from(envelope) });
      this.count(from, weightOf(envelope));
    }
    this.intake.arrived();
    if (!this.working) inBackground(this.context, this.work());
  }

  private async work(): Promise<void> {
    this.working = true;
    await this.intake.earlier.load();
    const slice = new TimeSlice();
    await slice.next();
    for (const [hash, { from, envelope }] of this.waiting) {
      this.forget(hash);
      this.check(from, envelope);
      if (!slice.isOver) continue;
      this.intake.arrived();
      await slice.next();
      if (this.context.signal.aborted) return;
    }
    this.waiting = new Map();
    this.working = false;
    this.intake.arrived();
  }

  private check(from: PublicKey, envelope: TransactionEnvelope): void {
    try {
      if (blamingSender(() => this.intake.offer(envelope)) !== 'bad_signature') return;
      throw new PeerFault('bad_signature', 'a gossiped transaction has a bad signature');
    } catch (error) {
      if (!(error instanceof PeerFault)) throw error;
      this.links.drop(from, error);
      for (const [hash, entry] of this.waiting) if (entry.from === from) this.forget(hash);
    }
  }

  private count(from: PublicKey, bytes: number): void {
    const held = this.bytesFrom(from) + bytes;
    if (held === 0) this.senderBytes.delete(from);
    else this.senderBytes.set(from, held);
  }
}

function weightOf(envelope: TransactionEnvelope): number {
  return envelope.length + ENTRY_OVERHEAD_BYTES;
}

function blamingSender<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof CodedError)) throw error;
    throw new PeerFault('malformed', `a gossiped transaction: ${error.message}`);
  }
}
