import type { StoredBlock, ValidatorChange } from '@iroha-ts/contracts';
import { toHex } from '@iroha-ts/codec';
import { hashToBytes } from '@iroha-ts/crypto';
import type { BlockReport } from '@iroha-ts/model';
import { unpackFrame } from '@iroha-ts/platform';
import type { Sql } from 'postgres';
import { readTip, type Tip } from './tip.js';
import { findIndexed } from './transaction-index.js';
import { readValidatorChanges } from './validator-changes.js';

/** A row of `kura.blocks`, unchecked. Hashes are hex. */
export interface ArchivedBlock extends StoredBlock {
  readonly height: number;
  readonly hash: string;
  readonly resultHash: string;
  readonly timeMs: number;
  /** How many rows of the transaction index name this height. */
  readonly indexedCount: number;
  readonly change: ValidatorChange | undefined;
}

/** A row of the transaction index, unchecked. */
export interface IndexedTransaction {
  readonly height: number;
  readonly index: number;
  readonly hash: string;
  readonly payloadDigest: string;
  readonly rejection: Uint8Array | null;
}

interface BlockRow extends StoredBlock {
  height: string;
  hash: Uint8Array;
  result_hash: Uint8Array;
  time_ms: string;
  change_commit: Uint8Array | null;
  previous_result: Uint8Array | null;
}

const PAGE_BLOCKS = 256;
const PAGE_BYTES = 8 * 1024 * 1024;
/** The index is not ordered by height, so each run of this many heights costs one scan of it. */
const COUNTED_HEIGHTS = 262_144;

/**
 * Reads Kura's tables as they are, for an audit. Stored blocks never change, so it holds no
 * transaction open, and Kura may be running.
 */
export class KuraArchive {
  constructor(private readonly sql: Sql) {}

  tip(): Promise<Tip | undefined> {
    return readTip(this.sql);
  }

  /** The rows in a range, in order. A missing height is simply absent. */
  async *blocks(fromHeight: number, throughHeight: number): AsyncGenerator<ArchivedBlock> {
    for (let start = fromHeight; start <= throughHeight; start += COUNTED_HEIGHTS) {
      const end = Math.min(throughHeight, start + COUNTED_HEIGHTS - 1);
      const counts = await this.indexedCounts(start, end);
      for (let next = start; next <= end;) {
        const rows = await this.page(next, end);
        for (const row of rows) yield archived(row, counts.get(Number(row.height)) ?? 0);
        next = Number(rows.at(-1)?.height ?? end) + 1;
      }
    }
  }

  async *validatorChanges(
    throughHeight: number,
  ): AsyncGenerator<ValidatorChange & { height: number }> {
    for (let afterHeight: number | undefined = 0; afterHeight !== undefined;) {
      const page = await readValidatorChanges(this.sql, {
        afterHeight,
        throughHeight,
        maxCount: 0,
      });
      yield* page;
      afterHeight = page.at(-1)?.height;
    }
  }

  /** The entries that the payloads of a block's transactions lead to. */
  async transactions({ transactions }: BlockReport): Promise<IndexedTransaction[]> {
    if (transactions.length === 0) return [];
    const payloads = transactions.map(({ payload_digest, expires_at_ms }) => ({
      digest: hashToBytes(payload_digest),
      expiresAtMs: expires_at_ms,
    }));
    const rows = await findIndexed(this.sql, { hashes: [], payloads }, 'any');
    return rows.map(({ hash, payloadDigest, rejection, ...place }) => ({
      ...place,
      hash: toHex(hash),
      payloadDigest: toHex(payloadDigest),
      rejection: rejection.length > 0 ? rejection : null,
    }));
  }

  /** The lowest height that an index names and that the chain has not reached or does not keep. */
  async firstStrayHeight(): Promise<number | undefined> {
    const [row] = await this.sql<{ height: string | null }[]>`
      with kept as (
        select first_height, (select max(height) from kura.blocks) as tip
        from kura.chain where staging_attempt is null
      )
      select least(
        (select min(height) from kura.transactions, kept
          where height > tip or (height <> 1 and height < first_height)),
        (select min(height) from kura.validator_changes, kept where height > tip)
      ) as height`;
    return row?.height == null ? undefined : Number(row.height);
  }

  private async indexedCounts(
    fromHeight: number,
    throughHeight: number,
  ): Promise<Map<number, number>> {
    const rows = await this.sql<{ height: string; count: string }[]>`
      select height, count(*) from kura.transactions
      where height between ${fromHeight} and ${throughHeight} group by height`;
    return new Map(rows.map(({ height, count }) => [Number(height), Number(count)]));
  }

  private page(fromHeight: number, throughHeight: number): Promise<BlockRow[]> {
    return this.sql<BlockRow[]>`
      select summed.*, changes.commit as change_commit, changes.previous_result
      from (
        select *, sum(size) over (order by height) as total
        from (
          select *, body_bytes + octet_length(report) + octet_length(events) as size
          from kura.blocks where height between ${fromHeight} and ${throughHeight}
          order by height limit ${PAGE_BLOCKS}
        ) sized
      ) summed
      left join kura.validator_changes changes using (height)
      where total - size <= ${PAGE_BYTES}
      order by height`;
  }
}

function archived(row: BlockRow, indexedCount: number): ArchivedBlock {
  const { commit, body, report, events, change_commit, previous_result } = row;
  return {
    commit,
    body: unpackFrame(body),
    report,
    events,
    height: Number(row.height),
    hash: toHex(row.hash),
    resultHash: toHex(row.result_hash),
    timeMs: Number(row.time_ms),
    indexedCount,
    change:
      change_commit && previous_result
        ? { commit: change_commit, previousResult: previous_result }
        : undefined,
  };
}
