// What a trigger needs in order to hold a program, and the gas of its runs.
import {
  type ChainParameters,
  GAS_LIMIT_KEY,
  gasProblem,
  MANDATE_KEY,
  readGasLimit,
  type Trigger,
  type TriggerId,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { CallGas } from '../programs/call-gas.js';
import { readAddress, requireContract } from '../programs/contracts.js';
import { admitCode } from '../programs/loading.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { BLOCK_WEIGHT, FUEL_SHARE_OF_BACKLOG, FUEL_SHARE_OF_RUN } from './limits.js';

function mostGas({ smart_contract }: ChainParameters): number {
  return Math.ceil(smart_contract.fuel / FUEL_SHARE_OF_RUN);
}

export function checkProgram(world: World, { executable, metadata }: Trigger['action']): void {
  const most = mostGas(world.parameters.get());
  const problem = gasProblem(executable, metadata.get(GAS_LIMIT_KEY), most);
  if (problem !== undefined) throw new RejectionError('limit_exceeded', `the trigger: ${problem}`);
  if (executable.kind === 'Ivm') admitCode(world, executable.value);
  if (executable.kind !== 'ContractCall') return;
  const { contract_address, entrypoint } = executable.value;
  const { address, entrypoints } = requireContract(world, readAddress(world, contract_address));
  if (!entrypoints.some(({ name, kind }) => name === entrypoint && kind !== 'Init')) {
    throw new RejectionError('not_found', `contract ${address} has no entry point ${entrypoint}`);
  }
  if (metadata.has(MANDATE_KEY)) {
    const message = `others may be allowed to change a trigger's metadata, so it holds no ${MANDATE_KEY}; use the instruction CallContract`;
    throw new RejectionError('invalid_instruction', message);
  }
}

export function holdsProgram(world: World, id: TriggerId): boolean {
  return world.rows(tables.executables).known(id).kind !== 'Instructions';
}

/** The metadata and the parameters may have changed since the trigger was registered. */
export function gasOfRun(world: World, id: TriggerId): CallGas {
  const most = mostGas(world.parameters.get());
  const limit = readGasLimit(world.metadata.get({ kind: 'Trigger', value: id }, GAS_LIMIT_KEY));
  return new CallGas(Math.min(limit ?? 0, most), most);
}

/** Gas counts against the weight that a block gives its triggers. */
export function weightOfGas(gas: number, { smart_contract }: ChainParameters): number {
  if (gas === 0) return 0;
  const weight = BigInt(gas) * BigInt(BLOCK_WEIGHT * FUEL_SHARE_OF_BACKLOG);
  return Number(weight / BigInt(smart_contract.fuel));
}
