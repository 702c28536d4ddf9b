export { IvmError, type IvmErrorCode } from './errors.js';
export { addressGas, GasMeter, loadGas } from './gas.js';
export type { Host, ProgramState, Verdict } from './host.js';
export { STACK_POINTER } from './machine/machine.js';
export { Assembler, type Branch, type Label } from './program/assembler.js';
export { MAX_PROGRAM_BYTES } from './program/container.js';
export { disassemble, signatureOf } from './program/disassembler.js';
export {
  ARGUMENT_REGISTERS,
  type EntryPoint,
  type Field,
  MAX_ENTRY_POINTS,
  MAX_FIELD_DEPTH,
} from './program/interface.js';
export { loadProgram, type Program } from './program/loader.js';
export { type Mnemonic, OPCODES } from './program/opcodes.js';
export { type Outcome, run, type RunOptions } from './run.js';
export { INSTRUCTION_FIELDS, VERDICTS } from './syscalls/executor.js';
export { SYSCALLS, type SyscallName } from './syscalls/numbers.js';
export { MAX_STATE_KEY_LENGTH, MAX_STATE_VALUE_BYTES } from './syscalls/state.js';
export { valueFromJson } from './values/json-forms.js';
export {
  MAX_INT,
  MIN_INT,
  type PointerValue,
  type Value,
  VALUE_TYPES,
  type ValueType,
} from './values/value.js';
