import { Admission } from '@iroha-ts/contracts';
import { type Hash, hashToBytes } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  type ChainContext,
  checkTransaction,
  expiresAtMs,
  gasLimitOf,
  type Transaction,
  verifyTransactionSignature,
} from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { ChainFollower } from '../chain/chain-follower.js';
import type { TransactionFinder, TransactionStatus } from '../chain/transaction-finder.js';
import { decodeOffer, type Offer } from './decode-body.js';
import type { FeeScreen } from './fee-screen.js';
import { duplicate, refusalOf } from './refusals.js';
import type { Submitter } from './submitter.js';

/** A transaction that is in the queue's journal. */
export interface Admitted {
  readonly hash: Hash;
  readonly atMs: number;
  /** The committed height at that moment. */
  readonly height: number;
  readonly chainDiscriminant: number;
}

/** Their parameters may have been lowered since the same transaction was accepted. */
const CHANGEABLE_RULES = new Set(['too_large', 'limit_exceeded']);

/** Takes a transaction from its bytes to the queue. Each check costs more than the one before. */
export class Gate {
  constructor(
    private readonly chain: ChainFollower,
    private readonly finder: TransactionFinder,
    private readonly submitter: Submitter,
    private readonly fees: FeeScreen,
  ) {}

  /** Throws a 429 while the queue is known to be full. */
  requireRoom(): void {
    this.submitter.requireRoom(0);
  }

  async admit(offer: Offer): Promise<Admitted> {
    const context = this.chain.context ?? (await this.chain.requireContext());
    const { chain_discriminant: chainDiscriminant, max_transaction_lifetime_ms } =
      context.constants;
    this.submitter.requireRoom(offer.bytes);
    const transaction = decodeOffer(offer, context.constants);
    const { hash, payload } = transaction;
    const nowMs = Date.now();
    const refusal = refusalByRules(transaction, context, nowMs);
    if (refusal) {
      throw CHANGEABLE_RULES.has(refusal.code)
        ? await this.unlessRepeat(transaction, refusal)
        : refusal;
    }
    const expiryMs = expiresAtMs(payload, max_transaction_lifetime_ms);
    if (expiryMs < nowMs) throw await this.lateRefusal(transaction, nowMs - expiryMs);
    if (!verifyTransactionSignature(transaction, nativeCrypto)) {
      const message = "the signature is not the authority's, or is not over this payload";
      throw new HttpError(401, 'bad_signature', message, { hash });
    }
    if (!this.fees.isChainFree) await this.requireFee(transaction);
    const { admission, height, queue } = await this.submitter.submit({
      envelope: transaction.envelope,
      hash: hashToBytes(hash),
      payloadDigest: hashToBytes(transaction.payloadDigest),
      authority: payload.authority,
      creationTimeMs: payload.creation_time_ms,
      expiresAtMs: expiryMs,
      gasLimit: gasLimitOf(payload.metadata),
    });
    if (admission === Admission.ADMISSION_ACCEPTED) {
      return { hash, atMs: nowMs, height, chainDiscriminant };
    }
    if (admission === Admission.ADMISSION_EXPIRED)
      throw await this.lateRefusal(transaction, undefined);
    if (admission === Admission.ADMISSION_ALREADY_COMMITTED)
      throw await this.repeatRefusal(transaction);
    throw refusalOf(admission, hash, queue);
  }

  private async requireFee(transaction: Transaction): Promise<void> {
    const problem = await this.fees.problem(transaction);
    if (problem === undefined) return;
    const { hash } = transaction;
    const refusal = new HttpError(400, 'fee_unpaid', `the fee cannot be paid: ${problem}`, {
      hash,
    });
    throw await this.unlessRepeat(transaction, refusal);
  }

  /** A repeat of a payment that went through must not read as refused: it would be paid again. */
  async unlessRepeat(transaction: Transaction, refusal: HttpError): Promise<HttpError> {
    const { hash } = transaction;
    // A payload can be guessed, and only its signer may learn that a private chain has it.
    const isPrivate = this.chain.context?.constants.access !== 'Public';
    if (isPrivate && !verifyTransactionSignature(transaction, nativeCrypto)) return refusal;
    const status = await this.statusOf(transaction);
    if (status.kind === 'Queued') return duplicate(hash, 'queued');
    return 'committedAs' in status ? duplicate(hash, 'committed', status.committedAs) : refusal;
  }

  private lateRefusal(transaction: Transaction, lateMs: number | undefined): Promise<HttpError> {
    const { hash } = transaction;
    const cause =
      lateMs === undefined
        ? 'it is too old for the queue'
        : `its time to live ended ${lateMs} ms ago`;
    const message = `${cause}; if it was sent before, only the peer that took it can say how it ended`;
    return this.unlessRepeat(
      transaction,
      new HttpError(400, 'transaction_expired', message, { hash }),
    );
  }

  private async statusOf({
    hash,
    payload,
    payloadDigest,
  }: Transaction): Promise<TransactionStatus> {
    const { constants } = await this.chain.requireContext();
    return this.finder.find(hash, {
      digest: hashToBytes(payloadDigest),
      expiresAtMs: expiresAtMs(payload, constants.max_transaction_lifetime_ms),
    });
  }

  private async repeatRefusal(transaction: Transaction): Promise<HttpError> {
    const { hash } = transaction;
    const status = await this.statusOf(transaction).catch(() => undefined);
    return duplicate(
      hash,
      'committed',
      status && 'committedAs' in status ? status.committedAs : hash,
    );
  }
}

function refusalByRules(
  transaction: Transaction,
  context: ChainContext,
  nowMs: number,
): HttpError | undefined {
  const { hash, payload } = transaction;
  const problem = checkTransaction(transaction, context.constants, context.parameters);
  if (problem) {
    const status = problem.code === 'too_large' ? 413 : 400;
    return new HttpError(status, problem.code, problem.message, { hash });
  }
  const { executable } = payload;
  if (executable.kind === 'Instructions' && executable.value[0]?.kind === 'RegisterServiceKey') {
    const message = "a plane registers its service key itself, through its own peer's queue";
    return new HttpError(400, 'not_permitted', message, { hash });
  }
  const aheadMs = payload.creation_time_ms - nowMs;
  const driftMs = context.parameters.sumeragi.max_clock_drift_ms;
  if (aheadMs > driftMs) {
    const message = `it is dated ${aheadMs} ms after this peer's clock, and ${driftMs} ms are allowed`;
    return new HttpError(400, 'transaction_from_future', message, { hash });
  }
  return undefined;
}
