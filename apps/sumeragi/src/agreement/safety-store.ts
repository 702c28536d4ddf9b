import { type PersistAction, type SafetyRecord, SafetyRecordFrame } from '@iroha-ts/consensus';
import type { Hash, PublicKey } from '@iroha-ts/crypto';
import { type Block, BlockBodyFrame, BlockHeaderFrame } from '@iroha-ts/model';
import { bulkBytes, type Database, ExitCode, FatalError, unpackFrame } from '@iroha-ts/platform';
import type { Sql, TransactionSql } from 'postgres';
import { encodedBody } from '../chain/encoded-block.js';

export interface StoredSafety {
  /** Null when there is none for this key. */
  readonly record: SafetyRecord | null;
  readonly blocks: readonly Block[];
  /** The row came from a dump or from another timeline, so later writes may be missing. */
  readonly restored: boolean;
}

interface ClaimedRow {
  genesis_hash: string;
  fence: string;
  revision: string;
  record: Buffer | null;
  restored: boolean;
}

/** The safety record and the blocks voted for. Only the process that claimed it last can write. */
export class SafetyStore {
  private constructor(
    private readonly database: Database,
    private readonly fence: string,
    private revision: number,
  ) {}

  /** Takes the next fencing number, which shuts out every earlier process. */
  static async claim(
    database: Database,
    genesisHash: Hash,
    publicKey: PublicKey,
  ): Promise<{ store: SafetyStore; stored: StoredSafety }> {
    const row = await database.retry((sql) => claimRow(sql, genesisHash, publicKey));
    if (row.genesis_hash !== genesisHash) {
      const message = `genesis.file has hash ${genesisHash}, but the safety record is for genesis ${row.genesis_hash}`;
      throw new FatalError('wrong_genesis', message, ExitCode.configuration);
    }
    const blocks = await database.retry(
      (sql) =>
        sql<{ header: Buffer; body: Buffer }[]>`select header, body from sumeragi.held_blocks`,
    );
    return {
      store: new SafetyStore(database, row.fence, Number(row.revision)),
      stored: {
        record: row.record && SafetyRecordFrame.decode(row.record),
        restored: row.restored,
        blocks: blocks.map(({ header, body }) => ({
          header: BlockHeaderFrame.decode(header),
          body: BlockBodyFrame.decode(unpackFrame(body)),
        })),
      },
    };
  }

  /** Resolves once the write is durable, through any outage. Calls must not overlap. */
  async persist({ record, held }: PersistAction): Promise<void> {
    const revision = this.revision + 1;
    const block = held && {
      height: held.block.header.height,
      hash: held.hash,
      header: BlockHeaderFrame.encode(held.block.header),
      body: encodedBody(held.block.body),
    };
    // A retry may follow a write that did commit, so the revision may already be the new one.
    const written = await this.database.retry(
      (sql) => sql`
        with fenced as (
          update sumeragi.safety
          set record = ${SafetyRecordFrame.encode(record)}, revision = ${revision}, restored = false,
            written_by = pg_current_xact_id()::xid, timeline = ${timeline(sql)}
          where fence = ${this.fence} and revision between ${revision - 1} and ${revision}
          returning 1
        ), added as (
          insert into sumeragi.held_blocks (height, hash, header, body)
          select ${block?.height ?? null}::bigint, ${block?.hash ?? null}::text,
            ${block?.header ?? null}::bytea, ${bulkBytes(sql, block?.body ?? new Uint8Array())}
          from fenced where ${block !== null}
          on conflict do nothing
        ), dropped as (
          delete from sumeragi.held_blocks
          where height < ${record.height} and exists (select from fenced)
        )
        select from fenced`,
    );
    if (written.length === 0) throw fencedOut();
    this.revision = revision;
  }

  /** Rejects with a `FatalError` if another process has claimed the record. */
  async checkFence(): Promise<void> {
    const rows = await this.database.sql`select from sumeragi.safety where fence = ${this.fence}`;
    if (rows.length === 0) throw fencedOut();
  }
}

/** For a record from a backup: its validator may have voted since, so it must abstain. */
export async function distrustSafetyRecord(tx: TransactionSql): Promise<void> {
  await tx`update sumeragi.safety set restored = true, fence = fence + 1`;
}

function fencedOut(): FatalError {
  return new FatalError(
    'fenced',
    'another sumeragi process has taken over this peer, or its safety record was replaced',
  );
}

/** Point-in-time recovery and failover both start a new timeline. */
function timeline(sql: Sql): ReturnType<Sql['unsafe']> {
  return sql.unsafe('left(pg_walfile_name(pg_current_wal_lsn()), 8)');
}

/**
 * The fence is at least the server's clock in microseconds, so that numbers are not given out again
 * when the row is lost. A record of another key says nothing about this one, and is dropped.
 */
async function claimRow(sql: Sql, genesisHash: Hash, publicKey: PublicKey): Promise<ClaimedRow> {
  const [claimed] = await sql<ClaimedRow[]>`
    insert into sumeragi.safety as old
      (genesis_hash, public_key, fence, revision, written_by, timeline, restored)
    values (
      ${genesisHash}, ${publicKey}, extract(epoch from clock_timestamp()) * 1e6, 0,
      pg_current_xact_id()::xid, ${timeline(sql)}, false
    )
    on conflict (only_row) do update
    set fence = greatest(old.fence + 1, excluded.fence),
      record = case when old.public_key = excluded.public_key then old.record end,
      public_key = excluded.public_key,
      restored = old.restored or not old.xmin = old.written_by or old.timeline <> excluded.timeline,
      written_by = excluded.written_by,
      timeline = excluded.timeline
    where old.genesis_hash = excluded.genesis_hash
    returning genesis_hash, fence, revision, record, restored`;
  if (claimed) return claimed;
  const [row] = await sql<ClaimedRow[]>`select * from sumeragi.safety`;
  if (row === undefined) throw fencedOut();
  return row;
}
