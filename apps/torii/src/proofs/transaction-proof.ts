import { type HashFunction, merkleProof } from '@iroha-ts/crypto';
import {
  type BlockCommit,
  outcomeHash,
  type TransactionOutcome,
  type TransactionProof,
} from '@iroha-ts/model';

/** Gives the function that proves one of a block's outcomes, by its index. */
export function transactionProver(
  hasher: HashFunction,
  commit: BlockCommit,
  outcomes: readonly TransactionOutcome[],
): (index: number) => TransactionProof {
  const hashes = outcomes.map(({ hash }) => hash);
  const outcomeHashes = outcomes.map((outcome) => outcomeHash(hasher, outcome));
  return (index) => ({
    outcome: outcomes[index] as TransactionOutcome,
    index,
    transaction_siblings: merkleProof(hasher, hashes, index).siblings,
    outcome_siblings: merkleProof(hasher, outcomeHashes, index).siblings,
    commit,
  });
}
