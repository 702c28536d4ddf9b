// What can be read and assigned: variables, state, entries of state maps, and their fields.
import type { Field, ValueType } from '@iroha-ts/ivm';
import type { Expression, Method } from '../syntax/tree.js';
import { fieldOf, leavesOf, numberOfType, type Type, typeProblem } from '../types.js';
import { type Frame, type Operand, registerOf, RESULT, type Variable, ZERO } from './frame.js';

/** Each scalar in state has a key of its own: its dotted path, and for a map the entry's key. */
interface Stored {
  readonly type: Type;
  readonly path: string;
  readonly entry?: {
    readonly key: number;
    readonly keyType: ValueType;
    /** Of the whole entry, though the place may be one of its fields. */
    readonly leaves: readonly Field[];
  };
}

export type Place = Variable | Stored;

function entryOf(frame: Frame, map: Expression, key: Expression): Stored {
  const state = map.kind === 'name' ? frame.declarations.states.get(map.name) : undefined;
  if (map.kind !== 'name' || state?.key === undefined) {
    throw typeProblem(map.at, 'expected a state map');
  }
  const { type, key: keyType } = state;
  const leaves = leavesOf(type, map.name);
  const entry = { key: registerOf(frame.evaluate(key, keyType)), keyType, leaves };
  return { type, path: map.name, entry };
}

/** Evaluates a map's key, if there is one. For what is not a place, it emits nothing. */
export function placeOf(frame: Frame, node: Expression): Place | undefined {
  if (node.kind === 'index') return entryOf(frame, node.target, node.key);
  if (node.kind === 'name') {
    const state = frame.declarations.states.get(node.name);
    if (state?.key !== undefined) {
      throw typeProblem(node.at, `${node.name} is a map: write ${node.name}[key]`);
    }
    return state ? { type: state.type, path: node.name } : frame.variable(node.name);
  }
  if (node.kind !== 'field') return undefined;
  const whole = placeOf(frame, node.target);
  if (whole === undefined) return undefined;
  const { type, start, end } = fieldOf(whole.type, node.name, node.at);
  if ('path' in whole) return { ...whole, type, path: `${whole.path}.${node.name}` };
  return { ...whole, type, registers: whole.registers.slice(start, end) };
}

/** Leaves a scalar's key in RESULT. */
function emitKey(frame: Frame, { entry }: Stored, path: string): void {
  frame.assembler.literal(RESULT, { type: 'string', value: path });
  if (entry)
    frame.syscall('STATE_KEY', RESULT, entry.key, { constant: numberOfType(entry.keyType) });
}

function loadLeaf(frame: Frame, place: Stored, leaf: Field, target: number): void {
  emitKey(frame, place, leaf.name);
  frame.syscall('STATE_LOAD', RESULT, { constant: numberOfType(leaf.type) });
  frame.move([target], [RESULT]);
}

function storeLeaf(frame: Frame, place: Stored, leaf: Field, source: number): void {
  emitKey(frame, place, leaf.name);
  frame.syscall('STATE_STORE', RESULT, source, { constant: numberOfType(leaf.type) });
}

/** An entry has all its scalars or none, so the first speaks for all. Leaves a bool in RESULT. */
function emitContains(frame: Frame, place: Stored): void {
  emitKey(frame, place, place.entry?.leaves[0]?.name ?? place.path);
  frame.syscall('STATE_HAS');
}

/** Before a write to part of a missing entry, stores the defaults of the rest. */
function completeEntry(frame: Frame, place: Stored, written: readonly Field[]): void {
  const others = place.entry?.leaves.filter(
    ({ name }) => !written.some((leaf) => leaf.name === name),
  );
  if (others === undefined || others.length === 0) return;
  const complete = frame.assembler.label();
  emitContains(frame, place);
  frame.assembler.branch('BNE', RESULT, ZERO, complete);
  const value = registerOf(frame.allocate('int'));
  for (const leaf of others) {
    loadLeaf(frame, place, leaf, value);
    storeLeaf(frame, place, leaf, value);
  }
  frame.assembler.place(complete);
}

export function load(frame: Frame, place: Place): Operand {
  if (!('path' in place)) return place;
  const operand = frame.allocate(place.type);
  leavesOf(place.type, place.path).forEach((leaf, index) => {
    loadLeaf(frame, place, leaf, operand.registers[index] ?? ZERO);
  });
  return operand;
}

export function store(frame: Frame, place: Place, { registers }: Operand): void {
  if (!('path' in place)) {
    frame.move(place.registers, registers);
    return;
  }
  const leaves = leavesOf(place.type, place.path);
  completeEntry(frame, place, leaves);
  leaves.forEach((leaf, index) => storeLeaf(frame, place, leaf, registers[index] ?? ZERO));
}

export function isStateMap(frame: Frame, node: Expression): boolean {
  return node.kind === 'name' && frame.declarations.states.get(node.name)?.key !== undefined;
}

export function emitMapMethod(
  frame: Frame,
  { target, name, args, at }: Method,
): Operand | undefined {
  const { top } = frame;
  const [key, extra] = args;
  if ((name !== 'contains' && name !== 'remove') || key === undefined || extra !== undefined) {
    throw typeProblem(at, 'a map has only the methods contains(key) and remove(key)');
  }
  const place = entryOf(frame, target, key);
  if (name === 'contains') {
    emitContains(frame, place);
    return frame.settle(top, 'bool', [RESULT]);
  }
  for (const leaf of leavesOf(place.type, place.path)) {
    emitKey(frame, place, leaf.name);
    frame.syscall('STATE_DEL');
  }
  return undefined;
}
