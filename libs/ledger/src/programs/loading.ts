import { CodecError } from '@iroha-ts/codec';
import { IvmError, loadGas, loadProgram, type Program } from '@iroha-ts/ivm';
import { GAS_LIMIT_KEY, type RejectionCode } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import type { World } from '../state/world.js';

/** An entry lives as long as the state holds those bytes. No charge may depend on it. */
const loaded = new WeakMap<Uint8Array, Program>();

const REJECTION_OF: Partial<Record<IvmError['code'], RejectionCode>> = {
  invalid_program: 'invalid_program',
  unsupported: 'unsupported',
  out_of_gas: 'out_of_gas',
  depth_exceeded: 'limit_exceeded',
  unknown_entry_point: 'not_found',
  invalid_argument: 'invalid_instruction',
  read_only: 'not_permitted',
};

/** Turns the machine's faults into rejections. `who` is such as "contract 1a2b". */
export function rejectingFaults<T>(who: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    // A program made a value that the model refuses. Every peer finds the same.
    if (error instanceof CodecError) {
      throw new RejectionError('program_failed', `${who}: ${error.message}`);
    }
    if (!(error instanceof IvmError)) throw error;
    const code = REJECTION_OF[error.code] ?? 'program_failed';
    const advice = code === 'out_of_gas' ? `; raise the metadata ${GAS_LIMIT_KEY}` : '';
    throw new RejectionError(code, `${who}: ${error.message}${advice}`);
  }
}

export function programOf(bytecode: Uint8Array): Program {
  let program = loaded.get(bytecode);
  if (program) return program;
  program = rejectingFaults('the program does not load', () => loadProgram(bytecode));
  loaded.set(bytecode, program);
  return program;
}

/** Checks code that is about to be stored. */
export function admitCode(world: World, bytecode: Uint8Array, { isFree = false } = {}): Program {
  const { ivm_bytecode_size } = world.parameters.get().transaction;
  if (bytecode.length > ivm_bytecode_size) {
    const message = `the program has ${bytecode.length} bytes; ivm_bytecode_size is ${ivm_bytecode_size}`;
    throw new RejectionError('limit_exceeded', message);
  }
  if (!isFree) {
    rejectingFaults('checking the code', () =>
      world.call.gas.meter.charge(loadGas(bytecode.length)),
    );
  }
  return programOf(bytecode);
}
