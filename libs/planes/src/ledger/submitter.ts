import { randomInt } from 'node:crypto';
import { status } from '@grpc/grpc-js';
import {
  Admission,
  type CommittedTransaction,
  QueueState,
  type VerifiedTransaction,
} from '@iroha-ts/contracts';
import { type Hash, hashFromBytes, hashToBytes } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  accountIdOf,
  buildPayload,
  checkTransaction,
  expiresAtMs,
  type Instruction,
  RejectionFrame,
  signTransaction,
} from '@iroha-ts/model';
import {
  isUnavailable,
  retry,
  RpcError,
  type ServiceContext,
  sleep,
  unavailable,
  startAtZero,
} from '@iroha-ts/platform';
import { Counter } from 'prom-client';
import type { IdentitySource } from '../keys/identity.js';
import type { Neighbours } from '../neighbours.js';
import type { PlaneLedger } from './plane-ledger.js';

export interface Applied {
  readonly hash: Hash;
  readonly height: number;
}

/** The ledger refused a plane's transaction. The code is that of the rejection. */
export class TransactionRejected extends RpcError {
  constructor(code: string, message: string) {
    super(status.FAILED_PRECONDITION, code, message);
  }
}

const TIME_TO_LIVE_MS = 600_000;
const MAX_PENDING = 256;
const FIRST_POLL_MS = 40;
const MAX_POLL_MS = 1000;

/** Signs once, and sends those bytes until their outcome is known. A payload commits at most once. */
export class Submitter {
  private pending = 0;
  private readonly outcomes: Counter<'outcome'>;

  constructor(
    private readonly context: Pick<ServiceContext, 'metrics' | 'signal'>,
    private readonly neighbours: Pick<Neighbours, 'sumeragi' | 'kura' | 'executor'>,
    private readonly ledger: Pick<PlaneLedger, 'context'>,
    private readonly identity: Pick<IdentitySource, 'get'>,
  ) {
    this.outcomes = new Counter({
      name: 'plane_transactions_total',
      help: "This plane's own transactions, by how they ended",
      labelNames: ['outcome'],
      registers: [context.metrics],
    });
    startAtZero(this.outcomes, 'outcome', ['applied', 'rejected', 'unknown']);
  }

  /** After an abort, or `transaction_expired`, only the state can say whether it was applied. */
  async submit(instructions: readonly Instruction[], caller?: AbortSignal): Promise<Applied> {
    if (this.pending >= MAX_PENDING) {
      const message = `${MAX_PENDING} transactions of this plane are waiting already`;
      throw new RpcError(status.RESOURCE_EXHAUSTED, 'too_many_transactions', message);
    }
    // AbortSignal.any would leave something in the service's signal for each transaction.
    const waiting = new AbortController();
    const { signal } = waiting;
    const sources = caller ? [caller, this.context.signal] : [this.context.signal];
    const abort = (): void => waiting.abort(sources.find(({ aborted }) => aborted)?.reason);
    for (const source of sources) source.throwIfAborted();
    for (const source of sources) source.addEventListener('abort', abort);
    this.pending++;
    try {
      const applied = await this.settle(await this.sign(instructions), signal);
      this.outcomes.inc({ outcome: 'applied' });
      return applied;
    } catch (error) {
      this.outcomes.inc({ outcome: error instanceof TransactionRejected ? 'rejected' : 'unknown' });
      throw error;
    } finally {
      this.pending--;
      for (const source of sources) source.removeEventListener('abort', abort);
    }
  }

  private async sign(instructions: readonly Instruction[]): Promise<VerifiedTransaction> {
    const { signer } = await this.identity.get();
    const { constants, parameters } = await this.ledger.context();
    const payload = buildPayload({
      chain: constants.chain,
      authority: accountIdOf(signer.publicKey),
      instructions,
      creationTimeMs: Date.now(),
      timeToLiveMs: TIME_TO_LIVE_MS,
      nonce: randomInt(1, 2 ** 32),
    });
    const transaction = signTransaction(payload, signer, nativeCrypto);
    const problem = checkTransaction(transaction, constants, parameters);
    if (problem) throw new TransactionRejected(problem.code, problem.message);
    return {
      envelope: transaction.envelope,
      hash: hashToBytes(transaction.hash),
      payloadDigest: hashToBytes(transaction.payloadDigest),
      authority: payload.authority,
      creationTimeMs: payload.creation_time_ms,
      expiresAtMs: expiresAtMs(payload, constants.max_transaction_lifetime_ms),
      gasLimit: 0,
    };
  }

  private async settle(transaction: VerifiedTransaction, signal: AbortSignal): Promise<Applied> {
    const patiently = { signal, retryable: isUnavailable };
    let committed: CommittedTransaction | undefined;
    for (let pauseMs = FIRST_POLL_MS; !committed; pauseMs = Math.min(1.2 * pauseMs, MAX_POLL_MS)) {
      committed = await retry(() => this.advance(transaction, signal), patiently);
      if (!committed) await sleep(pauseMs, signal);
    }
    const { hash, height, rejection } = committed;
    await retry(() => this.requireStored(height, signal), patiently);
    if (rejection.length === 0) return { hash: hashFromBytes(hash), height };
    const { code, message } = RejectionFrame.decode(rejection);
    throw new TransactionRejected(code, message);
  }

  /** Looks for it, and queues it if it is nowhere: at first, or after the journal was lost. */
  private async advance(
    transaction: VerifiedTransaction,
    signal: AbortSignal,
  ): Promise<CommittedTransaction | undefined> {
    const { sumeragi, kura } = this.neighbours;
    const hashes = [transaction.hash];
    // The queue first: a transaction leaves it only after Kura has it.
    const { statuses } = await sumeragi.getQueueStatus({ hashes }, { signal });
    if (statuses[0]?.state === QueueState.QUEUE_STATE_QUEUED) return undefined;
    const [committed] = (await kura.findTransactions({ hashes, payloads: [] }, { signal }))
      .transactions;
    if (committed) return committed;
    const [admission] = (await sumeragi.submit({ transactions: [transaction] }, { signal }))
      .admissions;
    if (admission === Admission.ADMISSION_TOO_LARGE) {
      throw new TransactionRejected(
        'too_large',
        "the transaction is too large for the queue's journal",
      );
    }
    if (admission === Admission.ADMISSION_EXPIRED) {
      const message = 'the transaction was in no block when its time to live ended';
      throw new RpcError(status.ABORTED, 'transaction_expired', message);
    }
    return undefined;
  }

  private async requireStored(height: number, signal: AbortSignal): Promise<void> {
    const stored = await this.neighbours.executor.getChainState({}, { signal });
    if (stored.height < height) throw unavailable('executor', `it has not stored block ${height}`);
  }
}
