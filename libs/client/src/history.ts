import type { JsonValue } from '@iroha-ts/codec';
import type { Hash } from '@iroha-ts/crypto';
import { type AccountId, formatAccountId, type HistoryPage } from '@iroha-ts/model';
import { Backoff } from './backoff.js';
import { isTransient } from './errors.js';
import { itemsOf } from './paging.js';
import { ifFound, readPlain } from './plain-read.js';
import type { BlockReply, NamedEventReply, RejectionReply } from './replies.js';
import type { ReadOptions, Transport } from './transport.js';

export interface HistoryQuery extends ReadOptions {
  readonly limit?: number;
  /** The `next_cursor` of the page before. */
  readonly cursor?: string;
}

export interface TransactionQuery extends HistoryQuery {
  readonly authority?: AccountId;
  /** A height. */
  readonly block?: number;
}

export type BlockSummaryReply = Omit<BlockReply, 'transactions' | 'evidence'>;

export interface TransactionReply {
  readonly hash: Hash;
  readonly block_height: number;
  readonly index: number;
  readonly timestamp_ms: number;
  /** An address. */
  readonly authority: string;
  readonly dialect: 'native' | 'iroha2';
  readonly status: 'Applied' | 'Rejected';
  readonly rejection: RejectionReply | null;
  readonly gas_used: number;
  /** The JSON form of the model's TransactionPayload. */
  readonly payload: JsonValue;
}

export interface TransactionRecordReply extends TransactionReply {
  /** Null if the reader may not see them, or if the block came with a snapshot. */
  readonly events: readonly NamedEventReply[] | null;
}

const BLOCK_WAIT_MS = 20_000;

/** Committed blocks and transactions. Lists run from the newest to the oldest. */
export class History {
  constructor(private readonly transport: Transport) {}

  blocks({ limit, cursor, ...options }: HistoryQuery = {}): Promise<
    HistoryPage<BlockSummaryReply>
  > {
    return readPlain(this.transport, 'v1/blocks', { ...options, query: { limit, cursor } });
  }

  /** The blocks of every page. */
  allBlocks(query: HistoryQuery = {}): AsyncGenerator<BlockSummaryReply, void> {
    return itemsOf((cursor) => this.blocks({ ...query, cursor }), query.cursor);
  }

  /** Every block from this height on. Once Torii has answered, outages are waited out. */
  async *followBlocks(
    fromHeight: number,
    { signal }: Pick<ReadOptions, 'signal'> = {},
  ): AsyncGenerator<BlockReply, never> {
    const { transport } = this;
    const backoff = new Backoff();
    for (let height = fromHeight, hasAnswered = false; ;) {
      const request = { waitMs: hasAnswered ? BLOCK_WAIT_MS : 0, minHeight: 0, signal };
      let block: BlockReply | undefined;
      let failure: unknown;
      try {
        block = await ifFound(readPlain<BlockReply>(transport, `v1/blocks/${height}`, request));
        hasAnswered = true;
      } catch (error) {
        if (!hasAnswered || !isTransient(error)) throw error;
        failure = error;
      }
      if (block) {
        backoff.reset();
        transport.noteHeight(height++);
        yield block;
      } else {
        await backoff.pause(failure, signal);
      }
    }
  }

  transactions(query: TransactionQuery = {}): Promise<HistoryPage<TransactionReply>> {
    const { authority: account, block, limit, cursor, ...options } = query;
    const authority = account && formatAccountId(account, this.transport.context.chainDiscriminant);
    const request = { ...options, query: { authority, block, limit, cursor } };
    return readPlain(this.transport, 'v1/transactions', request);
  }

  /** The transactions of every page. */
  allTransactions(query: TransactionQuery = {}): AsyncGenerator<TransactionReply, void> {
    return itemsOf((cursor) => this.transactions({ ...query, cursor }), query.cursor);
  }

  /** Undefined unless a readable block holds it. */
  transaction(hash: Hash, options: ReadOptions = {}): Promise<TransactionRecordReply | undefined> {
    return ifFound(
      readPlain(this.transport, `v1/transactions/${encodeURIComponent(hash)}`, options),
    );
  }
}
