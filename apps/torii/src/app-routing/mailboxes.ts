import { hashToBytes } from '@iroha-ts/crypto';
import { type ChainConstants, expiresAtMs, type Transaction } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { ChainFollower } from '../chain/chain-follower.js';
import type { TransactionFinder, TransactionStatus } from '../chain/transaction-finder.js';
import { Tally } from '../limits/tally.js';
import { offerOfEnvelope } from '../submission/decode-body.js';
import type { Gate } from '../submission/gate.js';

export interface MailboxModules {
  readonly gate: Gate;
  readonly finder: TransactionFinder;
  readonly chain: ChainFollower;
  readonly draining: AbortSignal;
}

export interface Mailbox {
  /** With its service's name, so that no two services share one. */
  readonly name: string;
  readonly capacity: number;
}

/** An update that this peer's queue has, or that a block has. */
export interface Posted {
  /** The last that was seen. It needs no look-up, since the mailbox follows it anyway. */
  status: TransactionStatus;
  /** Resolves once the status is final, or nothing more can be learnt. */
  readonly settled: Promise<void>;
}

const MAX_PENDING = 10_000;
/** An expiry comes with no new height. */
const RECHECK_MS = 1000;
/** An update that the peer has lost, or holds under another signature, is dropped this late. */
const GIVE_UP_AFTER_EXPIRY_MS = 30_000;

function isFinal({ kind }: TransactionStatus): boolean {
  return kind === 'Applied' || kind === 'Rejected' || kind === 'Expired';
}

/** Submits updates, and counts each against its mailbox until it is final, awaited or not. */
export class Mailboxes {
  /** Counts those that are being admitted too. */
  pending = 0;
  private readonly held = new Tally();
  private readonly byPayload = new Map<string, Posted>();

  constructor(private readonly modules: MailboxModules) {}

  /** A repeat is no error, and takes no second place. */
  async post(mailbox: Mailbox, update: Transaction, constants: ChainConstants): Promise<Posted> {
    const { payloadDigest } = update;
    const release = this.byPayload.has(payloadDigest) ? undefined : this.reserve(mailbox);
    try {
      await this.modules.gate.admit(offerOfEnvelope(update.envelope)).catch(unlessDuplicate);
    } catch (error) {
      release?.();
      throw error;
    }
    const known = this.byPayload.get(payloadDigest);
    if (known) {
      release?.();
      return known;
    }
    const note = (status: TransactionStatus): void => void (posted.status = status);
    const settled = this.follow(update, constants, note).finally(() => {
      this.byPayload.delete(payloadDigest);
      release?.();
    });
    const posted: Posted = { status: { kind: 'Queued' }, settled };
    this.byPayload.set(payloadDigest, posted);
    return posted;
  }

  private reserve({ name, capacity }: Mailbox): () => void {
    if (this.held.of(name) >= capacity) throw full(`the mailbox ${name} has ${capacity}`);
    if (this.pending >= MAX_PENDING) throw full(`this peer's mailboxes have ${MAX_PENDING}`);
    this.pending++;
    const release = this.held.add(name);
    return () => {
      this.pending--;
      release();
    };
  }

  private async follow(
    { hash, payload, payloadDigest }: Transaction,
    constants: ChainConstants,
    note: (status: TransactionStatus) => void,
  ): Promise<void> {
    const { finder, chain, draining } = this.modules;
    const expiryMs = expiresAtMs(payload, constants.max_transaction_lifetime_ms);
    const key = { digest: hashToBytes(payloadDigest), expiresAtMs: expiryMs };
    do {
      const { height } = chain;
      // While a service is away, the last status stands.
      const status = await finder.find(hash, key).catch(() => undefined);
      if (status) note(status);
      if (status && isFinal(status)) return;
      await chain.changeFrom(height, RECHECK_MS);
    } while (!draining.aborted && Date.now() < expiryMs + GIVE_UP_AFTER_EXPIRY_MS);
  }
}

function unlessDuplicate(error: unknown): void {
  if (!(error instanceof HttpError) || error.code !== 'duplicate_transaction') throw error;
}

function full(what: string): HttpError {
  const message = `${what} updates pending; try again shortly`;
  return new HttpError(429, 'mailbox_full', message, {}, { 'retry-after': '1' });
}
