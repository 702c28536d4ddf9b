import { fromHex } from '@iroha-ts/codec';
import { Assembler, disassemble, loadProgram, MAX_PROGRAM_BYTES } from '../index.js';
import { attempt, context } from '../machine.fixture.js';

const HEADER = '49564d00 01 00 00 00 0000000000000000 01';
const HALT = '00000049';
const bytesOf = (text) => fromHex(text.replaceAll(' ', ''));
const withMode = (mode) => bytesOf(HEADER + HALT).with(6, mode);

test('words are little-endian, with the opcode on top', () => {
  // ADDI r10, r10, -2, and then HALT.
  const program = loadProgram(bytesOf(`${HEADER} fe0a0a20 ${HALT}`));
  expect(attempt(program, { registers: [44n] }).result).toBe(42);
});

test("another compiler's sections are skipped", () => {
  const sections = '434e5452 03000000 010203 44424731 02000000 0405';
  const program = loadProgram(bytesOf(`${HEADER} ${sections} 07000a20 ${HALT}`));
  expect([program.entryPoints, attempt(program).result]).toEqual([[], 7]);
});

test.each(
  [
    [withMode(1), 'unsupported', /^zero-knowledge \(ZK\) programs/],
    [withMode(2), 'unsupported', /^vector programs/],
    [withMode(8), 'invalid_program', /unknown mode 8/],
    [bytesOf(`${HEADER} ${HALT} 00000071`), 'unsupported', /word 1 is VADD64: vector/],
    [bytesOf(`${HEADER} 00000082`), 'unsupported', /POSEIDON2: zero-knowledge/],
    [bytesOf(`${HEADER} 000000a6`), 'unsupported', /ASSERT_RANGE: zero-knowledge/],
    [bytesOf(`${HEADER} 0000009f`), 'unsupported', /VALIDATE_FORMAT: ISO 20022/],
    [bytesOf(`${HEADER} 60000060`), 'unsupported', /syscall 0x60/],
    [bytesOf('0061736d 01000000'), 'unsupported', /WASM/],
    [bytesOf(HEADER + HALT).with(4, 2), 'unsupported', /IVM 2.0 with ABI 1/],
    [bytesOf(`${HEADER} 000000ff`), 'invalid_program', /unknown opcode 0xff/],
    [bytesOf(`${HEADER} ff000040`), 'invalid_program', /jumps to word -1/],
    [bytesOf(`${HEADER} 0100004a`), 'invalid_program', /jumps to word 1,/],
    [bytesOf(`${HEADER} ${HALT} 00`), 'invalid_program', /whole number/],
    [bytesOf(HEADER), 'invalid_program', /no code/],
    [bytesOf(`${HEADER} 4c544c42 ffffffff 00000000 00000000`), 'invalid_program', /cut short/],
    [
      bytesOf(HEADER + HALT.repeat(MAX_PROGRAM_BYTES / 4)),
      'invalid_program',
      /the limit is 1048576/,
    ],
  ].map(([bytes, code, message]) => [message, code, bytes]),
)('it refuses: %s', (message, code, bytes) => {
  expect(() => loadProgram(bytes)).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});

const ENTRY = {
  name: 'f',
  kind: 'Public',
  params: [],
  returns: null,
  results: [],
  permission: null,
};

test('it refuses a damaged literal, and entry points that are unsound', () => {
  const sound = new Assembler().literal(10, { type: 'string', value: 'abc' }).emit('HALT').finish();
  expect(() => loadProgram(sound.with(sound.indexOf(0x61), 0x62))).toThrow(
    /literal 0 does not match/,
  );
  const load = (code) => () => loadProgram(code.finish());
  expect(load(new Assembler().entryPoint(ENTRY).entryPoint(ENTRY).emit('HALT'))).toThrow(
    /two entry/,
  );
  expect(load(new Assembler().emit('HALT').entryPoint(ENTRY))).toThrow(/outside the code/);
  expect(load(new Assembler().entryPoint({ ...ENTRY, name: 'hajimari' }).emit('HALT'))).toThrow(
    /initialiser/,
  );
});

test('a listing shows literals, entry points, targets and lines', () => {
  const code = new Assembler();
  const start = code.label();
  code.entryPoint({ ...ENTRY, params: [{ name: 'n', type: 'int' }], permission: 'CanGo' });
  code
    .place(start)
    .line(4)
    .literal(10, { type: 'Numeric', value: { mantissa: 25n, scale: 1 } });
  code.syscall('NUMERIC_TO_INT').emit('LOAD64', 3, 31, -8).branch('BLT', 3, 0, start);
  const listing = disassemble(loadProgram(code.finish('Demo')), context);
  expect(listing).toMatch(/^; Demo: \d+ bytes, 6 instructions\n; literal at \d+: Numeric "2.5"\n/);
  expect(listing).toMatch(/\nkotoage fn f\(n: int\) permission\(CanGo\):\n +0 .* ; line 4\n/);
  expect(listing).toMatch(
    /SCALL NUMERIC_TO_INT\n.*LOAD64 r3, r31, -8\n +5 {2}420300fb {2}BLT r3, r0, @0\n$/,
  );
});
