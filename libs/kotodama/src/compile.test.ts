import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadProgram } from '@iroha-ts/ivm';
import fc from 'fast-check';
import { compile, CompileError, MAX_SOURCE_BYTES } from './index.js';

const SALE = readFileSync(join(__dirname, '../../../examples/token_sale.ko'), 'utf8');
const inMain = (body) => `fn main() { ${body} }`;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(' ');

function errorOf(source) {
  try {
    compile(source, { file: 'a.ko' });
  } catch (error) {
    if (error instanceof CompileError) return error;
    throw error;
  }
  return undefined;
}

test('an error shows its file, line, column and source', () => {
  const error = errorOf('// 😀\r\nfn main() {\r\n\tlet s = "😀" + count;\r\n}');
  expect([error.line, error.column]).toEqual([3, 16]);
  expect(error.message.split('\n')).toEqual([
    'a.ko:3:16: there is no variable count',
    '3 |  let s = "😀" + count;',
    '  |                ^',
  ]);
});

test('a file compiles to the same bytes however it was saved', () => {
  const text = SALE.replace('is closed', 'は終了');
  const crlf = text.replaceAll('\n', '\r\n');
  const utf16 = Buffer.from(`\ufeff${crlf}`, 'utf16le');
  const padded = text.replaceAll('\n', ' \t\n').replaceAll('  ', '\u00a0\u3000');
  const saved = [crlf, `\ufeff${text}`, text.replaceAll('\n', '\r'), padded].map((each) =>
    Buffer.from(each),
  );
  for (const file of [...saved, utf16, Buffer.from(utf16).swap16(), utf16.subarray(2), crlf]) {
    expect(compile(file)).toEqual(compile(text));
  }
  expect(errorOf(Uint8Array.of(0x2f, 0x2f, 0xe9)).summary).toMatch(/not valid UTF-8/);
});

test.each([
  ['kaizen() {}', /kaizen is not supported/],
  ['kotoba { }', /kotoba translations/],
  ['register_trigger t { call main; }', /trigger declarations/],
  ['meta { zk: true; }', /the setting zk/],
  ['#[test] fn main() {}', /the attribute test/],
  ['seiyaku A {} seiyaku B {}', /a second contract/],
  ['fn main() -> (int, int) {}', /tuples/],
  ['fn main(m: Map<int, int>) {}', /only a state variable can be a map/],
  ['state Map<Numeric, int> m;', /Numeric as a map's key/],
  ['state Map<int, Map<int, int>> m;', /a map of maps/],
  [inMain('let (a, b) = f();'), /tuples/],
  [inMain('let m = Map::new();'), /maps in memory/],
  [inMain('for (k, v) in m {}'), /looping over a map/],
  [inMain('let a = 1 << 2;'), /bitwise/],
  [inMain('let a = 1 >> 2;'), /bitwise/],
  [inMain('let a = [1];'), /arrays/],
  [inMain('let a = 7.50 / 2;'), /on quantities.*divide\(a, b, places\)/],
  [inMain('let a = 7.50; a /= 2;'), /on quantities/],
  [inMain('let a = r"x";'), /raw strings/],
  [inMain('let a = json!{ a: 1 };'), /json! with braces/],
  [inMain('poseidon2(1, 2);'), /the built-in poseidon2/],
  [`struct P { x: int } ${inMain('assert(P(1) == P(1));')}`, /== on structs/],
])('%s is refused by name', (source, message) => {
  expect(errorOf(source)).toMatchObject({
    code: 'unsupported',
    summary: expect.stringMatching(message),
  });
});

test.each([
  ['', /no entry point/],
  [inMain('let fee = 250.0 * (3 / 100);'), /drops the fraction/],
  [inMain('let fee = 3 / 100 * 250.0;'), /drops the fraction/],
  [inMain('let half: Numeric = 1 / 2;'), /drops the fraction/],
  [inMain('let total = 0; total += 0.5;'), /found Numeric; .* such as 0.0/],
  ['fn main() { let a = 1 }', /1:23: expected ";", found "}"/],
  ['fn main() {', /found the end of the file/],
  ['fn main(a) {}', /expected name: Type/],
  ['fn main() {} fn main() {}', /main appears twice/],
  ['fn main(a: Foo) {}', /no type Foo/],
  ['fn main(a: bool) -> int { if a { return 1; } }', /on every path/],
  ['fn main() -> int { for i in range(1) { return 1; } }', /on every path/],
  ['fn fail() {} fn main() -> int { fail(); }', /on every path/],
  ['struct A { b: B } struct B { a: A }', /contains itself/],
  ['fn f() permission(P) {}', /only a kotoage fn/],
  ['kotoage fn f() permission(P) {} fn main() { f(); }', /skip its permission/],
  ['const A = authority();', /must be a literal/],
  ['const A = 1; fn main() { A = 2; }', /can be assigned/],
  ['state int a; fn main(a: int) {}', /would hide the state/],
  ['state Map<int, int> m; fn main() { m = 1; }', /is a map/],
  ['struct P { x: int, y: int } fn main() { let p = P { x: 1 }; }', /needs the field y/],
  [inMain('if 1 {}'), /expected bool, found int/],
  [inMain('let a = 1; a += 0.5;'), /expected int, found Numeric/],
  [inMain('let a = "a" < "b";'), /< does not apply to string/],
  [inMain('let a = 9223372036854775808;'), /does not fit in an int/],
  [inMain('let a = info(1);'), /returns no value/],
  [inMain('let a = 1; a == 2;'), /does nothing/],
  [inMain('if true { let a = 1; } info(a);'), /no variable a/],
  [inMain('for i in range(2) { i = 0; }'), /counter cannot be assigned/],
  [inMain('break;'), /outside a loop/],
  [inMain('return 1;'), /give the function a type/],
  [inMain('mint_asset(1);'), /takes 3 arguments, not 1/],
  [inMain('register_account("alice@wonderland");'), /1:30: not a valid AccountId/],
  [inMain('info("\\q");'), /not an escape/],
  [inMain('info("\\u{d800}");'), /not an escape/],
  [inMain('info("a);'), /not closed/],
  [inMain('/* a'), /not closed/],
  [inMain('// \u202e\n'), /U\+202E changes how text is shown/],
])('%s is an error', (source, message) => {
  expect(errorOf(source).summary).toMatch(message);
});

test.each([
  ['brackets', inMain(`info(${'('.repeat(5000)}`), /nested more than 128/],
  ['blocks', inMain('if true { '.repeat(5000)), /nested more than 128/],
  ['a sum', inMain(`info(${'1 + '.repeat(5000)}1);`), /nested more than 128/],
  ['signs', inMain(`info(${'!'.repeat(5000)}true);`), /nested more than 128/],
  ['fields', inMain(`info(a${'.b'.repeat(5000)});`), /nested more than 128/],
  ['structs', times(2000, (i) => `struct S${i} { s: S${i + 1} }`), /nest at most 8/],
  ['a wide struct', `struct S { ${times(65, (i) => `f${i}: int,`)} }`, /the limit is 64/],
  ['variables', inMain(times(181, (i) => `let v${i} = 1;`)), /can hold 180 values/],
  ['entry points', times(257, (i) => `kotoage fn f${i}() {}`), /at most 256 entry points/],
  ['source', ' '.repeat(MAX_SOURCE_BYTES + 1), /over 262144 bytes/],
  [
    'code',
    `struct S { ${times(64, (i) => `f${i}: int,`)} } fn main(a: S) { let b = a; ${'a = b;'.repeat(5000)} }`,
    /compiles to more than 1048576 bytes/,
  ],
])('too much is refused: %s', (_, source, message) => {
  expect(errorOf(source)).toMatchObject({
    code: 'limit_exceeded',
    summary: expect.stringMatching(message),
  });
});

test('a damaged source gives a compile error or a program that loads', () => {
  const tokens = SALE.replace(/\/\/.*/g, '').match(/"[^"]*"|\w+|\S/g);
  const edit = fc.tuple(
    fc.nat(tokens.length - 1),
    fc.oneof(fc.constantFrom('', ...tokens), fc.string({ maxLength: 2 })),
  );
  const joined = (parts) => parts.join(' ').replace(/([-+=!<>&]) (?=[=>&])/g, '$1');
  expect(errorOf(joined(tokens))).toBeUndefined();
  const property = fc.property(edit, ([at, text]) => {
    const source = joined(tokens.with(at, text));
    if (errorOf(source) === undefined) loadProgram(compile(source));
  });
  fc.assert(property, { seed: 9, numRuns: 300 });
});
