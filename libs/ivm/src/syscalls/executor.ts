// What an executor needs: a look at the instruction, a verdict, and tokens of its own.
import { toJson } from '@iroha-ts/codec';
import {
  type AccountId,
  type AssetDefinitionId,
  Instruction,
  InstructionFrame,
  instructionName,
  type Numeric,
} from '@iroha-ts/model';
import { IvmError } from '../errors.js';
import { addressGas, codecGas } from '../gas.js';
import type { Machine } from '../machine/machine.js';
import type { Value } from '../values/value.js';
import { received } from './reads.js';
import { action, checkWritable, messageAt, type Syscalls, unavailable } from './syscall.js';

/** By their number in r10. */
export const INSTRUCTION_FIELDS = [
  'kind',
  'json',
  'source',
  'destination',
  'asset_definition',
  'quantity',
] as const;
export const VERDICTS = ['skip', 'allow', 'deny'] as const;

const DEFINITION_GAS = 3000;
/** Shorter text cannot be an id whose address is slow to write. */
const LONG_ID = /^[0-9A-Za-z]{64,}$/;
const MAX_ID_LENGTH = 20_000;

interface Movement {
  readonly source?: AccountId;
  readonly destination?: AccountId;
  readonly asset_definition?: AssetDefinitionId;
  readonly quantity?: Numeric;
}

function movementOf({ kind, value }: Instruction, authority: AccountId): Movement {
  if (kind === 'OpenAssetEscrow') {
    return { source: authority, asset_definition: value.asset_definition, quantity: value.amount };
  }
  if (kind === 'Transfer') {
    const { destination } = value.value;
    if (value.kind !== 'Asset') return { source: value.value.source, destination };
    const { account, definition } = value.value.source;
    const quantity = value.value.object;
    return { source: account, destination, asset_definition: definition, quantity };
  }
  if ((kind === 'Mint' || kind === 'Burn') && value.kind === 'Asset') {
    const { account, definition } = value.value.destination;
    const side = kind === 'Mint' ? { destination: account } : { source: account };
    return { ...side, asset_definition: definition, quantity: value.value.object };
  }
  return {};
}

/** Any text that may be an account id is charged as an address. */
function addressesGas(value: unknown): number {
  if (typeof value === 'string') {
    return value.length <= MAX_ID_LENGTH && LONG_ID.test(value) ? addressGas(value.length) : 0;
  }
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return 0;
  return Object.values(value).reduce((sum: number, part) => sum + addressesGas(part), 0);
}

function instructionField(machine: Machine): Value {
  const { instruction, authority } = machine.host;
  if (instruction === undefined) throw unavailable('an instruction to validate');
  const field = INSTRUCTION_FIELDS[machine.size(10)];
  if (field === 'kind') return { type: 'string', value: instructionName(instruction) };
  if (field === 'json') {
    machine.gas.charge(addressGas(0) + codecGas(InstructionFrame.encode(instruction).length));
    machine.gas.charge(addressesGas(instruction));
    return received(machine, toJson(Instruction, instruction, machine.context));
  }
  const value = field && movementOf(instruction, authority)[field];
  if (value === undefined) {
    const missing = field ?? `field ${machine.int(10)}`;
    throw new IvmError('invalid_argument', `${instructionName(instruction)} has no ${missing}`);
  }
  if (typeof value === 'object') return { type: 'Numeric', value };
  return { type: field === 'asset_definition' ? 'AssetDefinitionId' : 'AccountId', value } as Value;
}

export const executorSyscalls = {
  INSTRUCTION_FIELD: instructionField,
  VERDICT: action((machine) => {
    const kind = VERDICTS[machine.size(10)];
    if (kind === undefined) {
      throw new IvmError('invalid_argument', `${machine.int(10)} is not a verdict`);
    }
    machine.verdict = kind === 'deny' ? { kind, reason: messageAt(machine, 11) } : { kind };
  }),
  DEFINE_PERMISSION: action((machine) => {
    checkWritable(machine, 'define a permission');
    if (!machine.host.definePermission) throw unavailable('defining a permission');
    machine.gas.charge(DEFINITION_GAS);
    machine.host.definePermission(machine.get('Name', 10));
  }),
} satisfies Syscalls;
