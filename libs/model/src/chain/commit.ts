import { type Infer, named, option, struct } from '@iroha-ts/codec';
import type { Hash, HashFunction } from '@iroha-ts/crypto';
import { HashType } from '../ids/crypto-types.js';
import { ownFrame, preimage } from '../versioned.js';
import { BlockHeader } from './block.js';
import { ValidatorSet } from './validators.js';
import { Certificate } from './vote.js';

/** What executing a block gave. Votes sign its hash, so a certificate vouches for the state. */
export const BlockResult = named(
  'BlockResult',
  struct({ state_root: HashType, outcomes_root: HashType, next_validators_hash: HashType }),
);
export type BlockResult = Infer<typeof BlockResult>;
export const BlockResultFrame = ownFrame('BlockResult', BlockResult);

const resultPreimage = preimage('BlockResult', BlockResult);

export function resultHash(hasher: HashFunction, result: BlockResult): Hash {
  return hasher.hash(resultPreimage(result));
}

/** All that is needed to follow a chain without executing it. */
export const BlockCommit = named(
  'BlockCommit',
  struct({
    header: BlockHeader,
    result: BlockResult,
    /** Null for genesis, which its own key vouches for. */
    certificate: option(Certificate),
    /** Set for genesis, and whenever the next height has other validators than this one. */
    next_validators: option(ValidatorSet),
  }),
);
export type BlockCommit = Infer<typeof BlockCommit>;
export const BlockCommitFrame = ownFrame('BlockCommit', BlockCommit);
