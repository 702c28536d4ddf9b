import {
  type AccountId,
  type ChainParameters,
  checkTransaction,
  type Instruction,
  type Rejection,
  type Transaction,
} from '@iroha-ts/model';
import { InvalidBlockError } from '../errors.js';
import { billedInstructions, chargeFee, hasFees } from '../nexus/fees.js';
import { serviceBehind } from '../planes/service-transaction.js';
import type { World } from '../state/world.js';
import { attempt } from './attempt.js';

/**
 * Applies a transaction whole, or returns why it changed nothing but its fee. `limits` are the parameters as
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

  const { authority, executable, metadata } = transaction.payload;
  if (executable.kind !== 'Instructions') {
    const message = `this release does not support programs (${executable.kind})`;
    return { code: 'unsupported', instruction: null, message };
  }
  const service = serviceBehind(world, authority, executable.value);
  if (
    !service &&
    !world.accounts.has(authority) &&
    !mayActUnregistered(world, authority, executable.value)
  ) {
    const message = `the transaction's account ${world.address(authority)} does not exist`;
    return { code: 'unknown_authority', instruction: null, message };
  }

  world.beginCall(() => transaction.hash);
  if (service) world.call.service = service;
  world.meter.allowTransaction(transaction.envelope.length, limits.block.max_transactions);
  const pay = (): void =>
    chargeFee(world, {
      payer: authority,
      instructions: billedInstructions(world, executable.value),
      bytes: transaction.envelope.length,
      choice: (key) => metadata.get(key),
      hasDefault: false,
    });
  const isFree =
    world.isGenesis ||
    !hasFees(world) ||
    service !== undefined ||
    isGovernance(world, authority, executable.value);
  return attempt(
    world,
    index,
    executable.value,
    authority,
    isFree ? undefined : pay,
    transaction.namedDefinitions,
  );
}

/** Setting parameters is free, so a fee that nobody can pay can still be taken back. */
function isGovernance(
  world: World,
  authority: AccountId,
  instructions: readonly Instruction[],
): boolean {
  return (
    instructions.every(({ kind }) => kind === 'SetParameter') &&
    world.grants.holds(authority, { kind: 'CanSetParameters' })
  );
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
