import type { Machine } from '../machine/machine.js';
import { byteSyscalls } from './bytes.js';
import { controlSyscalls } from './control.js';
import { executorSyscalls } from './executor.js';
import { instructionSyscalls } from './instructions.js';
import { jsonSyscalls } from './json.js';
import { SYSCALLS, type SyscallName } from './numbers.js';
import { numericSyscalls } from './numeric.js';
import { readSyscalls } from './reads.js';
import { stateSyscalls } from './state.js';
import type { Syscall } from './syscall.js';

/** Of reading the arguments and keeping the result. Each syscall adds what its own work costs. */
const SYSCALL_GAS = 25;

const BY_NAME: Record<SyscallName, Syscall> = {
  ...controlSyscalls,
  ...byteSyscalls,
  ...numericSyscalls,
  ...jsonSyscalls,
  ...stateSyscalls,
  ...readSyscalls,
  ...instructionSyscalls,
  ...executorSyscalls,
};

const BY_NUMBER = new Map<number, Syscall>(
  Object.entries(SYSCALLS).map(([name, number]) => [number, BY_NAME[name as SyscallName]]),
);

/** The loader has checked the number. No register but r10 changes. */
export function runSyscall(machine: Machine, number: number): void {
  machine.gas.charge(SYSCALL_GAS);
  const result = BY_NUMBER.get(number)?.(machine);
  if (result === undefined) machine.setSmall(10, 0);
  else machine.setValue(10, result);
}
