import fc from 'fast-check';
import {
  Assembler,
  disassemble,
  GasMeter,
  IvmError,
  loadProgram,
  OPCODES,
  run,
  SYSCALLS,
} from './index.js';
import { ALICE, attempt, context, hostWith, programOf } from './machine.fixture.js';

const HEAP = 0x10_0000;

function forever(body) {
  return (code) => {
    const again = code.label();
    body(code.place(again));
    code.jump(again);
  };
}

const storeAt = (address) => (code) => code.constant(11, address).emit('STORE64', 11, 11);
const loadAt = (address) => (code) => code.constant(11, address).emit('LOAD64', 10, 11);

test.each([
  ['an endless loop', forever(() => {}), 'out_of_gas'],
  [
    'runaway recursion',
    forever((c) => c.emit('ADDI', 31, 31, -64).emit('STORE64', 31, 1)),
    'stack_overflow',
  ],
  ['a grab at the heap', (c) => c.constant(10, 2 ** 20 + 1).syscall('ALLOC'), 'out_of_memory'],
  ['a negative allocation', (c) => c.constant(10, -8).syscall('ALLOC'), 'out_of_memory'],
  ['a hoard of values', forever((c) => c.syscall('GET_AUTHORITY')), 'out_of_memory'],
  ['a write to the code', storeAt(0), 'bad_access'],
  ['a write past the stack', storeAt(0x70_0000), 'bad_access'],
  ['a write whose low half is in the heap', storeAt(2 ** 32 + HEAP), 'bad_access'],
  ['a read whose low half is in the heap', loadAt(2 ** 32 + HEAP), 'bad_access'],
  ['a read below zero', loadAt(-8), 'bad_access'],
  ['a read past the code', loadAt(4096), 'bad_access'],
  ['a misaligned read', loadAt(HEAP + 4), 'bad_access'],
  ['a jump into the heap', (c) => c.constant(11, HEAP).emit('JR', 11), 'bad_jump'],
  ['a jump into a word', (c) => c.constant(11, 2).emit('JR', 11), 'bad_jump'],
  ['a pointer to zeros', (c) => c.constant(10, HEAP).syscall('DEBUG_LOG'), 'bad_pointer'],
  ['a made-up handle', (c) => c.constant(10, 0x4000_0000).syscall('DEBUG_LOG'), 'bad_pointer'],
  [
    'a pointer to another type',
    (c) => c.syscall('GET_AUTHORITY').syscall('NUMERIC_TO_INT'),
    'bad_pointer',
  ],
  ['a failing exit', (c) => c.constant(10, 3).syscall('EXIT'), 'aborted'],
])('%s stops the run, with the same gas each time', (_, write, code) => {
  const program = programOf(write);
  const [first, second] = [attempt(program, { gas: 3e6 }), attempt(program, { gas: 3e6 })];
  expect(first.error).toBeInstanceOf(IvmError);
  expect(first.error.code).toBe(code);
  expect(first.gas === 3e6).toBe(code === 'out_of_gas');
  expect([second.gas, second.error.message]).toEqual([first.gas, first.error.message]);
});

test('running off the end of the code is an error', () => {
  const program = loadProgram(new Assembler().emit('ADDI', 10, 0, 1).finish());
  expect(attempt(program).error.code).toBe('bad_jump');
});

test('the gas that a run uses is exactly enough for it', () => {
  const program = programOf((code) => storeAt(HEAP)(code.syscall('GET_AUTHORITY')));
  // To start 200, the syscall 30, the constant 7, the store 3 and its page 256.
  expect(attempt(program).gas).toBe(496);
  expect(attempt(program, { gas: 496 }).error).toBeUndefined();
  expect(attempt(program, { gas: 495 })).toMatchObject({ error: { code: 'out_of_gas' }, gas: 495 });
});

test('written pages count against the memory limit', () => {
  const program = programOf((code) =>
    [0, 1, 2].forEach((page) => storeAt(HEAP + 4096 * page)(code)),
  );
  expect(attempt(program, { memory: 13_000 }).error).toBeUndefined();
  expect(attempt(program, { memory: 12_000 }).error.code).toBe('out_of_memory');
});

test('a run sees nothing of the one before, even one that failed', () => {
  const writer = programOf((code) => {
    storeAt(HEAP)(code.constant(200, -1));
    code.literal(10, { type: 'string', value: 'across two pages' }).constant(11, HEAP + 4090);
    code.syscall('COPY_BYTES').syscall('ABORT');
  });
  expect(attempt(writer).error.code).toBe('aborted');
  const reader = programOf((code) => {
    for (const address of [HEAP, HEAP + 4088, HEAP + 4096]) {
      loadAt(address)(code);
      code.emit('OR', 200, 200, 10);
    }
    code.emit('ADDI', 10, 200, 0);
  });
  expect(attempt(reader).result).toBe(0);
});

test('a nested run shares the gas but not the memory, and is limited in depth', () => {
  const program = programOf((code) => {
    code.constant(20, HEAP).emit('LOAD64', 21, 20).emit('ADDI', 21, 21, 1).emit('STORE64', 20, 21);
    code.syscall('GET_EVENT').emit('LOAD64', 10, 20);
  });
  const nest = (gas, depth, deepest) => {
    const event = () => (depth < deepest ? nest(gas, depth + 1, deepest) : null);
    return run(program, {
      host: hostWith({ event }),
      gas,
      depth,
      limits: { memory: 1e6, depth: 3 },
    }).result;
  };
  const [one, three] = [new GasMeter(1e6), new GasMeter(1e6)];
  expect([nest(one, 1, 1), nest(three, 1, 3)]).toEqual([1, 1]);
  expect(three.used).toBe(3 * one.used);
  expect(() => nest(new GasMeter(1e6), 1, 4)).toThrow(
    /^programs may run at most 3 deep \(word \d+\)$/,
  );
});

test("the host's errors pass through untouched, with the gas up to then", () => {
  const refusal = new Error('not permitted');
  const execute = () => {
    throw refusal;
  };
  const program = programOf((code) => code.syscall('GET_AUTHORITY').syscall('REGISTER_ACCOUNT'));
  const { error, gas } = attempt(program, { host: { execute } });
  expect([error === refusal, error.message, gas]).toEqual([true, 'not permitted', 1260]);
});

describe('whatever it is given, the machine throws only its own errors', () => {
  const host = { state: new Map(), execute() {}, query: (json) => json, definePermission() {} };

  function tryOut(bytes) {
    let program;
    try {
      program = loadProgram(bytes);
    } catch (error) {
      return expect(error).toBeInstanceOf(IvmError);
    }
    disassemble(program, context);
    const { error, gas } = attempt(program, { host, gas: 50_000, payload: { a: 1 } });
    if (error && !(error instanceof IvmError)) throw error;
    expect(Number.isInteger(gas) && gas <= 50_000).toBe(true);
  }

  const VALUES = [
    { type: 'AccountId', value: ALICE },
    { type: 'AssetDefinitionId', value: '00000000000040008000000000000000' },
    { type: 'Name', value: 'a' },
    { type: 'DomainId', value: 'a.b' },
    { type: 'NftId', value: 'n$a.b' },
    { type: 'Json', value: { a: [1, 'é$é.é'] } },
    { type: 'Json', value: [null] },
    { type: 'Numeric', value: { mantissa: 15n, scale: 1 } },
    { type: 'string', value: '12' },
    { type: 'bytes', value: new Uint8Array(32).fill(0xff) },
  ];

  test('random bytes, and a sound program with bytes changed or cut', () => {
    const code = new Assembler().line(1);
    const params = [{ name: 'a', type: 'int' }];
    code.entryPoint({
      name: 'main',
      kind: 'Public',
      params,
      returns: 'int',
      results: params,
      permission: null,
    });
    for (const value of VALUES.slice(2, 6)) code.literal(10, value).syscall('DEBUG_LOG');
    const sound = code.emit('HALT').finish('Sample');
    const damaged = fc
      .tuple(
        fc.array(fc.tuple(fc.nat(sound.length - 1), fc.nat(255)), { maxLength: 3 }),
        fc.nat(3000),
      )
      .map(([changes, end]) =>
        changes.reduce((bytes, [at, byte]) => bytes.with(at, byte), sound).slice(0, end),
      );
    const afterHeader = fc
      .uint8Array()
      .map((bytes) => Uint8Array.of(...sound.slice(0, 17), ...bytes));
    fc.assert(fc.property(fc.oneof(fc.uint8Array(), afterHeader, damaged), tryOut), {
      seed: 9,
      numRuns: 1000,
    });
  });

  test('random instructions', () => {
    const register = fc.constantFrom(0, 1, 10, 11, 12, 31, 255);
    const step = fc.tuple(fc.constantFrom(...Object.keys(OPCODES)), register, register, register);
    const assembled = fc.array(step, { minLength: 1, maxLength: 8 }).map((steps) => {
      const code = new Assembler().constant(11, HEAP).literal(12, VALUES.at(-1));
      for (const [name, first, second, third] of steps) {
        const isJump = /[bj]/.test(OPCODES[name].operands);
        code.emit(name, first, isJump ? 0 : second, isJump ? third % 3 : third);
      }
      return code.emit('HALT').emit('HALT').finish();
    });
    fc.assert(fc.property(assembled, tryOut), { seed: 9, numRuns: 500 });
  });

  test('every syscall, with arguments of every kind', () => {
    const argument = fc.oneof(fc.constantFrom(...VALUES), fc.integer({ min: -1, max: 12 }));
    const lists = fc.sample(fc.tuple(argument, argument, argument, argument), {
      seed: 9,
      numRuns: 30,
    });
    const firsts = VALUES.flatMap((value) => [
      [value, value, 5, 0],
      [value, VALUES[2], value, 0],
    ]);
    const worked = new Set();
    for (const name of Object.keys(SYSCALLS)) {
      for (const list of [...firsts, ...lists]) {
        const program = programOf((code) => {
          list.forEach((value, at) =>
            code[typeof value === 'number' ? 'constant' : 'literal'](10 + at, value),
          );
          code.syscall(name);
        });
        const { error } = attempt(program, { host });
        if (error === undefined) worked.add(name);
        else if (!(error instanceof IvmError)) throw error;
      }
    }
    expect(worked.size).toBeGreaterThan(50);
  });
});
