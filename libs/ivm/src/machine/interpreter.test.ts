import fc from 'fast-check';
import { OPCODES } from '../index.js';
import { attempt, programOf } from '../machine.fixture.js';

const u = (value) => BigInt.asUintN(64, value);
const bits = (value) => u(value).toString(2).padStart(64, '0');
const abs = (value) => (value < 0n ? -value : value);
const rotate = (value, by) => (u(value) << (by & 63n)) | (u(value) >> (64n - (by & 63n)));
const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));

function root(value) {
  let found = 0n;
  for (let bit = 1n << 32n; bit > 0n; bit >>= 1n) if ((found + bit) ** 2n <= value) found += bit;
  return found;
}

/** Of the two signed operands, and what the result's register held before. */
const REFERENCE = {
  ADD: (a, b) => a + b,
  SUB: (a, b) => a - b,
  AND: (a, b) => a & b,
  OR: (a, b) => a | b,
  XOR: (a, b) => a ^ b,
  SLL: (a, b) => a << (b & 63n),
  SRL: (a, b) => u(a) >> (b & 63n),
  SRA: (a, b) => a >> (b & 63n),
  SLT: (a, b) => a < b,
  SLTU: (a, b) => u(a) < u(b),
  CMOV: (a, b, old) => (b === 0n ? old : a),
  NOT: (a) => ~a,
  NEG: (a) => -a,
  SEQ: (a, b) => a === b,
  SNE: (a, b) => a !== b,
  MUL: (a, b) => a * b,
  MULH: (a, b) => (a * b) >> 64n,
  MULHU: (a, b) => (u(a) * u(b)) >> 64n,
  MULHSU: (a, b) => (a * u(b)) >> 64n,
  DIV: (a, b) => a / b,
  DIVU: (a, b) => u(a) / u(b),
  REM: (a, b) => a % b,
  REMU: (a, b) => u(a) % u(b),
  ROTL: rotate,
  ROTR: (a, b) => rotate(a, -b),
  POPCNT: (a) => bits(a).replaceAll('0', '').length,
  CLZ: (a) => /^0*/.exec(bits(a))[0].length,
  CTZ: (a) => /0*$/.exec(bits(a))[0].length,
  ISQRT: (a) => root(u(a)),
  MIN: (a, b) => (a < b ? a : b),
  MAX: (a, b) => (a < b ? b : a),
  ADDI: (a, b) => a + b,
  ANDI: (a, b) => a & b,
  ORI: (a, b) => a | b,
  XORI: (a, b) => a ^ b,
  CMOVI: (a, b, old) => (a === 0n ? old : b),
  ROTL_IMM: rotate,
  ROTR_IMM: (a, b) => rotate(a, -b),
  ABS: abs,
  DIV_CEIL: (a, b) => a / b + ((a % b) * b > 0n ? 1n : 0n),
  GCD: (a, b) => gcd(abs(a), abs(b)),
  MEAN: (a, b) => (a + b) / 2n,
};

const nearPowerOfTwo = fc
  .tuple(fc.bigInt(0n, 64n), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
  .map(([power, step, sign]) => sign * 2n ** power + step);
const ofAnyWidth = fc
  .tuple(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(0n, 63n))
  .map(([value, shift]) => value >> shift);
const word = fc.oneof(nearPowerOfTwo, ofAnyWidth).map((value) => BigInt.asIntN(64, value));
const WORDS = fc.sample(word, { seed: 9, numRuns: 600 });
const EDGES = [0n, 1n, -1n, 2n ** 31n, -(2n ** 31n), 2n ** 32n, 2n ** 52n - 1n, -(2n ** 63n)];
const PAIRS = [
  ...WORDS.map((value, index) => [value, WORDS.at(index - 1)]),
  ...EDGES.flatMap((left) => EDGES.map((right) => [left, right])),
];

test('the reference covers every arithmetic opcode', () => {
  const arithmetic = Object.keys(OPCODES).filter((name) => OPCODES[name].code < 0x30);
  expect(Object.keys(REFERENCE)).toEqual(arithmetic);
});

test.each(Object.keys(REFERENCE))('%s agrees with BigInt arithmetic', (name) => {
  const hasImmediate = OPCODES[name].operands === 'rri';
  const old = 0x1234_5678_9abcn;
  const ofRegisters = programOf((code) => code.emit(name, 10, 11, 12));
  const differences = PAIRS.flatMap(([a, second]) => {
    const b = hasImmediate ? BigInt.asIntN(8, second) : second;
    const program = hasImmediate
      ? programOf((code) => code.emit(name, 10, 11, Number(b)))
      : ofRegisters;
    const { result, error } = attempt(program, { registers: [old, a, b] });
    const isUndefined = b === 0n && /DIV|REM/.test(name);
    const expected = isUndefined
      ? 'arithmetic'
      : BigInt.asIntN(64, BigInt(REFERENCE[name](a, b, old)));
    const actual = error ? error.code : BigInt(result);
    return actual === expected ? [] : [`${a}, ${b}: ${actual}, not ${expected}`];
  });
  expect(differences).toEqual([]);
});

test.each([
  ['BEQ', (a, b) => a === b],
  ['BNE', (a, b) => a !== b],
  ['BLT', (a, b) => a < b],
  ['BGE', (a, b) => a >= b],
  ['BLTU', (a, b) => u(a) < u(b)],
  ['BGEU', (a, b) => u(a) >= u(b)],
])('%s branches as BigInt compares', (name, isTaken) => {
  const program = programOf((code) => code.emit(name, 11, 12, 2).constant(10, 0));
  const taken = PAIRS.map(([a, b]) => attempt(program, { registers: [1n, a, b] }).result === 1);
  expect(taken).toEqual(PAIRS.map(([a, b]) => isTaken(a, b)));
});

test('a constant survives assembling, a first store, a second one and a load', () => {
  for (const value of WORDS.slice(0, 150)) {
    const program = programOf((code) => {
      code.constant(11, value).emit('STORE64', 31, 11, -8).emit('LOAD64', 12, 31, -8);
      code.emit('STORE64', 31, 12, -128).emit('LOAD64', 10, 31, -128);
    });
    expect(BigInt(attempt(program).result)).toBe(value);
  }
});

test('r0 stays zero on the fast path and on the slow one', () => {
  const program = programOf((code) => {
    code.constant(11, -9).emit('ADDI', 0, 11, 1).emit('MEAN', 0, 11, 11).emit('JAL', 0, 0, 1);
    code.emit('ADD', 10, 0, 0);
  });
  expect(attempt(program).result).toBe(0);
});

test('a program can read its own code, and the gas that is left', () => {
  expect(attempt(programOf((code) => code.emit('LOAD64', 10, 0, 0))).result).toBe(
    0x49000000_300a0000n,
  );
  const { result, gas } = attempt(
    programOf((code) => code.emit('GETGAS', 10)),
    { gas: 2 ** 40 },
  );
  expect(result).toBe(2 ** 40 - gas);
});

test.each([1, 125, 126, 127, 128, 32_764, 32_765, 32_766, 32_767, 40_000])(
  'branches and calls reach over %i words, both ways',
  (distance) => {
    const program = programOf((code) => {
      const [start, back, there, routine, end] = Array.from({ length: 5 }, () => code.label());
      code.jump(start).place(routine).emit('ADDI', 10, 10, 10).emit('JR', 1);
      code.place(back).emit('ADDI', 10, 10, 100).jump(end);
      code.place(start).branch('BNE', 0, 0, end).branch('BEQ', 0, 0, there);
      for (let count = 0; count < distance; count++) code.syscall('ABORT');
      code.place(there).emit('ADDI', 10, 10, 1).jump(routine, 1);
      code.branch('BLT', 10, 0, end).branch('BLT', 0, 10, back).syscall('ABORT').place(end);
    });
    expect(attempt(program).result).toBe(111);
  },
);
