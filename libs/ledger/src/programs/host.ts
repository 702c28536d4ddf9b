// The parts of a host that scripts, contracts and the executor's program share.
import type { Host } from '@iroha-ts/ivm';
import type { AccountId, Instruction } from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { requireAuthority, type RunAs } from '../instructions/instruction.js';
import { addressesWeight } from '../state/meter.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import type { Reads } from './reads.js';
import { programStateKey } from './tables.js';

/** `authority` is what the program is told, and `actor` is the account that it logs as. */
export function baseHost(world: World, authority: AccountId, actor: AccountId, reads: Reads): Host {
  return {
    crypto: world.crypto,
    context: world.json,
    authority,
    timeMs: world.timeMs,
    height: world.height,
    balance: (account, definition) => reads.balance(account, definition),
    hasPermission: (account, name, payload) => reads.hasPermission(account, name, payload),
    query: (request) => reads.query(request),
    log(text) {
      const value = { authority: actor, level: 'INFO', msg: text.toWellFormed() } as const;
      world.call.gas.weighing(world.meter, () =>
        world.emit({ kind: 'Log', value: { kind: 'Logged', value } }),
      );
    },
  };
}

/** Runs a program's instruction like any other, and charges for what it touches. */
export function executeAs(
  world: World,
  instruction: Instruction,
  authority: AccountId,
  runAs: RunAs,
): void {
  requireAuthority(world, authority);
  world.call.gas.weighing(world.meter, () => {
    if (instruction.kind === 'Custom')
      world.meter.spend(addressesWeight(instruction.value.payload));
    runAs(world, [instruction], authority);
  });
}

export function stateOf(world: World, owner: string): NonNullable<Host['state']> {
  const rows = world.rows(tables.programState);
  const keyOf = (key: string): string => {
    // Keys are stored as text, which holds neither.
    if (key.includes('\0') || !key.isWellFormed()) {
      throw new RejectionError('program_failed', 'a key of state must be text with no NUL');
    }
    return programStateKey(owner, key);
  };
  return {
    get(key) {
      const stored = keyOf(key);
      world.call.stateReads?.add(stored);
      return rows.get(stored);
    },
    // A copy, since the value may be a view of the machine's memory.
    set: (key, value) => rows.set(keyOf(key), new Uint8Array(value)),
    delete: (key) => rows.delete(keyOf(key)),
  };
}
