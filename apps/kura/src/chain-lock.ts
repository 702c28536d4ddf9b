import type { TransactionSql } from 'postgres';
import { readTip, type Tip } from './tip.js';

/** Orders the writers, whatever process they are in, and gives the tip that they find. */
export async function lockChain(sql: TransactionSql): Promise<Tip | undefined> {
  // Two statements, so that the tip is read from a snapshot taken after the lock is held.
  const [, tip] = await Promise.all([
    sql`select pg_advisory_xact_lock(hashtextextended('iroha.kura.append', 0))`.execute(),
    readTip(sql),
  ]);
  return tip;
}
