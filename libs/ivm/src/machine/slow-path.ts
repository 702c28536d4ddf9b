// The instructions, and the cases of common ones, that the hot loop leaves to plainer code.
import { hex, IvmError } from '../errors.js';
import { viewOf } from '../program/container.js';
import { mnemonicOf, OPCODES } from '../program/opcodes.js';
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

export function runSlowly(machine: Machine, word: number): void {
  if (word >>> 24 === OPCODES.SCALL.code) return runSyscall(machine, word & 0xff);
  const first = (word >>> 16) & 0xff;
  const second = (word >>> 8) & 0xff;
  const third = word & 0xff;
  const int = (register: number): bigint => machine.int(register);
  const uint = (register: number): bigint => machine.memory.unsigned[register] ?? 0n;
  const mnemonic = mnemonicOf(word);
  switch (mnemonic) {
    case 'MULH':
      return machine.setInt(first, (int(second) * int(third)) >> 64n);
    case 'MULHU':
      return machine.setInt(first, (uint(second) * uint(third)) >> 64n);
    case 'MULHSU':
      return machine.setInt(first, (int(second) * uint(third)) >> 64n);
    case 'DIV':
      return machine.setInt(first, int(second) / nonZero(int(third)));
    case 'DIVU':
      return machine.setInt(first, uint(second) / nonZero(uint(third)));
    case 'REM':
      return machine.setInt(first, int(second) % nonZero(int(third)));
    case 'REMU':
      return machine.setInt(first, uint(second) % nonZero(uint(third)));
    case 'DIV_CEIL':
      return machine.setInt(first, divideRoundingUp(int(second), int(third)));
    case 'ISQRT':
      return machine.setInt(first, squareRoot(uint(second)));
    case 'GCD':
      return machine.setInt(first, greatestCommonDivisor(int(second), int(third)));
    case 'MEAN':
      return machine.setInt(first, (int(second) + int(third)) / 2n);
    case 'LOAD64': {
      const bytes = machine.read(alignedAddress(machine, second, word), 8);
      machine.gas.charge(IMAGE_LOAD_GAS);
      return machine.setInt(first, viewOf(bytes).getBigInt64(0, true));
    }
    case 'STORE64': {
      const address = alignedAddress(machine, first, word);
      machine.touch(address, 8);
      return viewOf(machine.memory.bytes).setBigInt64(address, int(second), true);
    }
    default:
      return runCryptoOpcode(machine, mnemonic, first, second, third);
  }
}
