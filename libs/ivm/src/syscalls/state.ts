import { utf8Length } from '@iroha-ts/codec';
import { IvmError } from '../errors.js';
import { hashGas } from '../gas.js';
import type { ProgramState } from '../host.js';
import type { Machine } from '../machine/machine.js';
import { decodeStored, encodeStored } from '../values/stored.js';
import type { Value } from '../values/value.js';
import { action, checkWritable, type Syscalls, unavailable } from './syscall.js';

export const MAX_STATE_KEY_LENGTH = 255;
export const MAX_STATE_VALUE_BYTES = 64 * 1024;

const READ_GAS = 300;
/** A write also pays for hashing and storing it when the block commits. */
const WRITE_GAS = 3000;
const WRITE_GAS_PER_BYTE = 20;

function stateOf({ host }: Machine): ProgramState {
  if (host.state) return host.state;
  throw unavailable('state');
}

function keyAt(machine: Machine): string {
  const key = machine.get('string', 10);
  const fits = key.length <= MAX_STATE_KEY_LENGTH && utf8Length(key) <= MAX_STATE_KEY_LENGTH;
  if (key !== '' && fits) return key;
  throw new IvmError('invalid_argument', `a state key has 1 to ${MAX_STATE_KEY_LENGTH} bytes`);
}

function read(machine: Machine, key: string): Uint8Array | undefined {
  machine.gas.charge(READ_GAS);
  const stored = stateOf(machine).get(key);
  machine.gas.charge(stored?.length ?? 0);
  return stored;
}

function write(machine: Machine, value: Uint8Array | undefined): void {
  checkWritable(machine, 'change state');
  const key = keyAt(machine);
  const length = value?.length ?? 0;
  if (length > MAX_STATE_VALUE_BYTES) {
    const reason = `a state value has at most ${MAX_STATE_VALUE_BYTES} bytes, not ${length}`;
    throw new IvmError('invalid_argument', reason);
  }
  machine.gas.charge(WRITE_GAS + WRITE_GAS_PER_BYTE * (utf8Length(key) + length));
  if (value === undefined) stateOf(machine).delete(key);
  else stateOf(machine).set(key, value);
}

/** A map's entry is at `base/digits` for an int key, and otherwise at `base/hash`. */
function entryKey(machine: Machine, key: Value): Value {
  const base = keyAt(machine);
  machine.gas.charge(base.length);
  if (key.type === 'int') return { type: 'string', value: `${base}/${key.value}` };
  const encoded = encodeStored(machine.gas, key);
  machine.gas.charge(hashGas(encoded.length));
  const hash = machine.host.crypto.hashFunction('blake2b-256').hash(encoded);
  return { type: 'string', value: `${base}/${hash}` };
}

export const stateSyscalls = {
  STATE_GET(machine) {
    const value = read(machine, keyAt(machine));
    return value && { type: 'bytes', value };
  },
  STATE_SET: action((machine) => write(machine, machine.get('bytes', 11))),
  STATE_DEL: action((machine) => write(machine, undefined)),
  STATE_HAS: (machine) => ({ type: 'bool', value: read(machine, keyAt(machine)) !== undefined }),
  STATE_LOAD(machine) {
    const [key, type] = [keyAt(machine), machine.type(11)];
    const stored = read(machine, key);
    if (type === 'Json' && stored) machine.reserveTree(stored);
    return decodeStored(machine.gas, type, key, stored);
  },
  STATE_STORE: action((machine) => {
    write(machine, encodeStored(machine.gas, machine.value(machine.type(12), 11)));
  }),
  STATE_KEY: (machine) => entryKey(machine, machine.value(machine.type(12), 11)),
  BUILD_PATH_MAP_KEY: (machine) => entryKey(machine, machine.value('int', 11)),
} satisfies Syscalls;
