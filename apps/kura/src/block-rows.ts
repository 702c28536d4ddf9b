// The statements by which appends and snapshots write blocks. The caller holds the chain's lock.
import { status } from '@grpc/grpc-js';
import { hashFromBytes, hashToBytes } from '@iroha-ts/crypto';
import { bulkBytes, packFrame, RpcError } from '@iroha-ts/platform';
import type { TransactionSql } from 'postgres';
import type { CheckedBlock } from './checked-block.js';

export async function requireSameAsStored(
  sql: TransactionSql,
  blocks: readonly CheckedBlock[],
): Promise<void> {
  if (blocks.length === 0) return;
  const rows = await sql<{ height: string; hash: Uint8Array; result_hash: Uint8Array }[]>`
    select height, hash, result_hash from kura.blocks
    where height = any (${blocks.map(({ header }) => header.height)}::bigint[])`;
  const stored = new Map(rows.map((row) => [Number(row.height), row]));
  for (const { header, hash, resultHash } of blocks) {
    const row = stored.get(header.height);
    const [storedHash, storedResult] = row ? [row.hash, row.result_hash].map(hashFromBytes) : [];
    if (storedHash === hash && storedResult === resultHash) continue;
    const message =
      `height ${header.height} holds block ${storedHash ?? 'none'} with result ` +
      `${storedResult ?? 'none'}, not ${hash} with ${resultHash}`;
    throw refusal('block_conflict', message, header.height);
  }
}

/** One pipelined statement a block: in an array, the driver would escape megabytes of text. */
export async function insertBlock(
  sql: TransactionSql,
  { frames, header, hash, resultHash, bodyBytes }: CheckedBlock,
): Promise<void> {
  await sql`
    insert into kura.blocks
      (height, hash, result_hash, time_ms, transaction_count,
        commit, body, report, events, body_bytes)
    values (${header.height}, ${hashToBytes(hash)}, ${hashToBytes(resultHash)},
      ${header.creation_time_ms}, ${header.transaction_count},
      ${frames.commit}, ${bulkBytes(sql, packFrame(frames.body))},
      ${bulkBytes(sql, frames.report)}, ${bulkBytes(sql, frames.events)}, ${bodyBytes})`;
}

/** Leaves genesis alone in the tables. Truncating takes no longer however much was staged. */
export async function discardStaged(sql: TransactionSql): Promise<void> {
  await sql.unsafe(`
    do $$
    declare
      genesis kura.blocks[];
      outcomes kura.transactions[];
      senders kura.senders[];
    begin
      -- An array holds copies, where a row variable would point into the truncated table.
      select array_agg(own) into genesis from kura.blocks own where height = 1;
      select array_agg(own) into outcomes from kura.transactions own where height = 1;
      select array_agg(own) into senders from kura.senders own where height = 1;
      truncate kura.blocks, kura.transactions, kura.senders, kura.validator_changes;
      insert into kura.blocks select * from unnest(genesis);
      insert into kura.transactions select * from unnest(outcomes);
      insert into kura.senders select * from unnest(senders);
      update kura.chain set staging_attempt = null;
    end $$`);
}

export function refusal(code: string, message: string, height: number): RpcError {
  return new RpcError(status.FAILED_PRECONDITION, code, message, { height });
}
