import {
  type AccountId,
  type ChainParameters,
  checkTransaction,
  type Instruction,
  type Rejection,
  type Transaction,
} from '@iroha-ts/model';
import { InvalidBlockError, RejectionError } from '../errors.js';
import { runInstruction } from '../instructions/registry.js';
import type { World } from '../state/world.js';

/**
 * Applies a transaction whole, or returns why it changed nothing. `limits` are the parameters as
 * the block began. They may be lower than at admission, which is no fault of the proposer's.
 */
export function runTransaction(
  world: World,
  transaction: Transaction,
  index: number,
  limits: ChainParameters,
): Rejection | null {
  const problem = checkTransaction(transaction, world.constants, limits, world.isGenesis);
  if (problem?.code === 'wrong_chain') {
    throw new InvalidBlockError('transaction', `transaction ${index}: ${problem.message}`);
  }
  if (problem) return { code: problem.code, instruction: null, message: problem.message };

  const { authority, executable } = transaction.payload;
  if (executable.kind !== 'Instructions') {
    const message = `this release does not support programs (${executable.kind})`;
    return { code: 'unsupported', instruction: null, message };
  }
  if (!world.accounts.has(authority) && !mayActUnregistered(world, authority, executable.value)) {
    const message = `the transaction's account ${world.address(authority)} does not exist`;
    return { code: 'unknown_authority', instruction: null, message };
  }

  let position = 0;
  try {
    world.atomically(index, () => {
      for (const instruction of executable.value) {
        runInstruction(world, instruction, authority);
        position++;
      }
    });
    return null;
  } catch (error) {
    // Any other error is this peer's own trouble. Calling it a rejection would fork the chain.
    if (!(error instanceof RejectionError)) throw error;
    return { code: error.code, instruction: position, message: error.message };
  }
}

/** Genesis has no account, and on a public chain a newcomer may begin by registering itself. */
function mayActUnregistered(
  world: World,
  authority: AccountId,
  [first]: readonly Instruction[],
): boolean {
  if (world.isGenesis) return true;
  return (
    world.constants.access === 'Public' &&
    first?.kind === 'Register' &&
    first.value.kind === 'Account' &&
    first.value.value.id === authority
  );
}
