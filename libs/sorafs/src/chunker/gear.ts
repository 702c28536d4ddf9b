// The rolling hash that finds chunk boundaries. Its 64-bit state is why it is WebAssembly.
import { concatBytes, encodeUtf8 } from '@iroha-ts/codec';
import { instantiate } from '@iroha-ts/wasm';
import { sha3_256 } from '@noble/hashes/sha3.js';
import { u32le } from '../little-endian.js';

export const STATE_BYTES = 8;
/** The most bytes for one call. They are copied, so a small window wastes little past a cut. */
export const WINDOW_BYTES = 16_384;

// The memory holds the table of 256 entries, then the state, then the window.
const STATE_AT = 256 * 8;
const WINDOW_AT = STATE_AT + 64;
const UNROLLED = 8;

/** state = rotl(state, 1) + table[window[at + offset]] */
const mix = (offset: number): string => `
  local.get $state  i64.const 1  i64.rotl
  local.get $at  i32.load8_u offset=${WINDOW_AT + offset}  i32.const 3  i32.shl  i64.load
  i64.add  local.set $state`;

const mixAndTest = (offset: number): string => `${mix(offset)}
  local.get $state  i32.wrap_i64  local.get $mask  i32.and  i32.eqz
  if  local.get $at  i32.const ${offset + 1}  i32.add  return  end`;

/** Runs `step` on `stride` bytes at a time, while that many are left. */
const strides = (stride: number, step: (offset: number) => string): string => `
  block $done  loop $next
    local.get $at  i32.const ${stride}  i32.add  local.get $length  i32.gt_u  br_if $done
    ${Array.from({ length: stride }, (_, offset) => step(offset)).join('\n')}
    local.get $at  i32.const ${stride}  i32.add  local.set $at
    br $next
  end  end`;

const overWindow = (step: (offset: number) => string): string => `
  i32.const ${STATE_AT}  i64.load  local.set $state
  ${strides(UNROLLED, step)}
  ${strides(1, step)}
  i32.const ${STATE_AT}  local.get $state  i64.store
  i32.const 0`;

interface Gear {
  readonly memory: Uint8Array;
  readonly roll: (length: number) => number;
  readonly seek: (length: number, mask: number) => number;
}

let loaded: Gear | undefined;

function load(): Gear {
  const shared = { locals: { at: 'i32', state: 'i64' }, result: 'i32' } as const;
  const instance = instantiate({
    pages: 1,
    functions: {
      roll: { ...shared, params: { length: 'i32' }, body: overWindow(mix) },
      seek: { ...shared, params: { length: 'i32', mask: 'i32' }, body: overWindow(mixAndTest) },
    },
  });
  const memory = new Uint8Array(instance.memory.buffer);
  for (let index = 0; index < 256; index++) {
    const digest = sha3_256(concatBytes(encodeUtf8('sorafs-v1-gear'), u32le(index)));
    memory.set(digest.subarray(0, 8), index * 8);
  }
  return { memory, ...instance.functions };
}

/**
 * Mixes `window` into `state`. With a mask it stops after the first byte that leaves the masked
 * state zero, and returns how many bytes it took; `state` is then spent. Otherwise it returns 0.
 */
export function mixWindow(state: Uint8Array, window: Uint8Array, mask?: number): number {
  const { memory, roll, seek } = (loaded ??= load());
  memory.set(state, STATE_AT);
  memory.set(window, WINDOW_AT);
  const taken = mask === undefined ? roll(window.length) : seek(window.length, mask);
  state.set(memory.subarray(STATE_AT, STATE_AT + STATE_BYTES));
  return taken;
}
