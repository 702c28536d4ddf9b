// The syscalls that our compiler never emits. Its own tests cover the others.
import { GasMeter } from '../gas.js';
import { attempt, ALICE, programOf } from '../machine.fixture.js';
import { encodeStored } from '../values/stored.js';

const text = (value) => ({ type: 'string', value });
const keep = (code, register) => code.emit('ADDI', register, 10, 0);

test('raw state holds a decimal integer under a map key, and gives zero when unset', () => {
  const state = new Map();
  const counter = programOf((code) => {
    keep(
      code
        .literal(10, { type: 'Name', value: 'hits' })
        .constant(11, -5)
        .syscall('BUILD_PATH_MAP_KEY'),
      20,
    );
    keep(code.syscall('STATE_GET').syscall('DECODE_INT').emit('ADDI', 10, 10, 21), 21);
    keep(code.syscall('ENCODE_INT'), 11);
    code.emit('ADDI', 10, 20, 0).syscall('STATE_SET').emit('ADDI', 10, 21, 0);
  });
  expect([1, 2].map(() => attempt(counter, { host: { state } }).result)).toEqual([21, 42]);
  expect(state).toEqual(new Map([['hits/-5', Uint8Array.of(0x34, 0x32)]]));
});

test('a value becomes an envelope, in memory or as bytes, and comes back equal', () => {
  const after = (reopen) => {
    const program = programOf((code) => {
      reopen(code.syscall('GET_AUTHORITY').syscall('POINTER_TO_NORITO'));
      code.literal(11, { type: 'AccountId', value: ALICE }).syscall('TLV_EQ');
    });
    const { result, error } = attempt(program);
    return error?.code ?? result;
  };
  const throughHeap = (code) => {
    code
      .constant(11, 0x10_0000)
      .syscall('COPY_BYTES')
      .emit('ADDI', 10, 11, 0)
      .syscall('INPUT_PUBLISH_TLV');
    code.emit('STORE64', 11, 0, 8);
  };
  expect(after(throughHeap)).toBe(1);
  expect(after((code) => code.constant(11, 1).syscall('POINTER_FROM_NORITO'))).toBe(1);
  expect(after((code) => code.constant(11, 2).syscall('POINTER_FROM_NORITO'))).toBe('bad_pointer');
});

test('the division that names no places is for whole quantities', () => {
  const half = (mantissa, scale) =>
    attempt(
      programOf((code) => {
        code.literal(10, { type: 'Numeric', value: { mantissa, scale } });
        code.literal(11, { type: 'Numeric', value: { mantissa: 2n, scale: 0 } });
        code.syscall('NUMERIC_DIV').syscall('NUMERIC_TO_INT');
      }),
    );
  expect(half(7n, 0).result).toBe(3);
  expect(half(75n, 1).error.message).toMatch(/no decimal places/);
});

test('parsed JSON pays for its arrays and objects, however it arrives', () => {
  const nested = Array(100).fill([[[[0]]]]);
  const flat = 'x'.repeat(JSON.stringify(nested).length - 2);
  const JSON_TYPE = 5;
  const arrivals = [
    (code, value) => code.literal(10, { type: 'Json', value }).syscall('INPUT_PUBLISH_TLV'),
    (code, value) =>
      code
        .literal(10, text(JSON.stringify(value)))
        .constant(11, JSON_TYPE)
        .syscall('FROM_TEXT'),
    (code) => code.literal(10, text('k')).constant(11, JSON_TYPE).syscall('STATE_LOAD'),
  ];
  for (const arrive of arrivals) {
    const parse = (value, memory) => {
      const stored = encodeStored(new GasMeter(1e6), { type: 'Json', value });
      const program = programOf((code) => arrive(code, value));
      return attempt(program, { memory, host: { state: new Map([['k', stored]]) } });
    };
    expect(parse(nested).gas - parse(flat).gas).toBeGreaterThanOrEqual(400 * 200);
    expect(parse(flat, 50_000).error).toBeUndefined();
    expect(parse(nested, 50_000).error.code).toBe('out_of_memory');
  }
});

test('allocations are aligned and apart', () => {
  const program = programOf((code) =>
    code.constant(10, 9).syscall('ALLOC').constant(10, 1).syscall('ALLOC'),
  );
  expect(attempt(program).result).toBe(0x10_0010);
});

test('a typed getter reads a member, and the log gets text', () => {
  const lines = [];
  const program = programOf((code) => {
    code.syscall('GET_PAYLOAD').literal(11, { type: 'Name', value: 'n' }).syscall('JSON_GET_I64');
    code.syscall('DEBUG_PRINT').literal(10, text('é')).syscall('DEBUG_LOG');
    code.syscall('GET_PAYLOAD').syscall('DEBUG_LOG').syscall('EXIT').syscall('ABORT');
  });
  const { error } = attempt(program, {
    payload: { n: -3 },
    host: { log: (line) => lines.push(line) },
  });
  expect([error, lines]).toEqual([undefined, ['-3', 'é', '{"n":-3}']]);
});

test('walking a tree that shares its branches stops when the gas does', () => {
  let reads = 0;
  let payload = 0;
  for (let level = 0; level < 30; level++) {
    const branch = payload;
    const member = { enumerable: true, get: () => (reads++, branch) };
    payload = Object.defineProperties({}, { a: member, b: member });
  }
  const program = programOf((code) => code.syscall('GET_PAYLOAD').syscall('DEBUG_LOG'));
  expect(attempt(program, { payload, gas: 10_000 }).error.code).toBe('out_of_gas');
  expect(reads).toBeLessThan(500);
  expect(attempt(program, { payload, gas: 1e7 }).error.code).toBe('out_of_memory');
});
