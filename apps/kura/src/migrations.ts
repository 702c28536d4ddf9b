import type { Migration } from '@iroha-ts/platform';
import type { TransactionSql } from 'postgres';
import { derivedHeadersMigration } from './iroha2/migration.js';

export const KURA_MIGRATIONS: readonly Migration[] = [
  {
    version: 1,
    name: 'blocks and their indexes',
    async up(sql) {
      const storage = await frameStorage(sql);
      await sql.unsafe(`
        create table kura.chain (
          singleton boolean primary key default true check (singleton),
          chain text not null,
          hash_algorithm text not null,
          genesis_hash bytea not null,
          -- Zero, unless the chain started from a snapshot.
          snapshot_height bigint not null default 0,
          -- The first block after genesis that is kept.
          first_height bigint not null default 2,
          -- While it is set, the rows above genesis are a snapshot that is not installed yet.
          staging_attempt text,
          readable_through bigint not null generated always as
            (case when staging_attempt is null then 9223372036854775807 else 1 end) stored
        );

        create table kura.blocks (
          height bigint primary key check (height > 0),
          hash bytea not null,
          result_hash bytea not null,
          time_ms bigint not null,
          transaction_count integer not null,
          commit bytea not null,
          -- Packed. body_bytes is its length once unpacked.
          body bytea not null,
          report bytea not null,
          events bytea not null,
          body_bytes integer not null
        );
        create index blocks_by_hash on kura.blocks (substr(hash, 1, 7));
        create index blocks_with_transactions on kura.blocks (height) where transaction_count > 0;
        alter table kura.blocks
          alter commit set storage external, alter body set storage external,
          alter report set storage external, alter events set ${storage};

        create table kura.transactions (
          height bigint not null,
          index integer not null,
          hash bytea not null,
          payload_digest bytea not null,
          expires_at_ms bigint not null,
          rejection bytea,
          -- A payload fixes its expiry. With that in front, new entries share a few pages.
          constraint transactions_by_payload primary key (expires_at_ms, payload_digest)
        );
        -- Every block writes all over this index, so it is kept small enough to stay in memory.
        create index transactions_by_hash on kura.transactions (substr(hash, 1, 7));

        -- One row for all that an account sent in a block. The sender is 16 bytes of a hash.
        create table kura.senders (
          sender uuid not null,
          height bigint not null,
          indexes integer[] not null,
          primary key (sender, height)
        );

        create table kura.validator_changes (
          height bigint primary key,
          commit bytea not null,
          previous_result bytea not null
        );`);
    },
  },
  { version: 2, ...derivedHeadersMigration },
];

/** The default compression, pglz, is too slow for the commit path, and not every build has lz4. */
async function frameStorage(sql: TransactionSql): Promise<string> {
  const offered = await sql`
    select from pg_settings where name = 'default_toast_compression' and 'lz4' = any (enumvals)`;
  return offered.length > 0 ? 'compression lz4' : 'storage external';
}
