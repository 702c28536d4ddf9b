import {
  type AccountId,
  type ChainParameters,
  checkTransaction,
  type Executable,
  gasLimitOf,
  MANDATE_KEY,
  type Rejection,
  type Transaction,
} from '@iroha-ts/model';
import { InvalidBlockError } from '../errors.js';
import { billedInstructions, chargeFee, hasFees } from '../nexus/fees.js';
import { serviceBehind } from '../planes/service-transaction.js';
import { governingToken } from '../nexus/governance.js';
import { CallGas, GAS_PER_WEIGHT } from '../programs/call-gas.js';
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
  gas: CallGas,
): Rejection | null {
  const problem = checkTransaction(transaction, world.constants, limits, world.isGenesis);
  if (problem?.code === 'wrong_chain') {
    throw new InvalidBlockError('transaction', `transaction ${index}: ${problem.message}`);
  }
  if (problem) return { code: problem.code, instruction: null, message: problem.message };

  const { authority, executable, metadata } = transaction.payload;
  const service =
    executable.kind === 'Instructions'
      ? serviceBehind(world, authority, executable.value)
      : undefined;
  if (
    !service &&
    !world.accounts.has(authority) &&
    !mayActUnregistered(world, authority, executable)
  ) {
    const message = `the transaction's account ${world.address(authority)} does not exist`;
    return { code: 'unknown_authority', instruction: null, message };
  }

  world.beginCall(() => transaction.hash, gas);
  if (service) world.call.service = service;
  world.meter.allowTransaction(
    transaction.envelope.length,
    limits.block.max_transactions,
    Math.ceil(gas.limit / GAS_PER_WEIGHT),
  );
  const pay = (): void =>
    chargeFee(world, {
      payer: authority,
      instructions: billedInstructions(world, executable),
      bytes: transaction.envelope.length,
      gas: gasLimitOf(metadata),
      choice: (key) => metadata.get(key),
      hasDefault: false,
    });
  const isFree =
    world.isGenesis ||
    !hasFees(world) ||
    service !== undefined ||
    isGovernance(world, authority, executable);
  return attempt(
    world,
    index,
    executable,
    authority,
    isFree ? undefined : pay,
    transaction.namedDefinitions,
    executable.kind === 'ContractCall' ? metadata.get(MANDATE_KEY) : undefined,
  );
}

/**
 * The executor's fuel is divided evenly among the transactions that a block may have, so that none
 * can take another's. Genesis is not bounded as a whole, and needs no `gas_limit`.
 */
export function gasOfTransaction(
  world: World,
  { payload }: Transaction,
  { block, executor }: ChainParameters,
  most = Infinity,
): CallGas {
  if (world.isGenesis)
    return new CallGas(world.parameters.get().smart_contract.fuel, executor.fuel);
  const allowance = Math.floor(executor.fuel / block.max_transactions);
  return new CallGas(Math.min(gasLimitOf(payload.metadata), most), Math.min(allowance, most));
}

function isGovernance(world: World, authority: AccountId, executable: Executable): boolean {
  const token = governingToken(executable);
  return token !== undefined && world.grants.holds(authority, token);
}

/** Genesis has no account, and on a public chain a newcomer may begin by registering itself. */
function mayActUnregistered(
  world: World,
  authority: AccountId,
  { kind, value }: Executable,
): boolean {
  if (world.isGenesis) return true;
  const first = kind === 'Instructions' ? value[0] : undefined;
  return (
    world.constants.access === 'Public' &&
    first?.kind === 'Register' &&
    first.value.kind === 'Account' &&
    first.value.value.id === authority
  );
}
