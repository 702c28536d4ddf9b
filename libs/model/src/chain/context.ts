import { bool, type Infer, option, safeU64, struct, u16, vec } from '@iroha-ts/codec';
import { DaSection } from '../da/bundle.js';
import { HashType, PublicKeyType } from '../ids/crypto-types.js';
import { ownFrame } from '../versioned.js';
import { ChainParameters } from './chain-parameters.js';
import { ChainConstants } from './constants.js';
import { ConsensusMode } from './parameter.js';
import { ValidatorSet } from './validators.js';

/** Everything in the committed state that governs the next block. */
export const ChainContext = struct({
  constants: ChainConstants,
  genesis_hash: HashType,
  /** The height of the next block. */
  height: safeU64,
  prev_block_hash: HashType,
  prev_result_hash: HashType,
  prev_time_ms: safeU64,
  parameters: ChainParameters,
  mode: ConsensusMode,
  epoch: safeU64,
  epoch_seed: option(HashType),
  validators: ValidatorSet,
  /** View v is led by `validators[leaders[v % leaders.length]]`. */
  leaders: vec(u16),
  /** Every registered peer, validator or not. */
  peers: vec(PublicKeyType),
  wants_seed_reveal: bool,
  /** From this block time on, triggers or `da` call for a block even if no transaction waits. */
  next_due_ms: option(safeU64),
  /** The section that the next block must carry. */
  da: option(DaSection),
});
export type ChainContext = Infer<typeof ChainContext>;
export const ChainContextFrame = ownFrame('ChainContext', ChainContext);
