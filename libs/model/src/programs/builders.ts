import type { Instruction } from '../instructions/instruction.js';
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
