import { type JsonValue, parseJsonValue } from '@iroha-ts/codec';
import { type Hash, parseHash } from '@iroha-ts/crypto';
import {
  type BatchReply,
  gasWithMargin,
  SubmissionReceipt,
  unestimatedGas,
  type Transaction,
} from '@iroha-ts/model';
import { Apps } from './apps.js';
import { ContractReads } from './contracts.js';
import { DataAvailability } from './da.js';
import { deliver, type WaitOptions } from './delivery.js';
import { ToriiError } from './errors.js';
import { type EventQuery, type EventReply, followEvents } from './events.js';
import { Faucet } from './faucet.js';
import { History } from './history.js';
import { LedgerReader } from './ledger-reader.js';
import { ifFound, readPlain } from './plain-read.js';
import { Proofs } from './proofs.js';
import type { BlockReply, DryRunReply, PeerStatus, TransactionStatus } from './replies.js';
import { Soracloud } from './soracloud.js';
import { SoradnsReads } from './soradns.js';
import { Sorafs } from './sorafs.js';
import { StakingReads } from './staking.js';
import { bodyOf, sendBatch, type SubmitOptions, withoutSignatures } from './submission.js';
import type { ReadOptions, ToriiRequest, TransportOptions } from './transport.js';

export interface ToriiClientOptions extends TransportOptions {
  /** The chain's id. Without a key, only sealing a secret needs it. */
  readonly chain?: string;
  /** How long to wait for a final status. Default: 15 seconds. */
  readonly statusTimeoutMs?: number;
}

export interface PollOptions extends ReadOptions {
  /** Lets Torii hold the answer back this long for something to report. */
  readonly waitMs?: number;
}

export type SumeragiReportName = 'status' | 'phases' | 'rbc' | 'params' | 'collectors';

/** What is sent of a transaction: one that `signTransaction` made, or any other's bytes and hash. */
export type Submittable = Pick<Transaction, 'envelope' | 'hash'>;

/** Reads from one Torii, and submits transactions that are already signed. It holds no key. */
export class ToriiClient extends LedgerReader {
  readonly staking = new StakingReads(this.transport);
  readonly apps: Apps = new Apps(this.transport);
  readonly contracts: ContractReads = new ContractReads(this.transport);
  readonly da: DataAvailability = new DataAvailability(this.transport);
  readonly history: History = new History(this.transport);
  readonly proofs: Proofs = new Proofs(this.transport);
  readonly soradns: SoradnsReads = new SoradnsReads(this.transport);
  readonly faucet: Faucet = new Faucet(this.transport);
  readonly sorafs: Sorafs = new Sorafs(this.transport, this);
  readonly soracloud: Soracloud;
  private readonly statusTimeoutMs: number | undefined;

  constructor(options: ToriiClientOptions) {
    super(options);
    this.soracloud = new Soracloud(this.transport, this, options.chain);
    this.statusTimeoutMs = options.statusTimeoutMs;
  }

  /** Sends a transaction once. The receipt says that the peer has journalled it. */
  async submit(transaction: Submittable, options: SubmitOptions = {}): Promise<SubmissionReceipt> {
    const text = await this.send(transaction, options);
    return this.transport.decode(SubmissionReceipt, text);
  }

  /** Sends up to 2,048 transactions once. Each is accepted or refused on its own. */
  submitBatch(
    transactions: readonly Submittable[],
    options: SubmitOptions = {},
  ): Promise<BatchReply> {
    return sendBatch(
      this.transport,
      transactions.map(({ envelope }) => envelope),
      options,
    );
  }

  /** What the transaction would do now. Its signatures are withheld, so nobody can submit it. */
  async dryRun({ envelope }: Submittable, options: SubmitOptions = {}): Promise<DryRunReply> {
    const { signal, minHeight } = options;
    const body = bodyOf(withoutSignatures(envelope), options, this.context);
    const request = { body, signal, minHeight };
    return await readPlain(this.transport, 'v1/pipeline/transactions/dry-run', request);
  }

  /**
   * A gas limit for the transaction that `signWith` makes: what a dry run needs, with a margin.
   * Where no dry run can be had, such as on a private chain, it is a tenth of a block's gas.
   */
  async estimateGas(
    signWith: (gasLimit: number) => Submittable | Promise<Submittable>,
    options: ReadOptions = {},
  ): Promise<number> {
    const { fuel } = (await this.parameters(options)).parameters.smart_contract;
    const fallback = unestimatedGas(fuel);
    try {
      const { gas_used, rejection } = await this.dryRun(await signWith(fallback), options);
      // The trial's own limit may be more than the account can pay for.
      if (rejection?.code === 'fee_unpaid') return Math.ceil(fallback / 10);
      return gasWithMargin(gas_used, fuel);
    } catch (error) {
      if (error instanceof ToriiError) return fallback;
      throw error;
    }
  }

  /** Once open, it outlasts outages with no gap or repeat. Leave the loop or abort to end it. */
  events(query: EventQuery = {}): AsyncGenerator<EventReply, never> {
    return followEvents(this.transport, query);
  }

  /**
   * Resolves to the final status: Applied, Rejected or Expired. Through an outage it sends the
   * same bytes again, which can be committed only once. Of its errors, only `outcome_unknown` and
   * an abort leave open whether this call's transaction was accepted. None speaks for an earlier call.
   */
  submitAndWait(
    transaction: Submittable,
    options: SubmitOptions & WaitOptions = {},
  ): Promise<TransactionStatus> {
    const send = (signal: AbortSignal): Promise<string> =>
      this.send(transaction, { ...options, signal });
    return this.follow(transaction.hash, options, send);
  }

  /** Resolves to the final status of a transaction that has been sent, here or to another peer. */
  waitForFinalStatus(hash: Hash, options: WaitOptions = {}): Promise<TransactionStatus> {
    return this.follow(hash, options);
  }

  /** Undefined if this peer does not know the transaction. */
  transactionStatus(hash: Hash, options: PollOptions = {}): Promise<TransactionStatus | undefined> {
    return this.readStatus(hash, options);
  }

  /** Undefined until the state at that height can be read. */
  block(height: number, options: PollOptions = {}): Promise<BlockReply | undefined> {
    const { minHeight = height <= this.seenHeight ? height : 0 } = options;
    return this.readIfKnown(`v1/blocks/${height}`, { ...options, minHeight });
  }

  status(options: ReadOptions = {}): Promise<PeerStatus> {
    return readPlain(this.transport, 'status', { ...options, minHeight: 0, unsigned: true });
  }

  /** A live report on consensus. The peer's `telemetry_profile` decides which it shows. */
  async sumeragiReport(name: SumeragiReportName, options: ReadOptions = {}): Promise<JsonValue> {
    const text = await this.transport.send(`v1/sumeragi/${name}`, options);
    return this.transport.parse(() => parseJsonValue(text));
  }

  private send({ envelope }: Submittable, options: SubmitOptions): Promise<string> {
    const body = bodyOf(envelope, options, this.context);
    const { signal } = options;
    return this.transport.send('transaction', { body, signal, unsigned: true, once: true });
  }

  private follow(
    hash: Hash,
    { timeoutMs = this.statusTimeoutMs, signal }: WaitOptions,
    send?: (signal: AbortSignal) => Promise<unknown>,
  ): Promise<TransactionStatus> {
    return deliver(
      {
        hash,
        send,
        poll: (waitMs, limit) => this.readStatus(hash, { waitMs, signal: limit, once: true }),
      },
      { timeoutMs, signal },
    );
  }

  private async readStatus(
    hash: Hash,
    options: ToriiRequest,
  ): Promise<TransactionStatus | undefined> {
    const reply = await this.readIfKnown<{
      status?: Partial<TransactionStatus>;
      committed_as?: Hash;
    }>('v1/pipeline/transactions/status', { ...options, query: { hash } });
    if (reply === undefined) return undefined;
    const { kind, block_height, rejection } = reply.status ?? {};
    if (kind === undefined) throw this.transport.badResponse();
    if (kind === 'Applied' || kind === 'Rejected') this.transport.noteHeight(block_height);
    return {
      hash: parseHash(hash),
      kind,
      block_height: block_height ?? undefined,
      rejection: rejection ?? undefined,
      committed_as: reply.committed_as ?? undefined,
    };
  }

  private readIfKnown<Reply>(path: string, request: ToriiRequest): Promise<Reply | undefined> {
    return ifFound(readPlain<Reply>(this.transport, path, { minHeight: 0, ...request }));
  }
}
