import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { migrateWithin, requireKnownSchemas, requireSameChain } from '@iroha-ts/platform';
import { distrustSafetyRecord } from '@iroha-ts/sumeragi';
import type { Sql, TransactionSql } from 'postgres';
import { BackupReader, type Contents } from './backup-stream.js';
import { copyStatement, PEER_SCHEMAS, storedChain } from './schemas.js';

export interface RestoreOptions {
  readonly chain: string;
  /** Allows a database that already holds a chain. */
  readonly replace: boolean;
  /** Allows one that a later release has migrated. */
  readonly downgrade?: boolean;
}

/** Puts a backup in place of the peer's schemas in one transaction, so a failure changes nothing. */
export async function restoreBackup(
  sql: Sql,
  input: Readable,
  { chain, replace, downgrade = false }: RestoreOptions,
): Promise<Contents> {
  const reader = new BackupReader(input);
  const contents = await reader.contents();
  requireSameChain(chain, contents.chain, 'the backup');
  contents.schemas.forEach(requireKnownVersion);
  await sql.begin(async (tx) => {
    await requireStopped(tx);
    if (!downgrade) await requireKnownSchemas(tx);
    const stored = await storedChain(tx);
    if (stored) requireSameChain(chain, stored.chain, 'the database');
    if (stored && !replace) {
      throw new Error(
        `the database holds blocks up to ${stored.height}, and the backup up to ` +
          `${contents.height}; give --replace to discard what the database holds`,
      );
    }
    for (const name of PEER_SCHEMAS.keys()) await tx`drop schema if exists ${tx(name)} cascade`;
    for (const schema of contents.schemas) await restoreSchema(tx, schema, reader);
    await reader.end();
    if (contents.schemas.some(({ name }) => name === 'sumeragi')) await distrustSafetyRecord(tx);
    // One that started meanwhile would go on with what it remembers of the old data.
    await requireStopped(tx);
  });
  return contents;
}

function requireKnownVersion({ name, version }: Contents['schemas'][number]): void {
  const known = PEER_SCHEMAS.get(name)?.length ?? 0;
  if (version <= known) return;
  throw new Error(
    `the backup has the schema ${name} at version ${version}, and this release knows only ` +
      `${known}: restore with the release that wrote it, or a later one`,
  );
}

async function requireStopped(tx: TransactionSql): Promise<void> {
  await tx`select pg_stat_clear_snapshot()`;
  const running = await tx<{ name: string }[]>`
    select distinct application_name as name from pg_stat_activity
    where datname = current_database() and application_name like 'iroha-%' order by name`;
  if (running.length === 0) return;
  throw new Error(`stop the peer first: ${running.map(({ name }) => name).join(', ')} connected`);
}

/** It is made at the backup's version. The service migrates it further when it starts. */
async function restoreSchema(
  tx: TransactionSql,
  { name, version, tables }: Contents['schemas'][number],
  reader: BackupReader,
): Promise<void> {
  const migrations = PEER_SCHEMAS.get(name) ?? [];
  await migrateWithin(tx, name, migrations.slice(0, version));
  for (const table of tables) {
    // The backup already holds the rows that a migration or a trigger would add.
    await tx`alter table ${tx(name)}.${tx(table.name)} disable trigger user`;
    await tx`truncate ${tx(name)}.${tx(table.name)}`;
    await pipeline(
      reader.table(),
      await tx.unsafe(copyStatement(name, table, 'from stdin')).writable(),
    );
    await tx`alter table ${tx(name)}.${tx(table.name)} enable trigger user`;
  }
}
