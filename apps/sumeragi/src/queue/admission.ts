import { Admission, type VerifiedTransaction } from '@iroha-ts/contracts';
import { hashFromBytes } from '@iroha-ts/crypto';
import { BatcherFullError, unavailable } from '@iroha-ts/platform';
import { Counter, type Registry } from 'prom-client';
import type { Gossip } from './gossip.js';
import type { Intake, Refusal } from './intake.js';
import type { Journal } from './journal.js';
import type { SettlementStore } from './settlement-store.js';
import type { QueuedTransaction, Settlement } from './transaction-queue.js';

type Outcome = Refusal | 'too_large' | 'accepted';

const ADMISSIONS: Readonly<Record<Outcome, Admission>> = {
  accepted: Admission.ADMISSION_ACCEPTED,
  already_queued: Admission.ADMISSION_ALREADY_QUEUED,
  already_committed: Admission.ADMISSION_ALREADY_COMMITTED,
  expired: Admission.ADMISSION_EXPIRED,
  from_the_future: Admission.ADMISSION_FROM_THE_FUTURE,
  queue_full: Admission.ADMISSION_QUEUE_FULL,
  account_queue_full: Admission.ADMISSION_ACCOUNT_QUEUE_FULL,
  too_large: Admission.ADMISSION_TOO_LARGE,
};

/** Takes in the transactions of this peer's own clients. */
export class Admissions {
  private readonly outcomes: Counter<'outcome'>;

  /** @param maxAgeMs `queue.transaction_time_to_live_ms` */
  constructor(
    private readonly intake: Intake,
    private readonly journal: Journal,
    private readonly gossip: Gossip,
    private readonly settlements: SettlementStore,
    private readonly maxAgeMs: number,
    metrics: Registry,
  ) {
    this.outcomes = new Counter({
      name: 'sumeragi_admissions_total',
      help: 'Transactions submitted to this peer, by what became of them',
      labelNames: ['outcome'],
      registers: [metrics],
    });
  }

  /**
   * Resolves once each accepted transaction is journalled. So is one that was already queued: a
   * client that sends again after an unknown outcome takes "duplicate" for "accepted".
   */
  async submit(submitted: readonly VerifiedTransaction[]): Promise<Admission[]> {
    const queuedAtMs = Date.now();
    const entries = submitted.map((verified) => entryOf(verified, queuedAtMs));
    await this.intake.earlier.cover(entries);
    const writes: Promise<void>[] = [];
    const twins: Settlement[] = [];
    const counts = new Map<Outcome, number>();
    const admissions = entries.map((entry) => {
      const outcome = this.admit(entry);
      const queued = this.intake.queue.withPayload(entry.payloadDigest);
      if (queued && queued.journalSequence === undefined) writes.push(this.journal.append(queued));
      if (queued && queued.hash !== entry.hash) {
        twins.push({ ...entry, outcome: 'superseded' });
      }
      counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
      return ADMISSIONS[outcome];
    });
    this.intake.arrived();
    writes.push(this.settlements.record(twins));
    await Promise.all(writes).catch((error: unknown) => {
      throw error instanceof BatcherFullError ? unavailable('nats', error.message) : error;
    });
    for (const [outcome, count] of counts) this.outcomes.inc({ outcome }, count);
    return admissions;
  }

  private admit(entry: QueuedTransaction): Outcome {
    const refusal = this.intake.refusalOf(entry);
    if (refusal === 'already_queued' || refusal === 'already_committed') return refusal;
    const lastChanceMs = Math.min(entry.expiresAtMs, entry.creationTimeMs + this.maxAgeMs);
    if (entry.queuedAtMs > lastChanceMs) return 'expired';
    if (refusal) return refusal;
    if (entry.envelope.length > this.journal.maxEnvelopeBytes) return 'too_large';
    if (!this.intake.hasRoomForClient(entry) || !this.journal.hasRoom(entry.envelope)) {
      return 'queue_full';
    }
    this.intake.queue.add(entry);
    this.gossip.spread(entry);
    return 'accepted';
  }
}

function entryOf(verified: VerifiedTransaction, queuedAtMs: number): QueuedTransaction {
  return {
    // A copy, so that a queued transaction does not keep the whole request alive.
    envelope: Buffer.from(verified.envelope),
    hash: hashFromBytes(verified.hash),
    payloadDigest: hashFromBytes(verified.payloadDigest),
    authority: verified.authority,
    creationTimeMs: verified.creationTimeMs,
    expiresAtMs: verified.expiresAtMs,
    gasLimit: verified.gasLimit,
    queuedAtMs,
    journalSequence: undefined,
  };
}
