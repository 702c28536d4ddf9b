import { isJsonObject, type JsonValue, quote } from '@iroha-ts/codec';
import { IvmError } from './errors.js';
import { type GasMeter, START_GAS } from './gas.js';
import type { Host, Verdict } from './host.js';
import { interpret } from './machine/interpreter.js';
import { Machine } from './machine/machine.js';
import { Memory } from './machine/memory.js';
import { ARGUMENT_REGISTERS, type EntryPoint } from './program/interface.js';
import { lineAt } from './program/lines.js';
import type { Program } from './program/loader.js';
import {
  jsonOfInt,
  memberOf,
  valueFromJson,
  valueToJson,
  weighJson,
  withMember,
} from './values/json-forms.js';

export interface RunOptions {
  readonly host: Host;
  readonly gas: GasMeter;
  /** The chain's parameters: bytes for this run, and how many runs may nest. */
  readonly limits: { readonly memory: number; readonly depth: number };
  /** 1 unless a program started this run. */
  readonly depth?: number | undefined;
  /** By default `main`, or the first word of a program that has no entry points. */
  readonly entry?: string | undefined;
  /** An entry point's parameters are bound to its members by name. */
  readonly payload?: JsonValue | undefined;
  /** For a program that has no entry points: the registers from r10. */
  readonly registers?: readonly bigint[] | undefined;
  readonly readOnly?: boolean | undefined;
}

export interface Outcome {
  readonly result: JsonValue;
  readonly verdict: Verdict;
  /** How many ran, not counting those of nested runs. */
  readonly instructions: number;
}

const SKIP: Verdict = { kind: 'skip' };
const FIELD_GAS = 100;

/** Errors that already name their place, which the runs around a nested one must leave alone. */
const placed = new WeakSet<IvmError>();

/** Runs a program to its end. It may be called again from within a host's method. */
export function run(program: Program, options: RunOptions): Outcome {
  const { host, gas, limits, depth = 1, payload = null, registers = [] } = options;
  if (depth > limits.depth) {
    throw new IvmError('depth_exceeded', `programs may run at most ${limits.depth} deep`);
  }
  const entry = findEntry(program, options.entry);
  gas.charge(START_GAS);
  const readOnly = options.readOnly === true || entry?.kind === 'View';
  const setting = { program, host, gas, payload, memoryLimit: limits.memory, readOnly };
  const machine = new Machine(setting, Memory.acquire());
  try {
    machine.reserve(program.image.length);
    if (entry) bindArguments(machine, entry);
    else registers.forEach((value, index) => machine.setInt(registerAt(index), value));
    const instructions = interpretNamingPlace(machine, entry?.word ?? 0);
    if (machine.verdict) return { result: null, verdict: machine.verdict, instructions };
    const result = entry ? resultOf(machine, entry) : jsonOfInt(machine.int(10));
    return { result, verdict: SKIP, instructions };
  } finally {
    machine.memory.release();
  }
}

function registerAt(index: number): number {
  return ARGUMENT_REGISTERS[index] ?? 0;
}

function findEntry({ entryPoints }: Program, name: string | undefined): EntryPoint | undefined {
  if (name === undefined && entryPoints.length === 0) return undefined;
  const wanted = name ?? 'main';
  const entry = entryPoints.find((candidate) => candidate.name === wanted);
  if (entry) return entry;
  const names = entryPoints.map((candidate) => candidate.name).join(', ');
  const known = names === '' ? 'none' : quote(names, 400);
  throw new IvmError('unknown_entry_point', `no entry point ${quote(wanted)}: it has ${known}`);
}

function bindArguments(machine: Machine, entry: EntryPoint): void {
  entry.params.forEach(({ name, type }, index) => {
    machine.gas.charge(FIELD_GAS);
    const json = name.split('.').reduce<JsonValue | undefined>(memberOf, machine.setting.payload);
    if (json === undefined) {
      throw new IvmError('invalid_argument', `${entry.name} needs the argument ${name}: ${type}`);
    }
    const subject = `the argument ${name} of ${entry.name}`;
    machine.setValue(registerAt(index), valueFromJson(machine, type, json, subject));
  });
}

function interpretNamingPlace(machine: Machine, start: number): number {
  try {
    return interpret(machine, start);
  } catch (error) {
    if (!(error instanceof IvmError) || placed.has(error)) throw error;
    const { name, lines } = machine.program;
    const line = lineAt(lines, machine.word);
    const place = line === undefined ? `word ${machine.word}` : `line ${line}`;
    error.message += name === '' ? ` (${place})` : ` (${name}, ${place})`;
    placed.add(error);
    throw error;
  }
}

function withField(json: JsonValue | undefined, path: string[], member: JsonValue): JsonValue {
  const [key, ...rest] = path;
  if (key === undefined || key === '') return member;
  const others = isJsonObject(json) ? json : {};
  return withMember(others, key, withField(memberOf(json, key), rest, member));
}

function resultOf(machine: Machine, { results }: EntryPoint): JsonValue {
  if (results.length === 0) return null;
  const result = results.reduce<JsonValue>((json, { name, type }, index) => {
    const path = name.split('.');
    machine.gas.charge(FIELD_GAS * (2 * path.length + index));
    const member = valueToJson(machine, machine.value(type, registerAt(index)));
    return withField(json, path, member);
  }, null);
  weighJson(machine.gas, result);
  return result;
}
