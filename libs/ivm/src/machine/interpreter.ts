// The hot loop. A register is two 32-bit halves, so common instructions make no BigInt. Doubles
// appear only where they hold integers exactly, or choose between two ways to the same result.
import { hex, IvmError } from '../errors.js';
import { OPCODE_GAS } from '../program/opcodes.js';
import type { Machine } from './machine.js';
import { DIRTY, PAGE_SHIFT, STACK_END, UNMAPPED } from './memory.js';
import { runSlowly } from './slow-path.js';

const TWO_32 = 2 ** 32;

/** The high half of the unsigned product. */
function productHigh(a: number, b: number): number {
  const a0 = a & 0xffff;
  const a1 = a >>> 16;
  const b0 = b & 0xffff;
  const b1 = b >>> 16;
  const cross = (Math.imul(a1, b0) + (Math.imul(a0, b0) >>> 16)) | 0;
  const middle = (Math.imul(a0, b1) + (cross & 0xffff)) | 0;
  return (Math.imul(a1, b1) + (cross >>> 16) + (middle >>> 16)) | 0;
}

function countOnes(half: number): number {
  const pairs = half - ((half >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function trailingZeros(half: number): number {
  return half === 0 ? 32 : 31 - Math.clz32(half & -half);
}

function isLess(aLow: number, aHigh: number, bLow: number, bHigh: number): boolean {
  return aHigh === bHigh ? aLow >>> 0 < bLow >>> 0 : aHigh < bHigh;
}

function isBelow(aLow: number, aHigh: number, bLow: number, bHigh: number): boolean {
  return aHigh === bHigh ? aLow >>> 0 < bLow >>> 0 : aHigh >>> 0 < bHigh >>> 0;
}

/** The 32 bits of `upper:lower` that end `shift` bits below its top, for a shift of 0 to 31. */
function funnel(upper: number, lower: number, shift: number): number {
  return (upper << shift) | ((lower >>> 1) >>> (31 - shift));
}

function stopAt(machine: Machine, word: number, gas: number): void {
  machine.word = word;
  machine.gas.remaining = gas;
}

function badJump(machine: Machine, word: number, gas: number, address: number): IvmError {
  stopAt(machine, word, gas);
  const place = hex(BigInt.asUintN(64, BigInt(address)));
  return new IvmError('bad_jump', `there is no instruction at ${place}`);
}

/**
 * Runs from the given word until the program halts or a syscall ends it, and returns how many
 * instructions ran. The cases are literals because only then does the engine build a jump table.
 */
export function interpret(machine: Machine, start: number): number {
  const { code, codeStart } = machine.program;
  const { halves, words, pages } = machine.memory;
  const costs = OPCODE_GAS;
  let gas = machine.gas.remaining;
  let next = start;

  for (let count = 1; ; count++) {
    const at = next++;
    if (at >= code.length) throw badJump(machine, at - 1, gas, codeStart + 4 * at);
    const word = code[at] ?? 0;
    const opcode = word >>> 24;
    gas -= costs[opcode] ?? 0;
    if (gas < 0) {
      machine.word = at;
      throw machine.gas.exhaust();
    }
    const first = (word >>> 15) & 0x1fe;
    const second = (word >>> 7) & 0x1fe;
    const immediate = (word << 24) >> 24;
    const aLow = halves[second] ?? 0;
    const aHigh = halves[second + 1] ?? 0;
    let bLow = immediate;
    let bHigh = immediate >> 31;
    if (opcode < 0x20 || opcode >= 0x31) {
      // A store or a branch reads its first operand, and arithmetic its third.
      const other = opcode < 0x20 ? (word << 1) & 0x1fe : first;
      bLow = halves[other] ?? 0;
      bHigh = halves[other + 1] ?? 0;
    }
    let low = 0;
    let high = 0;
    let isSlow = false;

    switch (opcode) {
      case 0x01: // ADD
      case 0x20: // ADDI
        low = (aLow + bLow) | 0;
        high = (aHigh + bHigh + (low >>> 0 < aLow >>> 0 ? 1 : 0)) | 0;
        break;
      case 0x02: // SUB
        low = (aLow - bLow) | 0;
        high = (aHigh - bHigh - (aLow >>> 0 < bLow >>> 0 ? 1 : 0)) | 0;
        break;
      case 0x03: // AND
      case 0x21: // ANDI
        low = aLow & bLow;
        high = aHigh & bHigh;
        break;
      case 0x04: // OR
      case 0x22: // ORI
        low = aLow | bLow;
        high = aHigh | bHigh;
        break;
      case 0x05: // XOR
      case 0x23: // XORI
        low = aLow ^ bLow;
        high = aHigh ^ bHigh;
        break;
      case 0x06: // SLL
        low = bLow & 32 ? 0 : aLow << bLow;
        high = bLow & 32 ? aLow << bLow : funnel(aHigh, aLow, bLow & 31);
        break;
      case 0x07: // SRL
      case 0x08: {
        // SRA
        const fill = opcode === 0x08 ? aHigh >> 31 : 0;
        const bottom = bLow & 32 ? aHigh : aLow;
        const top = bLow & 32 ? fill : aHigh;
        const shift = bLow & 31;
        low = (bottom >>> shift) | ((top << 1) << (31 - shift));
        high = (top >>> shift) | ((fill << 1) << (31 - shift));
        break;
      }
      case 0x09: // SLT
        low = isLess(aLow, aHigh, bLow, bHigh) ? 1 : 0;
        break;
      case 0x0a: // SLTU
        low = isBelow(aLow, aHigh, bLow, bHigh) ? 1 : 0;
        break;
      case 0x0b: // CMOV
        if ((bLow | bHigh) === 0) continue;
        low = aLow;
        high = aHigh;
        break;
      case 0x24: // CMOVI
        if ((aLow | aHigh) === 0) continue;
        low = bLow;
        high = bHigh;
        break;
      case 0x0c: // NOT
        low = ~aLow;
        high = ~aHigh;
        break;
      case 0x0d: // NEG
      case 0x27: {
        // ABS
        const keeps = opcode === 0x27 && aHigh >= 0;
        low = keeps ? aLow : (0 - aLow) | 0;
        high = keeps ? aHigh : (~aHigh + (aLow === 0 ? 1 : 0)) | 0;
        break;
      }
      case 0x0e: // SEQ
        low = aLow === bLow && aHigh === bHigh ? 1 : 0;
        break;
      case 0x0f: // SNE
        low = aLow === bLow && aHigh === bHigh ? 0 : 1;
        break;
      case 0x10: // MUL
        low = Math.imul(aLow, bLow);
        high = (productHigh(aLow, bLow) + Math.imul(aLow, bHigh) + Math.imul(aHigh, bLow)) | 0;
        break;
      case 0x11: {
        // MULH: the high word of a product that is well within 64 bits is its sign.
        const product = (aHigh * TWO_32 + (aLow >>> 0)) * (bHigh * TWO_32 + (bLow >>> 0));
        isSlow = Math.abs(product) > 2 ** 62;
        low = high = product < 0 ? -1 : 0;
        break;
      }
      case 0x14: // DIV
      case 0x15: // DIVU
      case 0x16: // REM
      case 0x17: {
        // REMU. Below 2^52, a rounded quotient never reaches the next integer.
        isSlow = (aHigh | bHigh) >>> 20 !== 0 || (bLow | bHigh) === 0;
        if (isSlow) break;
        const dividend = aHigh * TWO_32 + (aLow >>> 0);
        const divisor = bHigh * TWO_32 + (bLow >>> 0);
        const quotient = Math.floor(dividend / divisor);
        const result = opcode < 0x16 ? quotient : dividend - quotient * divisor;
        low = result | 0;
        high = (result / TWO_32) | 0;
        break;
      }
      case 0x18: // ROTL
      case 0x19: // ROTR
      case 0x25: // ROTL_IMM
      case 0x26: {
        // ROTR_IMM
        const turn = opcode === 0x18 || opcode === 0x25 ? bLow : (0 - bLow) | 0;
        const bottom = turn & 32 ? aHigh : aLow;
        const top = turn & 32 ? aLow : aHigh;
        low = funnel(bottom, top, turn & 31);
        high = funnel(top, bottom, turn & 31);
        break;
      }
      case 0x1a: // POPCNT
        low = countOnes(aLow) + countOnes(aHigh);
        break;
      case 0x1b: // CLZ
        low = aHigh === 0 ? 32 + Math.clz32(aLow) : Math.clz32(aHigh);
        break;
      case 0x1c: // CTZ
        low = aLow === 0 ? 32 + trailingZeros(aHigh) : trailingZeros(aLow);
        break;
      case 0x1e: // MIN
      case 0x1f: {
        // MAX
        const takesFirst = isLess(aLow, aHigh, bLow, bHigh) === (opcode === 0x1e);
        low = takesFirst ? aLow : bLow;
        high = takesFirst ? aHigh : bHigh;
        break;
      }
      case 0x30: {
        // LOAD64
        const address = (aLow + immediate) | 0;
        isSlow = aHigh !== 0 || address >>> 0 >= STACK_END || (address & 7) !== 0;
        isSlow ||= pages[address >>> PAGE_SHIFT] === UNMAPPED;
        if (isSlow) break;
        low = words[address >>> 2] ?? 0;
        high = words[(address >>> 2) + 1] ?? 0;
        break;
      }
      case 0x31: {
        // STORE64
        const address = (bLow + immediate) | 0;
        isSlow = bHigh !== 0 || address >>> 0 >= STACK_END || (address & 7) !== 0;
        isSlow ||= pages[address >>> PAGE_SHIFT] !== DIRTY;
        if (isSlow) break;
        words[address >>> 2] = aLow;
        words[(address >>> 2) + 1] = aHigh;
        continue;
      }
      case 0x40: // BEQ
        if (aLow === bLow && aHigh === bHigh) next = at + immediate;
        continue;
      case 0x41: // BNE
        if (aLow !== bLow || aHigh !== bHigh) next = at + immediate;
        continue;
      case 0x42: // BLT
        if (isLess(bLow, bHigh, aLow, aHigh)) next = at + immediate;
        continue;
      case 0x43: // BGE
        if (!isLess(bLow, bHigh, aLow, aHigh)) next = at + immediate;
        continue;
      case 0x44: // BLTU
        if (isBelow(bLow, bHigh, aLow, aHigh)) next = at + immediate;
        continue;
      case 0x45: // BGEU
        if (!isBelow(bLow, bHigh, aLow, aHigh)) next = at + immediate;
        continue;
      case 0x46: // JAL
      case 0x4a: // JMP
      case 0x4b: // JALS
        low = codeStart + 4 * next;
        next = at + ((word << 16) >> 16);
        if (opcode === 0x4a) continue;
        break;
      case 0x47: // JR
      case 0x48: {
        // JALR, which rounds its target down to a word.
        const isLinking = opcode === 0x48;
        const address = isLinking
          ? aHigh * TWO_32 + (aLow >>> 0) + immediate
          : bHigh * TWO_32 + (bLow >>> 0);
        const offset = address - codeStart;
        if (offset < 0 || offset >= 4 * code.length || (!isLinking && (offset & 3) !== 0)) {
          throw badJump(machine, at, gas, address);
        }
        low = codeStart + 4 * next;
        next = offset >> 2;
        if (!isLinking) continue;
        break;
      }
      case 0x49: // HALT
        stopAt(machine, at, gas);
        return count;
      case 0x61: // GETGAS
        low = gas | 0;
        high = (gas / TWO_32) | 0;
        break;
      default:
        isSlow = true;
    }

    if (isSlow) {
      stopAt(machine, at, gas);
      runSlowly(machine, word);
      if (machine.verdict !== undefined) return count;
      gas = machine.gas.remaining;
    } else if (first !== 0) {
      halves[first] = low;
      halves[first + 1] = high;
    }
  }
}
