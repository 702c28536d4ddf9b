import { leaderOrder } from '@iroha-ts/consensus';
import type { CryptoSuite } from '@iroha-ts/crypto';
import {
  blockHash,
  type BlockHeader,
  type BlockResult,
  type ChainContext,
  resultHash,
} from '@iroha-ts/model';
import { soracloudDueMs } from '../soracloud/rollout.js';
import { sorafsDueMs } from '../sorafs/settle.js';
import { dueDaSection } from '../da/bundling.js';
import { limitsInForce } from '../programs/block-limits.js';
import { EXECUTOR } from '../programs/tables.js';
import { stagedHeight } from '../staking/settings.js';
import type { Overlay } from '../state/overlay.js';
import { tables } from '../state/tables.js';
import { NO_TRIGGER_COUNTS } from '../triggers/records.js';

/** The newest block that a state includes. */
export interface ChainTip {
  readonly header: BlockHeader;
  readonly result: BlockResult;
}

/** Execution and restoring both come here, so a restart cannot change what governs a height. */
export function contextAfter(tip: ChainTip, state: Overlay, crypto: CryptoSuite): ChainContext {
  const { constants, genesis_hash } = state.cell(tables.chain).get();
  const { mode, epoch, epoch_seed, validators, demotions } = state.cell(tables.schedule).get();
  const peers = state.cell(tables.peers).get();
  const hasher = crypto.hashFunction(constants.default_hash);
  const height = tip.header.height + 1;
  const hasExecutor = state.rows(tables.executor).has(EXECUTOR);
  const parameters = limitsInForce(state.cell(tables.parameters).get(), hasExecutor);
  const { first_run, next_run, next_firing_ms } = state
    .cell(tables.triggerCounts, NO_TRIGGER_COUNTS)
    .get();
  const da = dueDaSection(state, hasher);
  const dueTimes = [
    da || next_run > first_run ? tip.header.creation_time_ms + 1 : next_firing_ms,
    sorafsDueMs(state, tip.header.creation_time_ms),
    soracloudDueMs(state, tip.header.creation_time_ms),
  ].filter((timeMs) => timeMs !== null);
  return {
    constants,
    genesis_hash,
    height,
    prev_block_hash: blockHash(hasher, tip.header),
    prev_result_hash: resultHash(hasher, tip.result),
    prev_time_ms: tip.header.creation_time_ms,
    parameters,
    mode,
    epoch,
    epoch_seed,
    validators,
    leaders: leaderOrder({ validators, height, seed: epoch_seed, demotions }),
    peers: peers.map(({ key }) => key),
    wants_seed_reveal: mode === 'Npos' || stagedHeight(parameters) !== null,
    next_due_ms: dueTimes.length === 0 ? null : Math.min(...dueTimes),
    da,
  };
}
