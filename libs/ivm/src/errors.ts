import { CodedError } from '@iroha-ts/codec';

export type IvmErrorCode =
  | 'invalid_program'
  /** A mode, opcode or syscall that this release refuses at load. */
  | 'unsupported'
  | 'unknown_entry_point'
  | 'invalid_argument'
  | 'out_of_gas'
  | 'out_of_memory'
  | 'stack_overflow'
  | 'depth_exceeded'
  | 'bad_access'
  | 'bad_jump'
  | 'bad_pointer'
  | 'arithmetic'
  | 'assertion_failed'
  | 'aborted'
  /** The syscall has no meaning where the program runs, such as state in a script. */
  | 'unavailable'
  | 'read_only';

/** Why a program was refused or stopped. Every peer gives the same code and message. */
export class IvmError extends CodedError<IvmErrorCode> {}

/** Runs a decoder over a program's bytes or text, so that its refusal is the program's fault. */
export function refusingAs<T>(code: IvmErrorCode, subject: string, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    if (!(error instanceof CodedError) || error instanceof IvmError) throw error;
    throw new IvmError(code, `${subject}: ${error.message}`);
  }
}

export function hex(value: number | bigint, digits = 2): string {
  return `0x${value.toString(16).padStart(digits, '0')}`;
}
