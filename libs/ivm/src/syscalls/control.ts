// Ending a run, logging, and the heap.
import { IvmError } from '../errors.js';
import { codecGas, copyGas } from '../gas.js';
import type { Machine } from '../machine/machine.js';
import { HEAP_END } from '../machine/memory.js';
import { textOfValue } from '../values/json-forms.js';
import type { Value } from '../values/value.js';
import { action, messageAt, type Syscalls } from './syscall.js';

function log(machine: Machine, held: Value): void {
  const message = textOfValue(machine, held);
  machine.gas.charge(codecGas(message.length));
  machine.host.log?.(message);
}

export const controlSyscalls = {
  DEBUG_PRINT: action((machine) => log(machine, machine.value('int', 10))),
  DEBUG_LOG: action((machine) => {
    const held = machine.pointee(10);
    log(machine, held.type === 'bytes' ? machine.value('string', 10) : held);
  }),
  EXIT: action((machine) => {
    const status = machine.int(10);
    if (status !== 0n) throw new IvmError('aborted', `the program exited with status ${status}`);
    machine.verdict = { kind: 'skip' };
  }),
  ABORT() {
    throw new IvmError('aborted', 'the program aborted');
  },
  FAIL(machine) {
    throw new IvmError('assertion_failed', messageAt(machine, 10));
  },
  OVERFLOW() {
    throw new IvmError('arithmetic', 'the result does not fit in a 64-bit integer');
  },
  /** Its pages are charged when they are first written. */
  ALLOC(machine) {
    const address = machine.heapTop;
    const end = address + Math.ceil(machine.size(10) / 8) * 8;
    if (end > HEAP_END) {
      throw new IvmError('out_of_memory', `the heap has only ${HEAP_END - address} bytes left`);
    }
    machine.heapTop = end;
    return { type: 'int', value: BigInt(address) };
  },
  INPUT_PUBLISH_TLV: (machine) => (machine.size(10) === 0 ? undefined : machine.pointee(10)),
  COPY_BYTES(machine) {
    const bytes = machine.get('bytes', 10);
    machine.gas.charge(copyGas(bytes.length));
    machine.write(machine.size(11), bytes);
    return { type: 'int', value: BigInt(bytes.length) };
  },
} satisfies Syscalls;
