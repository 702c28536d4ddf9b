import type { Sql, TransactionSql } from 'postgres';
import { ExitCode, FatalError } from '../host/fatal-error.js';

/** One step of a schema's history. A released step is never edited: add another. */
export interface Migration {
  /** Counts from 1, without gaps. */
  readonly version: number;
  readonly name: string;
  /** SQL statements, or a function for a step that must look before it acts. */
  readonly up: string | ((sql: TransactionSql) => Promise<void>);
}

/**
 * Brings a schema to the last version in one transaction, and gives the steps that ran. Processes
 * that start together take turns. A schema from a later release is refused and left as it is.
 */
export function migrate(
  sql: Sql,
  schema: string,
  migrations: readonly Migration[],
): Promise<readonly Migration[]> {
  return sql.begin((tx) => migrateWithin(tx, schema, migrations));
}

/** The same, in the caller's transaction. */
export async function migrateWithin(
  tx: TransactionSql,
  schema: string,
  migrations: readonly Migration[],
): Promise<readonly Migration[]> {
  if (migrations.some(({ version }, index) => version !== index + 1)) {
    throw new Error(`the migrations of schema ${schema} must be numbered from 1 without gaps`);
  }
  await tx`select pg_advisory_xact_lock(hashtextextended(${`iroha.migrate.${schema}`}, 0))`;
  const stored = await storedVersion(tx, schema);
  if (stored > migrations.length) throw laterSchemaError(schema, stored, migrations.length);
  const pending = migrations.slice(stored);
  for (const { version, name, up } of pending) {
    await (typeof up === 'string' ? tx.unsafe(up) : up(tx));
    await tx`insert into ${tx(schema)}.migrations (version, name) values (${version}, ${name})`;
  }
  return pending;
}

export function laterSchemaError(schema: string, stored: number, known: number): FatalError {
  return new FatalError(
    'database_too_new',
    `the Postgres schema ${schema} is at version ${stored}, and this release knows only ` +
      `${known}: run the release that wrote it, or a later one`,
    ExitCode.configuration,
  );
}

async function storedVersion(tx: TransactionSql, schema: string): Promise<number> {
  const [found] = await tx<{ has_schema: boolean; has_table: boolean }[]>`
    select exists (select from pg_namespace where nspname = ${schema}) as has_schema,
           exists (select from pg_tables where schemaname = ${schema} and tablename = 'migrations')
             as has_table`;
  // A role that was handed its schema may lack the right to create one, even "if not exists".
  if (!found?.has_schema) await tx`create schema ${tx(schema)}`;
  if (!found?.has_table) {
    await tx`
      create table ${tx(schema)}.migrations (
        version integer primary key,
        name text not null,
        applied_at timestamptz not null default now()
      )`;
  }
  return schemaVersion(tx, schema);
}

/** The last migration that a schema has had, or 0. It writes nothing. */
export async function schemaVersion(tx: Sql | TransactionSql, schema: string): Promise<number> {
  const tables = await tx`
    select from pg_tables where schemaname = ${schema} and tablename = 'migrations'`;
  if (tables.length === 0) return 0;
  const [last] = await tx<{ version: number | null }[]>`
    select max(version) as version from ${tx(schema)}.migrations`;
  return last?.version ?? 0;
}
