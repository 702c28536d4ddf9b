import type { Sql, TransactionSql } from 'postgres';
import { laterSchemaError, schemaVersion } from './migrations.js';

/** How many migrations each of a peer's schemas has in this release. */
export const SCHEMA_VERSIONS: Readonly<Record<string, number>> = {
  kura: 2,
  executor: 1,
  sumeragi: 1,
};

/**
 * Refuses a database in which a later release has migrated any schema, and writes nothing. Every
 * service asks about them all, or one would go on writing while its neighbour refuses. A schema that
 * this role may not read is left to the service that owns it.
 */
export async function requireKnownSchemas(sql: Sql | TransactionSql): Promise<void> {
  const readable = await sql<{ name: string }[]>`
    select nspname as name from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where relname = 'migrations' and has_schema_privilege(pg_namespace.oid, 'usage')
      and has_table_privilege(pg_class.oid, 'select')`;
  for (const [schema, known] of Object.entries(SCHEMA_VERSIONS)) {
    if (!readable.some(({ name }) => name === schema)) continue;
    const stored = await schemaVersion(sql, schema);
    if (stored > known) throw laterSchemaError(schema, stored, known);
  }
}
