import { leaderOrder } from '@iroha-ts/consensus';
import type { CryptoSuite } from '@iroha-ts/crypto';
import {
  blockHash,
  type BlockHeader,
  type BlockResult,
  type ChainContext,
  resultHash,
} from '@iroha-ts/model';
import { Custody } from '../staking/custody.js';
import { stagedHeight } from '../staking/settings.js';
import type { Overlay } from '../state/overlay.js';
import { tables } from '../state/tables.js';

/** Unbonding is counted in blocks, so an idle chain makes empty ones at this pace until it ends. */
const UNBONDING_BLOCK_INTERVAL_MS = 1000;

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
  const parameters = state.cell(tables.parameters).get();
  const isUnbonding = new Custody(state).nextRelease() !== undefined;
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
    next_due_ms: isUnbonding ? tip.header.creation_time_ms + UNBONDING_BLOCK_INTERVAL_MS : null,
  };
}
