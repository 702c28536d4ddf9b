import type { BlockHeader } from '@iroha-ts/model';
import type { HeightScope } from './scope.js';

/**
 * Rule S13: whether a header can be a new block of this view. How far ahead it may be dated depends
 * on the clock, so that is checked when it is voted for.
 */
export function isFreshHeader(
  { committee, context }: HeightScope,
  header: BlockHeader,
  view: number,
): boolean {
  return (
    header.view === view &&
    header.proposer === committee.keyOf(committee.leaderOf(view)) &&
    header.prev_block_hash === context.prev_block_hash &&
    header.prev_result_hash === context.prev_result_hash &&
    header.creation_time_ms > context.prev_time_ms &&
    header.transaction_count <= context.parameters.block.max_transactions
  );
}
