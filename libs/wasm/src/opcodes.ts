import { unsigned } from './leb128.js';

/** What follows an instruction's name in the text. */
export type Operand = 'none' | 'block' | 'label' | 'local' | 'memory' | 'i32' | 'i64' | 'lanes';

export interface Opcode {
  readonly bytes: readonly number[];
  readonly operand: Operand;
}

type Entry = readonly [name: string, opcode: Opcode];

const simd = (code: number): number[] => [0xfd, ...unsigned(code)];

/** Instructions whose codes are consecutive, from `first`. */
function run(first: number, names: string, operand: Operand = 'none', prefix = ''): Entry[] {
  return names.split(' ').map((word, index) => {
    const name = prefix + word;
    const isSimd = /^(v128|i\d+x\d+)\./.test(name);
    return [name, { bytes: isSimd ? simd(first + index) : [first + index], operand }];
  });
}

const COMPARISONS = 'eqz eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u';
const ARITHMETIC =
  'clz ctz popcnt add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr';

/** The codes are those of the WebAssembly 2.0 specification, section 5.4. */
export const OPCODES: ReadonlyMap<string, Opcode> = new Map([
  ...run(0x02, 'block loop if', 'block'),
  ...run(0x05, 'else'),
  ...run(0x0b, 'end'),
  ...run(0x0c, 'br br_if', 'label'),
  ...run(0x0f, 'return'),
  ...run(0x1a, 'drop select'),
  ...run(0x20, 'local.get local.set local.tee', 'local'),
  ...run(0x28, 'i32.load i64.load', 'memory'),
  ...run(0x2c, 'i32.load8_s i32.load8_u i32.load16_s i32.load16_u', 'memory'),
  ...run(0x36, 'i32.store i64.store', 'memory'),
  ...run(0x3a, 'i32.store8 i32.store16', 'memory'),
  ...run(0x41, 'i32.const', 'i32'),
  ...run(0x42, 'i64.const', 'i64'),
  ...run(0x45, COMPARISONS, 'none', 'i32.'),
  ...run(0x50, COMPARISONS, 'none', 'i64.'),
  ...run(0x67, ARITHMETIC, 'none', 'i32.'),
  ...run(0x79, ARITHMETIC, 'none', 'i64.'),
  ...run(0xa7, 'i32.wrap_i64'),
  ...run(0xac, 'i64.extend_i32_s i64.extend_i32_u'),
  ...run(0x00, 'v128.load', 'memory'),
  ...run(0x0b, 'v128.store', 'memory'),
  ...run(0x0d, 'i8x16.shuffle', 'lanes'),
  ...run(0x0e, 'i8x16.swizzle i8x16.splat i16x8.splat i32x4.splat'),
  ...run(0x4d, 'v128.not v128.and v128.andnot v128.or v128.xor'),
  ...run(0x66, 'i8x16.narrow_i16x8_u'),
  ...run(0x6b, 'i8x16.shl i8x16.shr_s i8x16.shr_u'),
  ...run(0x8b, 'i16x8.shl i16x8.shr_s i16x8.shr_u'),
]);
