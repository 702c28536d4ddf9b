import { quote } from '@iroha-ts/codec';
import { IvmError } from '../errors.js';
import type { Machine } from '../machine/machine.js';
import type { Value } from '../values/value.js';
import type { SyscallName } from './numbers.js';

/** Reads its arguments from r10 on. What it returns goes to r10, and otherwise zero does. */
export type Syscall = (machine: Machine) => Value | undefined;
export type Syscalls = Partial<Record<SyscallName, Syscall>>;

const MAX_MESSAGE_LENGTH = 256;

/** A syscall that has no result. */
export function action(act: (machine: Machine) => void): Syscall {
  return (machine) => {
    act(machine);
    return undefined;
  };
}

export function unavailable(what: string): IvmError {
  return new IvmError('unavailable', `${what} is not available where this program runs`);
}

export function checkWritable(machine: Machine, what: string): void {
  if (machine.setting.readOnly) throw new IvmError('read_only', `a read-only call cannot ${what}`);
}

/** A program's own words for an error: cut short, and with control characters escaped. */
export function messageAt(machine: Machine, register: number): string {
  return quote(machine.get('string', register), MAX_MESSAGE_LENGTH).slice(1, -1);
}
