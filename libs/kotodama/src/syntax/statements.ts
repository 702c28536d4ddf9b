import { Problem, unsupported } from '../compile-error.js';
import type { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import type { Block, Expression, Named, Statement } from './tree.js';

const ARITHMETIC = ['+', '-', '*', '/', '%'] as const;

export function parseType(cursor: Cursor): Named {
  if (cursor.sees('(')) throw unsupported(cursor.at, 'tuples are', 'use a struct');
  const type = cursor.name('a type');
  if (!cursor.sees('<')) return type;
  if (type.name !== 'Map') throw unsupported(type.at, `the generic type ${type.name} is`);
  throw unsupported(type.at, 'a map here is', 'only a state variable can be a map');
}

export function parseBlock(cursor: Cursor): Block {
  return cursor.nested(() => {
    cursor.deepen();
    cursor.expect('{');
    const statements: Statement[] = [];
    while (!cursor.accept('}')) {
      if (cursor.peek().kind === 'end') throw cursor.unexpected('"}"');
      statements.push(parseStatement(cursor));
    }
    return statements;
  });
}

function parseStatement(cursor: Cursor): Statement {
  const { at } = cursor;
  if (cursor.sees('if')) return parseIf(cursor);
  if (cursor.sees('for')) return parseFor(cursor);
  if (cursor.accept('while')) {
    const test = parseExpression(cursor);
    return { kind: 'loop', start: undefined, test, step: undefined, body: parseBlock(cursor), at };
  }
  const statement = parseJump(cursor) ?? parseSimple(cursor);
  cursor.expect(';');
  return statement;
}

function parseJump(cursor: Cursor): Statement | undefined {
  const { at } = cursor;
  if (cursor.accept('break')) return { kind: 'break', at };
  if (cursor.accept('continue')) return { kind: 'continue', at };
  if (!cursor.accept('return')) return undefined;
  return { kind: 'return', value: cursor.sees(';') ? undefined : parseExpression(cursor), at };
}

/** Skips a word that says nothing here, unless it is being used as a name. */
function skipFiller(cursor: Cursor, word: string): void {
  if (cursor.peek(1).kind === 'word') cursor.accept(word);
}

function parseLet(cursor: Cursor): Statement {
  if (cursor.sees('(')) throw unsupported(cursor.at, 'tuples are', 'use a struct');
  skipFiller(cursor, 'mut');
  const variable = cursor.name("a variable's name");
  const type = cursor.accept(':') ? parseType(cursor) : undefined;
  cursor.expect('=');
  return { kind: 'let', ...variable, type, value: parseExpression(cursor) };
}

function parseStep(cursor: Cursor): '+' | '-' | undefined {
  return (['+', '-'] as const).find((sign) => cursor.accept(sign + sign));
}

/** What may also stand in the head of a `for`. */
function parseSimple(cursor: Cursor): Statement {
  const { at } = cursor;
  if (cursor.accept('let')) return parseLet(cursor);
  skipFiller(cursor, 'call');
  const prefix = parseStep(cursor);
  const target = parseExpression(cursor);
  const step = prefix ?? parseStep(cursor);
  if (step !== undefined) {
    const value: Expression = { kind: 'integer', value: 1n, at };
    return { kind: 'assign', target, operator: step, value, at };
  }
  const operator = ARITHMETIC.find((symbol) => cursor.accept(`${symbol}=`));
  if (operator !== undefined || cursor.accept('=')) {
    return { kind: 'assign', target, operator, value: parseExpression(cursor), at };
  }
  if (target.kind === 'call' || target.kind === 'method') {
    return { kind: 'evaluate', value: target, at };
  }
  throw new Problem('syntax', at, 'this does nothing: expected a call or an assignment');
}

function parseIf(cursor: Cursor): Statement {
  const { at } = cursor;
  const arms = [];
  while (cursor.accept('if')) {
    arms.push({ test: parseExpression(cursor), body: parseBlock(cursor) });
    if (!cursor.accept('else')) return { kind: 'if', arms, otherwise: [], at };
  }
  return { kind: 'if', arms, otherwise: parseBlock(cursor), at };
}

function parseFor(cursor: Cursor): Statement {
  const { at } = cursor.next();
  if (cursor.sees('(') && cursor.sees(',', 2)) {
    throw unsupported(cursor.at, 'looping over a map is', 'keep a count, and loop over a range');
  }
  if (cursor.sees('in', 1)) return parseRange(cursor);
  if (cursor.sees('(')) throw cursor.unexpected("the loop's head, with no parentheses around it");
  const start = cursor.sees(';') ? undefined : parseSimple(cursor);
  cursor.expect(';');
  const test = parseExpression(cursor);
  cursor.expect(';');
  const step = cursor.sees('{') ? undefined : parseSimple(cursor);
  return { kind: 'loop', start, test, step, body: parseBlock(cursor), at };
}

function parseRange(cursor: Cursor): Statement {
  const { name, at } = cursor.name("a variable's name");
  cursor.expect('in');
  const range = parseExpression(cursor);
  const [first, second, extra] = range.kind === 'call' && range.name === 'range' ? range.args : [];
  if (first === undefined || extra !== undefined) {
    throw unsupported(range.at, 'this loop is', 'write range(end) or range(start, end)');
  }
  const from: Expression = second ? first : { kind: 'integer', value: 0n, at };
  return { kind: 'range', name, from, to: second ?? first, body: parseBlock(cursor), at };
}
