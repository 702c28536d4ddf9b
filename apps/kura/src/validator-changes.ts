// The index of the commits that change the validators. It has no gap, even where the blocks do.
import type { GetValidatorChangesRequest, ValidatorChange } from '@iroha-ts/contracts';
import { BlockCommitFrame, BlockResultFrame, GENESIS_HEIGHT } from '@iroha-ts/model';
import type { ISql, TransactionSql } from 'postgres';
import type { CheckedBlock } from './checked-block.js';

const MAX_CHANGES_PER_READ = 256;

/** For blocks that have just been inserted. */
export async function indexValidatorChanges(
  sql: TransactionSql,
  blocks: readonly CheckedBlock[],
): Promise<void> {
  for (const { header, frames, changesValidators } of blocks) {
    if (!changesValidators || header.height === GENESIS_HEIGHT) continue;
    const [previous] = await sql<{ commit: Uint8Array }[]>`
      select commit from kura.blocks where height = ${header.height - 1}`;
    if (!previous) throw new Error(`the table kura.blocks has lost block ${header.height - 1}`);
    const previousResult = BlockResultFrame.encode(BlockCommitFrame.decode(previous.commit).result);
    await insertValidatorChange(sql, header.height, { commit: frames.commit, previousResult });
  }
}

export async function insertValidatorChange(
  sql: TransactionSql,
  height: number,
  { commit, previousResult }: ValidatorChange,
): Promise<void> {
  await sql`
    insert into kura.validator_changes (height, commit, previous_result)
    values (${height}, ${commit}, ${previousResult}) on conflict do nothing`;
}

export async function readValidatorChanges(
  sql: ISql,
  { afterHeight, throughHeight, maxCount }: GetValidatorChangesRequest,
): Promise<(ValidatorChange & { height: number })[]> {
  const rows = await sql<(ValidatorChange & { height: string })[]>`
    select height, commit, previous_result as "previousResult" from kura.validator_changes
    where height > ${afterHeight} and height <= ${throughHeight}
      and height <= (select readable_through from kura.chain)
    order by height limit ${Math.min(maxCount || MAX_CHANGES_PER_READ, MAX_CHANGES_PER_READ)}`;
  return rows.map((row) => ({ ...row, height: Number(row.height) }));
}
