// Random programs, compiled and run, against a direct evaluator of the same tree.
import fc from 'fast-check';
import { deploy } from './program.fixture.js';

const [MIN, MAX] = [-(2n ** 63n), 2n ** 63n - 1n];
class Trap extends Error {}

function fit(value) {
  if (value < MIN || value > MAX) throw new Trap();
  return value;
}

const divisor = (value) => (value === 0n ? fit(MAX + 1n) : value);
const OPERATORS = {
  '+': [4, (a, b) => fit(a() + b())],
  '-': [4, (a, b) => fit(a() - b())],
  '*': [5, (a, b) => fit(a() * b())],
  '/': [5, (a, b) => fit(a() / divisor(b()))],
  '%': [5, (a, b) => a() % divisor(b())],
  '<': [3, (a, b) => a() < b()],
  '<=': [3, (a, b) => a() <= b()],
  '>': [3, (a, b) => a() > b()],
  '>=': [3, (a, b) => a() >= b()],
  '==': [3, (a, b) => a() === b()],
  '!=': [3, (a, b) => a() !== b()],
  '&&': [2, (a, b) => a() && b()],
  '||': [1, (a, b) => a() || b()],
};

const LIBRARY = `
  struct Pair { x: int, y: int }
  state int total;
  state Map<int, Pair> pairs;
  fn note(n: int) -> int { info(n); total = n % 1000; return n; }
  fn pick(p: Pair, first: bool, q: Pair) -> Pair { p.y = q.x; return first ? p : q; }
  fn down(n: int, v: int) -> int { return n == 0 ? v : 1 + down(n - 1, v) - n % 2; }`;

/** A node is its source, how tightly that binds, and its meaning. */
const node = (text, run, level = 7) => ({ text, run, level });
const within = (part, level) => (part.level < level ? `(${part.text})` : part.text);

function binary([symbol, left, right]) {
  const [level, apply] = OPERATORS[symbol];
  const text = `${within(left, level)} ${symbol} ${within(right, level + 1)}`;
  return node(
    text,
    (env) =>
      apply(
        () => left.run(env),
        () => right.run(env),
      ),
    level,
  );
}

function call(name, meaning, ...parts) {
  return fc.tuple(...parts).map((args) => {
    const text = `${name}(${args.map((arg) => arg.text).join(', ')})`;
    return node(text, (env) => meaning(env, ...args.map((arg) => arg.run(env))));
  });
}

function choice(bool, arm) {
  return fc.tuple(bool, arm, arm).map(([test, a, b]) => {
    return node(
      `${within(test, 1)} ? ${a.text} : ${b.text}`,
      (env) => (test.run(env) ? a : b).run(env),
      0,
    );
  });
}

function note(env, value) {
  env.logs.push(String(value));
  env.total = value % 1000n;
  return value;
}

const down = (n, v) => (n === 0n ? v : fit(fit(1n + down(n - 1n, v)) - (n % 2n)));
const entry = (env, key) => env.pairs.get(key) ?? { x: 0n, y: 0n };
const literal = (value) => node(String(value), () => value, 6);
const variable = (...names) =>
  fc.constantFrom(...names).map((name) => node(name, (env) => env[name]));
const field = fc.constantFrom('x', 'y');
const key = fc.bigInt(-1n, 1n).map(literal);
const edge = fc.constantFrom(
  MIN,
  MAX,
  MIN + 1n,
  -1n,
  2n ** 31n,
  2n ** 32n,
  3037000500n,
  -(2n ** 62n),
);
const integer = fc.oneof({ weight: 9, arbitrary: fc.bigInt(-200n, 200n) }, edge);

/** Generators for trees of at most so many levels. */
function grammar(depth) {
  const leaves = {
    int: fc.oneof(integer.map(literal), variable('a', 'b', 'c', 'total')),
    bool: fc.boolean().map(literal),
    pair: variable('p', 'q'),
  };
  if (depth === 0) return leaves;
  const { int, bool, pair } = grammar(depth - 1);
  const operation = (symbols, part) =>
    fc.tuple(fc.constantFrom(...symbols), part, part).map(binary);
  return {
    int: fc.oneof(
      leaves.int,
      { weight: 4, arbitrary: operation(['+', '-', '*', '+', '-', '/', '%'], int) },
      int.map((a) => node(`- ${within(a, 6)}`, (env) => fit(-a.run(env)), 6)),
      fc
        .tuple(pair, field)
        .map(([p, name]) => node(`${within(p, 7)}.${name}`, (env) => p.run(env)[name])),
      choice(bool, int),
      call('note', note, int),
      call('down', (_, n, v) => down(n, v), fc.bigInt(0n, 4n).map(literal), int),
      call('min', (_, a, b) => (a < b ? a : b), int, int),
      call('max', (_, a, b) => (a < b ? b : a), int, int),
      call('abs', (_, a) => fit(a < 0n ? -a : a), int),
    ),
    bool: fc.oneof(
      operation(['<', '<=', '>', '>=', '==', '!='], int),
      operation(['&&', '||', '&&', '||', '==', '!='], bool),
      bool.map((a) => node(`!${within(a, 6)}`, (env) => !a.run(env), 6)),
      call('pairs.contains', (env, at) => env.pairs.has(at), key),
    ),
    pair: fc.oneof(
      leaves.pair,
      choice(bool, pair),
      key.map((at) => node(`pairs[${at.text}]`, (env) => entry(env, at.run(env)))),
      call('Pair', (_, x, y) => ({ x, y }), int, int),
      call('pick', (_, p, first, q) => (first ? { x: p.x, y: q.x } : q), pair, bool, pair),
    ),
  };
}

const { int, bool, pair } = grammar(3);
const sequence = (parts) =>
  node(`{ ${parts.map((part) => part.text).join(' ')} }`, (env) => {
    for (const part of parts) {
      const jump = part.run(env);
      if (jump) return jump;
    }
    return undefined;
  });

function statements(depth, inLoop) {
  const step = (text, act) => node(text, (env) => void act(env));
  const kinds = [
    fc
      .tuple(fc.constantFrom('a', 'b', 'c', 'total'), fc.constantFrom('', '+', '-'), int)
      .map(([name, sign, value]) =>
        step(`${name} ${sign}= ${value.text};`, (env) => {
          const right = value.run(env);
          env[name] = sign
            ? OPERATORS[sign][1](
                () => env[name],
                () => right,
              )
            : right;
        }),
      ),
    fc
      .tuple(fc.constantFrom('p', 'q'), pair)
      .map(([name, value]) =>
        step(`${name} = ${value.text};`, (env) => (env[name] = value.run(env))),
      ),
    fc
      .tuple(field, int)
      .map(([name, value]) =>
        step(`p.${name} = ${value.text};`, (env) => (env.p = { ...env.p, [name]: value.run(env) })),
      ),
    fc.tuple(key, field, int).map(([at, name, value]) =>
      step(`pairs[${at.text}].${name} = ${value.text};`, (env) => {
        env.pairs.set(at.run(), { ...entry(env, at.run()), [name]: value.run(env) });
      }),
    ),
    key.map((at) => step(`pairs.remove(${at.text});`, (env) => env.pairs.delete(at.run()))),
  ];
  if (inLoop)
    kinds.push(fc.constantFrom('break', 'continue').map((word) => node(`${word};`, () => word)));
  if (depth > 0) {
    const [arm, body] = [statements(depth - 1, inLoop), statements(depth - 1, true)];
    const conditional = ([test, a, b]) =>
      node(`if ${test.text} ${a.text} else ${b.text}`, (env) => (test.run(env) ? a : b).run(env));
    const loop = ([count, block]) =>
      step(`for i in range(${count}) { note(i); if true ${block.text} }`, (env) => {
        for (let i = 0n; i < count; i++) {
          note(env, i);
          if (block.run(env) === 'break') break;
        }
      });
    kinds.push(fc.tuple(bool, arm, arm).map(conditional), fc.tuple(fc.nat(3), body).map(loop));
  }
  return fc.array(fc.oneof(...kinds), { minLength: 1, maxLength: 4 }).map(sequence);
}

/** Returns whether the program ran to its end. */
function compare(body, result, [a, b, c]) {
  const source = `${LIBRARY}
    struct All { result: int, a: int, b: int, c: int, total: int, p: Pair, q: Pair }
    fn main(a: int, b: int, c: int) -> All {
      let p = Pair(a, b);
      let q = p;
      if true ${body.text}
      return All(${result.text}, a, b, c, total, p, q);
    }`;
  const env = {
    a,
    b,
    c,
    total: 0n,
    p: { x: a, y: b },
    q: { x: a, y: b },
    pairs: new Map(),
    logs: [],
  };
  const contract = deploy(source);
  const observe = (run, isTrap) => {
    try {
      return JSON.stringify(run(), (_, value) =>
        typeof value === 'object' ? value : String(value),
      );
    } catch (error) {
      if (isTrap(error)) return 'trap';
      throw error;
    }
  };
  const evaluate = () => {
    body.run(env);
    const value = result.run(env);
    return { result: value, a: env.a, b: env.b, c: env.c, total: env.total, p: env.p, q: env.q };
  };
  const expected = observe(evaluate, (error) => error instanceof Trap);
  const actual = observe(
    () => contract.call('main', { a, b, c }),
    (error) => error.code === 'arithmetic',
  );
  expect([source, actual, contract.logs]).toEqual([source, expected, env.logs]);
  return expected !== 'trap';
}

test.each([
  ['expressions', fc.constant(sequence([])), grammar(5).int, 400],
  ['statements', statements(2, false), int, 250],
])(
  'random %s agree with a direct evaluator, in result, effects and traps',
  (_, body, result, numRuns) => {
    let finished = 0;
    const property = fc.property(body, result, fc.tuple(integer, integer, integer), (...parts) => {
      finished += Number(compare(...parts));
    });
    fc.assert(property, { seed: 9, numRuns });
    expect(finished).toBeGreaterThan(numRuns / 4);
    expect(finished).toBeLessThan(numRuns);
  },
);

test.each(['+', '-', '*', '/', '%'])('%s traps exactly when its result does not fit', (symbol) => {
  const { call: run } = deploy(`fn main(a: int, b: int) -> int { return a ${symbol} b; }`);
  const magnitudes = [0n, 1n, 2n, 2n ** 31n, 2n ** 32n, 3037000499n, 3037000500n, 2n ** 62n, MAX];
  const edges = [MIN, ...magnitudes.flatMap((value) => [value, -value])];
  const orTrap = (compute) => {
    try {
      return String(compute());
    } catch (error) {
      return error instanceof Trap ? 'arithmetic' : error.code;
    }
  };
  const table = (compute) => edges.map((a) => edges.map((b) => orTrap(() => compute(a, b))));
  expect(table((a, b) => run('main', { a, b }))).toEqual(
    table((a, b) =>
      OPERATORS[symbol][1](
        () => a,
        () => b,
      ),
    ),
  );
});
