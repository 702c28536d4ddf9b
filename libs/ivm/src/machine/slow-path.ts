// The instructions, and the cases of common ones, that the hot loop leaves to plainer code.
import { hex, IvmError } from '../errors.js';
import { viewOf } from '../program/container.js';
import { type Mnemonic, mnemonicOf } from '../program/opcodes.js';
import { runSyscall } from '../syscalls/dispatch.js';
import { runCryptoOpcode } from './crypto-opcodes.js';
import type { Machine } from './machine.js';

/** A load from the program's own bytes costs this much more. */
const IMAGE_LOAD_GAS = 20;

function nonZero(divisor: bigint): bigint {
  if (divisor === 0n) throw new IvmError('arithmetic', 'division by zero');
  return divisor;
}

function squareRoot(value: bigint): bigint {
  // The estimate is within one of the answer, and the loops make it exact whatever it is.
  let root = BigInt(Math.floor(Math.sqrt(Number(value))));
  while (root * root > value) root--;
  while ((root + 1n) * (root + 1n) <= value) root++;
  return root;
}

function greatestCommonDivisor(left: bigint, right: bigint): bigint {
  while (right !== 0n) [left, right] = [right, left % right];
  return left < 0n ? -left : left;
}

function divideRoundingUp(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / nonZero(divisor);
  const roundedDown = dividend < 0n === divisor < 0n && quotient * divisor !== dividend;
  return roundedDown ? quotient + 1n : quotient;
}

function alignedAddress(machine: Machine, base: number, word: number): number {
  const address = BigInt.asUintN(64, machine.int(base) + BigInt((word << 24) >> 24));
  if (address % 8n === 0n) return Number(BigInt.asIntN(64, address));
  throw new IvmError('bad_access', `the address ${hex(address)} is not a multiple of 8`);
}

function load(machine: Machine, base: number, word: number): bigint {
  const bytes = machine.read(alignedAddress(machine, base, word), 8);
  machine.gas.charge(IMAGE_LOAD_GAS);
  return viewOf(bytes).getBigInt64(0, true);
}

function store(machine: Machine, base: number, source: number, word: number): void {
  const address = alignedAddress(machine, base, word);
  machine.touch(address, 8);
  viewOf(machine.memory.bytes).setBigInt64(address, machine.int(source), true);
}

const unsigned = (value: bigint): bigint => BigInt.asUintN(64, value);

/** Of the two operands, read as signed. */
const ARITHMETIC: Partial<Record<Mnemonic, (a: bigint, b: bigint) => bigint>> = {
  MULH: (a, b) => (a * b) >> 64n,
  MULHU: (a, b) => (unsigned(a) * unsigned(b)) >> 64n,
  MULHSU: (a, b) => (a * unsigned(b)) >> 64n,
  DIV: (a, b) => a / nonZero(b),
  DIVU: (a, b) => unsigned(a) / nonZero(unsigned(b)),
  REM: (a, b) => a % nonZero(b),
  REMU: (a, b) => unsigned(a) % nonZero(unsigned(b)),
  DIV_CEIL: divideRoundingUp,
  ISQRT: (a) => squareRoot(unsigned(a)),
  GCD: greatestCommonDivisor,
  MEAN: (a, b) => (a + b) / 2n,
};

export function runSlowly(machine: Machine, word: number): void {
  const first = (word >>> 16) & 0xff;
  const second = (word >>> 8) & 0xff;
  const third = word & 0xff;
  const mnemonic = mnemonicOf(word);
  if (mnemonic === 'SCALL') runSyscall(machine, third);
  else if (mnemonic === 'LOAD64') machine.setInt(first, load(machine, second, word));
  else if (mnemonic === 'STORE64') store(machine, first, second, word);
  else {
    const operate = mnemonic && ARITHMETIC[mnemonic];
    if (operate) machine.setInt(first, operate(machine.int(second), machine.int(third)));
    else runCryptoOpcode(machine, mnemonic, first, second, third);
  }
}
