import type { Executable, Instruction } from '../instructions/instruction.js';
import type { Json } from '../values/json.js';
import {
  type CallContract,
  type ContractAddress,
  type DeployContract,
  NO_MANDATE,
} from './contract.js';

export function deployContract(
  bytecode: Uint8Array,
  { salt = '', payload = null, mandate = NO_MANDATE }: Partial<DeployContract> = {},
): Instruction {
  return { kind: 'DeployContract', value: { bytecode, salt, payload, mandate } };
}

export function callContract(
  contract: ContractAddress,
  entrypoint: string,
  { payload = null, mandate = NO_MANDATE }: Partial<CallContract> = {},
): Instruction {
  return { kind: 'CallContract', value: { contract, entrypoint, payload, mandate } };
}

/** Without bytecode it brings the built-in executor back. */
export function upgradeExecutor(bytecode: Uint8Array = new Uint8Array()): Instruction {
  return { kind: 'Upgrade', value: { executor: { bytecode } } };
}

/** For the chain's executor program to interpret. */
export function customInstruction(payload: Json): Instruction {
  return { kind: 'Custom', value: { payload } };
}

/** What a transaction or a trigger runs in place of instructions: a program that is not deployed. */
export function programExecutable(bytecode: Uint8Array): Extract<Executable, { kind: 'Ivm' }> {
  return { kind: 'Ivm', value: bytecode };
}
