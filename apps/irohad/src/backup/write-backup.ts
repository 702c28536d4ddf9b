import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import { READ_SNAPSHOT } from '@iroha-ts/executor';
import { requireKnownSchemas, schemaVersion } from '@iroha-ts/platform';
import type { Sql, TransactionSql } from 'postgres';
import { type Contents, encodeHead, encodeTable } from './backup-stream.js';
import { copyStatement, PEER_SCHEMAS, storedChain, tablesOf } from './schemas.js';

/** Writes the database as it was at one instant. It takes no lock that a running peer waits for. */
export async function writeBackup(sql: Sql, output: Writable): Promise<Contents> {
  const failures: unknown[] = [];
  try {
    return await sql.begin(READ_SNAPSHOT, async (tx) => {
      const contents = await contentsOf(tx);
      output.on('error', (error) => failures.push(error));
      await pipeline(encode(tx, contents), createGzip({ level: constants.Z_BEST_SPEED }), output);
      return contents;
    });
  } catch (error) {
    // A rollback in the middle of a copy fails too, and its error would hide the cause.
    throw failures[0] ?? error;
  }
}

async function contentsOf(tx: TransactionSql): Promise<Contents> {
  await requireKnownSchemas(tx);
  const stored = await storedChain(tx);
  if (stored === undefined) throw new Error('postgres.url: this database holds no chain');
  const schemas: Contents['schemas'] = [];
  for (const name of PEER_SCHEMAS.keys()) {
    const version = await schemaVersion(tx, name);
    if (version > 0) schemas.push({ name, version, tables: await tablesOf(tx, name) });
  }
  return { ...stored, schemas };
}

async function* encode(tx: TransactionSql, contents: Contents): AsyncGenerator<Buffer> {
  yield encodeHead(contents);
  for (const { name, tables } of contents.schemas) {
    for (const table of tables) {
      yield* encodeTable(await tx.unsafe(copyStatement(name, table, 'to stdout')).readable());
    }
  }
}
