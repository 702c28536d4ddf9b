// Linear combinations of shards, in WebAssembly SIMD. A product with a constant is the sum of the
// products of a symbol's four nibbles, and `swizzle` looks up sixteen of those at once.
import { instantiate, PAGE_BYTES } from '@iroha-ts/wasm';
import { double } from './field.js';

/** A source and its targets then stay in the processor's cache. */
const WINDOW_BYTES = 16 * 1024;
const MAX_TARGETS = 16;
const STEP_BYTES = 32;
/** The memory holds eight tables of 16 bytes, a window of the source, and one of each target. */
const SOURCE_AT = 128;
const targetAt = (target: number): number => SOURCE_AT + (1 + target) * WINDOW_BYTES;

const NIBBLES = [0, 1, 2, 3];
const HALVES = ['low', 'high'];
const TABLES = HALVES.flatMap((half) => NIBBLES.map((nibble) => `${half}_of_${nibble}`));

const lanes = (lane: (index: number) => number): string =>
  Array.from({ length: 16 }, (_, index) => lane(index)).join(' ');

/** Takes the low or the high bytes of sixteen symbols, and leaves their two nibbles in locals. */
const split = (byte: number): string => `
  local.get $first  local.get $second  i8x16.shuffle ${lanes((at) => 2 * at + byte)}
  local.tee $nibble_${2 * byte + 1}  local.get $mask  v128.and  local.set $nibble_${2 * byte}
  local.get $nibble_${2 * byte + 1}  i32.const 4  i16x8.shr_u  local.get $mask  v128.and
  local.set $nibble_${2 * byte + 1}`;

const multiply = (half: string): string => `
  ${NIBBLES.map((n) => `local.get $${half}_of_${n}  local.get $nibble_${n}  i8x16.swizzle`).join('\n')}
  v128.xor  v128.xor  v128.xor  local.set $${half}`;

/** Interleaves eight products' bytes again, and adds them to the target. */
const accumulate = (part: number): string => `
  local.get $to
  local.get $low  local.get $high  i8x16.shuffle ${lanes((at) => 8 * part + (at >> 1) + 16 * (at & 1))}
  local.get $to  v128.load offset=${16 * part}  v128.xor  v128.store offset=${16 * part}`;

const MULTIPLY_ADD = `
  ${TABLES.map((table, at) => `i32.const ${16 * at}  v128.load  local.set $${table}`).join('\n')}
  i32.const 15  i8x16.splat  local.set $mask
  loop $next
    local.get $from  v128.load  local.set $first
    local.get $from  v128.load offset=16  local.set $second
    ${split(0)} ${split(1)}
    ${multiply('low')} ${multiply('high')}
    ${accumulate(0)} ${accumulate(1)}
    local.get $to  i32.const ${STEP_BYTES}  i32.add  local.set $to
    local.get $from  i32.const ${STEP_BYTES}  i32.add  local.tee $from
    local.get $end  i32.lt_u  br_if $next
  end`;

interface Kernel {
  readonly bytes: Uint8Array;
  readonly multiplyAdd: (to: number, from: number, end: number) => unknown;
}

let loaded: Kernel | undefined;

function load(): Kernel {
  const vectors = [...TABLES, ...HALVES, ...NIBBLES.map((n) => `nibble_${n}`), 'first', 'second'];
  const { memory, functions } = instantiate({
    pages: Math.ceil(targetAt(MAX_TARGETS) / PAGE_BYTES),
    functions: {
      multiplyAdd: {
        params: { to: 'i32', from: 'i32', end: 'i32' },
        locals: Object.fromEntries([...vectors, 'mask'].map((name) => [name, 'v128'] as const)),
        body: MULTIPLY_ADD,
      },
    },
  });
  return { bytes: new Uint8Array(memory.buffer), multiplyAdd: functions.multiplyAdd };
}

function writeTables(bytes: Uint8Array, factor: number): void {
  let product = factor;
  for (let low = 0; low < 64; low += 16) {
    const high = low + 64;
    for (let bit = 1; bit < 16; bit <<= 1, product = double(product)) {
      for (let rest = 0; rest < bit; rest++) {
        bytes[low + bit + rest] = (bytes[low + rest] as number) ^ (product & 0xff);
        bytes[high + bit + rest] = (bytes[high + rest] as number) ^ (product >> 8);
      }
    }
  }
}

/** One shard for each row: the sum of `row[i] * sources[i]`. A short source ends in zeros. */
export function combine(
  rows: readonly Uint16Array[],
  sources: readonly Uint8Array[],
  shardBytes: number,
): Uint8Array[] {
  if (rows.length > MAX_TARGETS) {
    const groups = [rows.slice(0, MAX_TARGETS), rows.slice(MAX_TARGETS)];
    return groups.flatMap((group) => combine(group, sources, shardBytes));
  }
  const { bytes, multiplyAdd } = (loaded ??= load());
  const targets = rows.map(() => new Uint8Array(shardBytes));
  for (let start = 0; start < shardBytes; start += WINDOW_BYTES) {
    const length = Math.min(WINDOW_BYTES, shardBytes - start);
    rows.forEach((_, at) => bytes.fill(0, targetAt(at), targetAt(at) + length));
    sources.forEach((source, column) => {
      const window = source.subarray(start, start + length);
      if (window.length === 0) return;
      const end = SOURCE_AT + Math.ceil(window.length / STEP_BYTES) * STEP_BYTES;
      bytes.set(window, SOURCE_AT);
      bytes.fill(0, SOURCE_AT + window.length, end);
      rows.forEach((row, at) => {
        writeTables(bytes, row[column] as number);
        multiplyAdd(targetAt(at), SOURCE_AT, end);
      });
    });
    targets.forEach((target, at) => {
      target.set(bytes.subarray(targetAt(at), targetAt(at) + length), start);
    });
  }
  return targets;
}
