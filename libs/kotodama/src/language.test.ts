import { formatAccountId } from '@iroha-ts/model';
import { ALICE, BOB, deploy, valueOf } from './program.fixture.js';

const [alice, bob] = [ALICE, BOB].map((id) => formatAccountId(id, 753));
const times = (count, make, joint = ' ') =>
  Array.from({ length: count }, (_, index) => make(index)).join(joint);

describe('registers', () => {
  test('170 live variables survive calls that use as many', () => {
    const crowd = (offset) => times(170, (i) => `let v${i} = n + ${i + offset};`);
    const { call } = deploy(`
      fn busy(n: int) -> int { ${crowd(1000)} return v169 - v0; }
      fn main(n: int) -> int {
        ${crowd(0)}
        let sum = busy(busy(n));
        ${times(170, (i) => `sum += v${i} * ${i};`)}
        return sum;
      }`);
    const expected = Array.from({ length: 170 }, (_, i) => (5 + i) * i).reduce(
      (a, b) => a + b,
      169,
    );
    expect(call('main', { n: 5 })).toBe(expected);
  });

  test('64 arguments, each a call, arrive in order, and 64 results come back', () => {
    const { call } = deploy(`
      struct Wide { ${times(64, (i) => `f${i}: int`, ', ')} }
      fn same(n: int) -> int { return n; }
      fn reversed(${times(64, (i) => `p${i}: int`, ', ')}) -> Wide {
        return Wide(${times(64, (i) => `p${63 - i}`, ', ')});
      }
      fn main() -> Wide { return reversed(${times(64, (i) => `same(${i})`, ', ')}); }`);
    expect(Object.values(call())).toEqual(Array.from({ length: 64 }, (_, i) => 63 - i));
  });

  test('a sum nested to the right keeps every pending operand', () => {
    const sum = `${times(60, (i) => `id(${i}) + (`, '')}0${')'.repeat(60)}`;
    expect(
      deploy(`fn id(n: int) -> int { return n; } fn main() -> int { return ${sum}; }`).call(),
    ).toBe(1770);
  });
});

test('recursion works, also mutually, until the stack is full', () => {
  const { call } = deploy(`
    kotoage fn fib(n: int) -> int { if n < 2 { return n; } return fib(n - 1) + fib(n - 2); }
    kotoage fn even(n: int) -> bool { return n == 0 || odd(n - 1); }
    fn odd(n: int) -> bool { return n != 0 && even(n - 1); }`);
  expect([call('fib', { n: 20 }), call('even', { n: 10_001 })]).toEqual([6765, false]);
  expect(() => call('even', { n: -1 })).toThrow(/the stack is full/);
});

test('loops, conditionals and calls reach across more than 32,767 words', () => {
  const { program, call } = deploy(`
    fn before(n: int) -> int { return n + 1; }
    fn main(n: int) -> int {
      let sum = 0;
      for i in range(n) {
        if i == 1 { continue; }
        if i == 4 { break; }
        if i != 2 { ${'sum += 1;'.repeat(4500)} } else { sum = after(sum); }
        sum = before(sum);
      }
      return sum;
    }
    fn after(n: int) -> int { return before(n) * 2; }`);
  expect(program.code.length).toBeGreaterThan(33_000);
  expect([0, 1, 9].map((n) => call('main', { n }))).toEqual([0, 4501, 13_506]);
});

test('a struct is copied by let, assignment, passing and returning', () => {
  const { call } = deploy(`
    struct Point { int x; int y; }
    struct Line { from: Point, to: Point, label: string }
    fn flipped(line: Line) -> Line { line = Line(line.to, line.from, line.label + "'"); return line; }
    fn main(line: Line) -> Line {
      let copy = line;
      copy.from.x = 100;
      let end = flipped(line).to;
      line.to = Point { y: line.to.x, x: line.to.y };
      return Line { label: flipped(copy).label + copy.label, from: end, to: line.to };
    }`);
  const line = { from: { x: 1, y: 2 }, to: { x: 3, y: 4 }, label: 'a' };
  expect(call('main', { line })).toEqual({
    from: { x: 1, y: 2 },
    to: { x: 4, y: 3 },
    label: "a'a",
  });
});

test('every form of loop, with scopes and constants', () => {
  const { call, logs } = deploy(`
    const LAST: int = 3;
    fn main() {
      let n = 2;
      for i in range(-1, n) { n = 9; let i = i * 2; info(i); }
      for let i = 0; i <= LAST; i++ { if i == 1 { continue; } else if i == 2 { info("two"); } else { info(i); } }
      while true { --n; for j in range(5) { break; } if n < 8 { break; } }
      call info(n);
    }`);
  call();
  expect(logs.join()).toBe('-2,0,2,0,two,3,7');
});

describe('state', () => {
  const source = `
    struct Lot { count: int, owner: AccountId }
    struct Tally { hits: int, sum: Numeric }
    state Lot lot;
    state tallies: Map<string, Tally>;
    state Map<AccountId, Lot> lots;
    kotoage fn set(count: int) { lot = Lot(count, authority()); }
    view fn get() -> Lot { return lot; }
    view fn count() -> int { return lot.count; }
    view fn cheat() { set(1); }
    kotoage fn add(key: string, n: Numeric) { tallies[key].sum += n; }
    kotoage fn add_literal() { tallies["a"].hits++; }
    kotoage fn drop(key: string) -> bool { let had = tallies.contains(key); tallies.remove(key); return had; }
    view fn tally(key: string) -> Tally { return tallies[key]; }
    kotoage fn half_a_lot() { lots[authority()].count = 1; }`;

  test('lasts between calls, and is zero until set, but for ids', () => {
    const { call } = deploy(source);
    expect(call('count')).toBe(0);
    expect(() => call('get')).toThrow('the state "lot.owner" is not set (line 8)');
    call('set', { count: '-9223372036854775808' });
    expect(call('get')).toEqual({ count: -(2n ** 63n), owner: alice });
  });

  test("a map's entries are apart, and whole or absent", () => {
    const { call, state } = deploy(source);
    for (const key of ['a', 'a', 'a.sum/']) call('add', { key, n: '1.25' });
    call('add_literal');
    expect(call('tally', { key: 'a' })).toEqual({ hits: 1, sum: '2.50' });
    expect(['a', 'a', 'a.sum/'].map((key) => call('drop', { key }))).toEqual([true, false, true]);
    expect(state.size).toBe(0);
    expect(() => call('half_a_lot')).toThrow(/"lots.owner\/\w+.*is not set/);
  });

  test('a view cannot write, a script has none, and a type is never misread', () => {
    const { call, state } = deploy(source);
    expect(() => call('cheat')).toThrow(/read-only call cannot change state/);
    expect(() => deploy(source, { state: undefined }).call('count')).toThrow(
      /state is not available/,
    );
    state.set('lot.count', Uint8Array.of(1, 1));
    expect(() => call('count')).toThrow(/does not hold a value of type int/);
  });
});

test.each([
  ['int', '0xff + 0b11 + 1_000', 1258],
  ['int', '-7 / 2 * 10 + -7 % 2', -31],
  ['Numeric', '0.1 + 0.2', '0.3'],
  ['Numeric', '2 * 1.25 * 0.10', '0.25'],
  ['Numeric', 'divide(7.50, 2, 0) + numeric(7 / 2)', '6'],
  ['Numeric', 'min(3, 2.5) + max(3, 2.5)', '5.5'],
  ['Numeric', '7.5 % 2', '1.5'],
  ['Numeric', 'divide(2, 3, 4)', '0.6666'],
  ['Numeric', '100_000_000_000_000_000_000', '100000000000000000000'],
  ['Numeric', 'min(2.5, 2) + max(0.5, 0.25)', '2.5'],
  ['bool', '1.0 == 1 && 2 > 1.5 && 1.5 <= 1.50 && 1.5 != 15 && 1.5 >= 1 && 0.5 < 1', true],
  ['int', 'int(12.00) + int("30") + len("é")', 44],
  ['string', '"a\\n\\x41\\u{1F600}\\"" + to_string(1.50) + to_string(true)', 'a\nA😀"1.50true'],
  ['bool', '"ab" == "a" + "b" && "a" != "b" && name("n") == "n" && "n m" != name("n")', true],
  ['bytes', 'b"a\\xff" + blob("é") + hex("0A")', '61ffc3a90a'],
  ['bool', `authority() == "${alice}" && authority() != account!("${bob}")`, true],
  ['bool', 'json("{\\"a\\":1,\\"b\\":2}") == json("{}").with("b", 2).with("a", 1)', true],
  ['string', 'to_string(json("{}").with("__proto__", authority()))', `{"__proto__":"${alice}"}`],
  ['bool', 'json("{}").has("constructor")', false],
  ['int', 'json("[1, {\\"k\\": [5, 6]}]").at(1).get_json("k").len()', 2],
  ['DomainId', 'domain("A" + ".b")', 'a.b'],
  ['int', 'current_time_ms() * 10 + block_height()', 73],
])('%s: %s', (type, expression, expected) => {
  expect(valueOf(type, expression)).toEqual(expected);
});

test.each([
  ['Numeric', '1.0 - 2', /1.0 - 2 is negative/],
  ['Numeric', '0 - 1', /cannot be negative/],
  ['Numeric', 'divide(1, 0, 2)', /division by zero/],
  ['Numeric', `0.${'0'.repeat(20)}1 * 0.00000001`, /more than 28 decimal places/],
  ['Numeric', `${'9'.repeat(100)}.0 * ${'9'.repeat(100)}.0`, /512 bits/],
  ['Numeric', 'divide(1, 3, -1)', /0 to 28 decimal places/],
  ['int', 'int(1.5)', /not a whole number/],
  ['int', 'json("{}").get_int("n")', /no member "n"/],
  ['Json', 'json("[1]").at(-1)', /no element -1/],
  ['Name', '"a " + "b"', /white space/],
  ['DomainId', 'domain("é" + ".b")', /in ASCII/],
])('%s: %s stops the run', (type, expression, message) => {
  expect(() => valueOf(type, expression)).toThrow(message);
});

test('a string that doubles for ever meets the size limit', () => {
  const { call } = deploy('fn main() { let s = "x"; while true { s += s; } }');
  expect(call).toThrow(/a value may have at most 1048576 bytes/);
});

test('an assertion names its contract and line, and builds its message only on failure', () => {
  const { call } = deploy(`誓約 Shop {
    言挙げ fn buy(n: int) {
      require(n > 0, "got\\u{1b} " + to_string(10 / (n - 1)));
      assert_eq(n, 1);
    }
  }`);
  expect(call('buy', { n: 1 })).toBeNull();
  expect(() => call('buy', { n: 0 })).toThrow('got\\u001b -10 (Shop, line 3)');
  expect(() => call('buy', { n: 2 })).toThrow('an assertion failed (Shop, line 4)');
});

test('arguments are bound by name and checked by type', () => {
  const { program, call } = deploy(`seiyaku S {
    meta { abi_version: 1; }
    hajimari() {}
    #[access(read="*", write="*")]
    kotoage fn pay(AccountId to, Amount sum, n: int) permission(CanPay) {}
    fn hidden() {}
  }`);
  expect(program.entryPoints).toMatchObject([
    { name: 'hajimari', kind: 'Init' },
    { name: 'pay', kind: 'Public', permission: 'CanPay' },
  ]);
  const pay = (changes) => () => call('pay', { to: bob, sum: '1.5', n: 1, ...changes });
  expect(pay({})()).toBeNull();
  expect(pay({ to: undefined })).toThrow('pay needs the argument to: AccountId');
  expect(pay({ to: bob.slice(0, -1) })).toThrow(/the argument to of pay: .*checksum/);
  expect(pay({ sum: 1.5 })).toThrow(/a quantity as a string/);
  expect(pay({ n: 2n ** 63n })).toThrow(/fits in 64 bits/);
  expect(() => call('hidden')).toThrow('no entry point "hidden": it has "hajimari, pay"');
});
