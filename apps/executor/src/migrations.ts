import type { Migration } from '@iroha-ts/platform';

export const EXECUTOR_MIGRATIONS: readonly Migration[] = [
  {
    version: 1,
    name: 'state entries, their tip and an import',
    // Free space in each page lets a balance be rewritten in place, without touching the index.
    up: `
      create table executor.state (
        table_id smallint not null,
        key bytea not null,
        value bytea not null,
        primary key (table_id, key)
      ) with (fillfactor = 70);

      create table executor.tip (
        singleton boolean primary key default true check (singleton),
        height bigint not null default 0,
        block_hash bytea not null default '',
        commit bytea not null default '',
        context bytea not null default '',
        genesis_time_ms bigint not null default 0,
        blocks_non_empty bigint not null default 0,
        transactions_applied bigint not null default 0,
        transactions_rejected bigint not null default 0
      );
      insert into executor.tip default values;

      -- A snapshot's state, until Kura has installed that snapshot.
      create table executor.imported_state (like executor.state including indexes);
      create table executor.import (
        singleton boolean primary key default true check (singleton),
        attempt text not null,
        -- A ChainContext frame, once the entries have been found to have the certified root.
        context bytea
      );`,
  },
];
