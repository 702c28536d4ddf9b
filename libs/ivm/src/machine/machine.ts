import type { JsonContext, JsonValue } from '@iroha-ts/codec';
import { hex, IvmError } from '../errors.js';
import { BRACKET_GAS, codecGas, copyGas, countBrackets, type GasMeter, PAGE_GAS } from '../gas.js';
import type { Host, Verdict } from '../host.js';
import type { Program } from '../program/loader.js';
import {
  coerce,
  ENVELOPE_HEADER_BYTES,
  envelopeType,
  payloadLength,
  valueOfEnvelope,
} from '../values/envelope.js';
import {
  MAX_VALUE_BYTES,
  type PointerType,
  type PointerValue,
  sizeOf,
  type Value,
  VALUE_TYPES,
  type Values,
  type ValueType,
} from '../values/value.js';
import {
  CLEAN,
  HEAP_END,
  HEAP_START,
  type Memory,
  PAGE_BYTES,
  PAGE_SHIFT,
  STACK_END,
  STACK_START,
} from './memory.js';

export const STACK_POINTER = 31;

/** What a syscall makes lives outside the addressable memory. Its pointer is this plus an index. */
const FIRST_HANDLE = 0x4000_0000;
const HANDLE_BYTES = 96;
/** A parsed tree takes this much more than its text. */
export const JSON_GROWTH = 16;
const BRACKET_BYTES = 200;

export interface Setting {
  readonly program: Program;
  readonly host: Host;
  readonly gas: GasMeter;
  readonly payload: JsonValue;
  readonly memoryLimit: number;
  readonly readOnly: boolean;
}

/** The state of one run, and checked ways for syscalls to reach it. */
export class Machine {
  readonly program: Program;
  readonly host: Host;
  readonly gas: GasMeter;
  readonly context: JsonContext;
  readonly setting: Setting;
  readonly memory: Memory;
  /** The index of the instruction being run. The interpreter sets it before anything can throw. */
  word = 0;
  heapTop = HEAP_START;
  /** Set by a syscall that ends the run. */
  verdict: Verdict | undefined;
  private memoryUsed = 0;
  private readonly handles: PointerValue[] = [];
  /** The program's own bytes never change, so each literal is decoded once for each type. */
  private readonly literals = new Map<number, PointerValue>();

  constructor(setting: Setting, memory: Memory) {
    this.setting = setting;
    this.program = setting.program;
    this.host = setting.host;
    this.gas = setting.gas;
    this.context = setting.host.context;
    this.memory = memory;
    memory.halves[2 * STACK_POINTER] = STACK_END;
  }

  /** Nothing is given back before the run ends. */
  reserve(bytes: number): void {
    this.memoryUsed += bytes;
    const { memoryLimit } = this.setting;
    if (this.memoryUsed <= memoryLimit) return;
    throw new IvmError(
      'out_of_memory',
      `the program needs more than ${memoryLimit} bytes of memory`,
    );
  }

  /** Pays for the tree that parsing will make, beyond the price of the text's length. */
  reserveTree(source: string | Uint8Array): void {
    const brackets = countBrackets(source);
    this.gas.charge(BRACKET_GAS * brackets);
    this.reserve(JSON_GROWTH * source.length + BRACKET_BYTES * brackets);
  }

  /** A register as an address or a size. It is exact below 2^53, and never negative. */
  size(register: number): number {
    const { halves } = this.memory;
    return ((halves[2 * register + 1] ?? 0) >>> 0) * 2 ** 32 + ((halves[2 * register] ?? 0) >>> 0);
  }

  int(register: number): bigint {
    return this.memory.signed[register] ?? 0n;
  }

  setInt(register: number, value: bigint): void {
    if (register !== 0) this.memory.signed[register] = value;
  }

  /** For a value from 0 to 2^31 - 1. */
  setSmall(register: number, value: number): void {
    if (register === 0) return;
    this.memory.halves[2 * register] = value;
    this.memory.halves[2 * register + 1] = 0;
  }

  /** A view, which a later write may change. */
  read(address: number, length: number): Uint8Array {
    const { image } = this.program;
    const end = address + length;
    if (address >= 0 && end <= image.length) return image.subarray(address, end);
    this.checkWritable('read', address, length);
    return this.memory.bytes.subarray(address, end);
  }

  write(address: number, bytes: Uint8Array): void {
    this.touch(address, bytes.length);
    this.memory.bytes.set(bytes, address);
  }

  /** Makes a range ready to be written. */
  touch(address: number, length: number): void {
    this.checkWritable('write', address, length);
    for (let page = address >>> PAGE_SHIFT; page << PAGE_SHIFT < address + length; page++) {
      if (this.memory.pages[page] !== CLEAN) continue;
      this.gas.charge(PAGE_GAS);
      this.reserve(PAGE_BYTES);
      this.memory.soil(page);
    }
  }

  type(register: number): ValueType {
    const type = VALUE_TYPES[this.size(register)];
    if (type !== undefined) return type;
    throw new IvmError('invalid_argument', `${this.int(register)} is not the number of a type`);
  }

  /** What a register points to, whatever its type. */
  pointee(register: number): PointerValue {
    const address = this.size(register);
    if (address < FIRST_HANDLE) return this.decode(address, undefined);
    const held = this.handles[address - FIRST_HANDLE];
    if (held) return held;
    throw wildPointer(this.memory.unsigned[register] ?? 0n);
  }

  get<T extends PointerType>(type: T, register: number): Values[T] {
    const address = this.size(register);
    const held =
      address < FIRST_HANDLE
        ? this.decode(address, type)
        : coerce(this.gas, this.pointee(register), type);
    return held.value as Values[T];
  }

  value(type: ValueType, register: number): Value {
    if (type === 'int') return { type, value: this.int(register) };
    if (type === 'bool') return { type, value: this.size(register) !== 0 };
    return { type, value: this.get(type, register) } as Value;
  }

  setValue(register: number, held: Value): void {
    if (held.type === 'int') this.setInt(register, held.value);
    else if (held.type === 'bool') this.setSmall(register, Number(held.value));
    else this.setSmall(register, this.handleFor(held));
  }

  private handleFor(held: PointerValue): number {
    const size = sizeOf(held);
    if (size > MAX_VALUE_BYTES) {
      throw new IvmError('out_of_memory', `a value may have at most ${MAX_VALUE_BYTES} bytes`);
    }
    this.reserve(HANDLE_BYTES + 2 * size);
    return FIRST_HANDLE + this.handles.push(held) - 1;
  }

  /** Decodes an envelope whose payload is not going to change. */
  open(header: Uint8Array, payload: Uint8Array): PointerValue {
    this.gas.charge(codecGas(payload.length));
    this.reserve(HANDLE_BYTES + payload.length);
    if (envelopeType(header) === 'Json') this.reserveTree(payload);
    return valueOfEnvelope(header, payload);
  }

  private decode(address: number, type: PointerType | undefined): PointerValue {
    const key = address * 16 + (type === undefined ? 0 : VALUE_TYPES.indexOf(type));
    const known = this.literals.get(key);
    if (known) return known;
    const header = this.read(address, ENVELOPE_HEADER_BYTES);
    const length = payloadLength(header);
    if (length === undefined) throw wildPointer(address);
    const payload = this.read(address + ENVELOPE_HEADER_BYTES, length);
    this.gas.charge(copyGas(length));
    const stored = this.open(header, new Uint8Array(payload));
    const held = type === undefined ? stored : coerce(this.gas, stored, type);
    if (address + ENVELOPE_HEADER_BYTES + length < HEAP_START) this.literals.set(key, held);
    return held;
  }

  private checkWritable(verb: string, address: number, length: number): void {
    const end = address + length;
    if (address >= HEAP_START && end <= HEAP_END) return;
    if (address >= STACK_START && end <= STACK_END) return;
    const isBelowStack = (at: number): boolean => at >= HEAP_END && at < STACK_START;
    if (isBelowStack(address) && isBelowStack(this.size(STACK_POINTER))) {
      throw new IvmError('stack_overflow', 'the stack is full: calls are nested too deeply');
    }
    const place = hex(BigInt.asUintN(64, BigInt(address)));
    throw new IvmError('bad_access', `cannot ${verb} ${length} bytes at ${place}`);
  }
}

function wildPointer(address: number | bigint): IvmError {
  return new IvmError('bad_pointer', `${hex(address)} does not point to a value`);
}
