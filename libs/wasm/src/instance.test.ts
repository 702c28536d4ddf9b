import fc from 'fast-check';
import { instantiate } from './index.js';

function compile(body, extra = {}) {
  const run = { params: { a: 'i32', b: 'i32' }, result: 'i32', body, ...extra };
  const { memory, functions } = instantiate({ pages: 1, functions: { run } });
  return { bytes: new Uint8Array(memory.buffer), run: functions.run };
}

it('loops over memory, with named locals and labels', () => {
  const { bytes, run } = compile(
    `block $done  loop $next
       local.get $a  local.get $b  i32.ge_u  br_if $done   ;; the end
       local.get $a  i32.load8_u offset=200  local.get $sum  i32.add  local.set $sum
       local.get $a  i32.const 1  i32.add  local.set $a
       br $next
     end  end
     local.get $sum`,
    { locals: { sum: 'i32' } },
  );
  bytes.set([1, 20, 30, 4], 200);
  expect(run(1, 3)).toBe(50);
});

it('keeps every constant', () => {
  fc.assert(
    fc.property(fc.integer(), (value) => {
      expect(compile(`i32.const ${value}`).run()).toBe(value);
      const high = `i64.const ${BigInt(value) << 32n}  i64.const 32  i64.shr_u  i32.wrap_i64`;
      expect(compile(high).run()).toBe(value);
    }),
    { seed: 1, numRuns: 30 },
  );
});

it('looks up sixteen bytes at once', () => {
  const lanes = Array.from({ length: 16 }, (_, lane) => 15 - lane);
  const { bytes, run } = compile(`
    i32.const 32
    local.get $a  v128.load  local.get $b  v128.load  i32.const 4  i8x16.shr_u  i8x16.swizzle
    i32.const 0  i8x16.splat  i8x16.shuffle ${lanes.join(' ')}
    v128.store  i32.const 0`);
  bytes.set([7, 8, 9]);
  bytes.set([0x2f, 0x10], 16);
  run(0, 16);
  expect([...bytes.subarray(45, 48)]).toEqual([7, 8, 9]);
});

it.each([
  ['i32.fly', 'i32.fly is not a known instruction'],
  ['local.get $c', '$c is not declared'],
  ['block $x end br $x', '$x is not declared'],
  ['i32.const', 'the text ends inside an instruction'],
])('refuses %j', (body, reason) => {
  expect(() => compile(body)).toThrow(reason);
});
