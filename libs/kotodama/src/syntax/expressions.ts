import { unsupported } from '../compile-error.js';
import type { Cursor } from './cursor.js';
import { bytesOf, numberOf, stringOf } from './literals.js';
import type { BinaryOperator, Expression } from './tree.js';

/** From the loosest to the tightest. All group from the left. */
const LEVELS: readonly (readonly BinaryOperator[])[] = [
  ['||'],
  ['&&'],
  ['==', '!=', '<', '<=', '>', '>='],
  ['+', '-'],
  ['*', '/', '%'],
];
const BITWISE = ['&', '|', '^', '~', '<<'];

export function parseExpression(cursor: Cursor): Expression {
  return cursor.nested(() => {
    cursor.deepen();
    const test = parseBinary(cursor, 0);
    const { at } = cursor;
    if (!cursor.accept('?')) return test;
    const then = parseExpression(cursor);
    cursor.expect(':');
    return { kind: 'choice', test, then, otherwise: parseExpression(cursor), at };
  });
}

function refuseBitwise(cursor: Cursor): void {
  const isShiftRight = cursor.sees('>') && cursor.sees('>', 1);
  if (isShiftRight || BITWISE.some((symbol) => cursor.sees(symbol))) {
    throw unsupported(cursor.at, 'bitwise operators are');
  }
}

function parseBinary(cursor: Cursor, level: number): Expression {
  const operators = LEVELS[level];
  if (operators === undefined) return cursor.nested(() => parseUnary(cursor));
  return cursor.nested(() => {
    let left = parseBinary(cursor, level + 1);
    for (;;) {
      refuseBitwise(cursor);
      const operator = operators.find((symbol) => cursor.sees(symbol));
      if (operator === undefined) return left;
      const { at } = cursor.next();
      cursor.deepen();
      left = { kind: 'binary', operator, left, right: parseBinary(cursor, level + 1), at };
    }
  });
}

function parseUnary(cursor: Cursor): Expression {
  const { at } = cursor;
  const operator = (['-', '!'] as const).find((symbol) => cursor.accept(symbol));
  if (operator === undefined) return parsePostfix(cursor);
  cursor.deepen();
  const isNumber = cursor.peek().kind === 'number';
  const operand = parseUnary(cursor);
  // The least integer has no positive counterpart, so the sign is part of the literal.
  if (operator === '-' && isNumber && operand.kind === 'integer') {
    return { kind: 'integer', value: -operand.value, at };
  }
  return { kind: 'unary', operator, operand, at };
}

function parseArguments(cursor: Cursor): Expression[] {
  return cursor.list(')', () => parseExpression(cursor));
}

function parsePostfix(cursor: Cursor): Expression {
  let target = parsePrimary(cursor);
  for (;;) {
    if (cursor.accept('[')) {
      target = { kind: 'index', target, key: parseExpression(cursor), at: target.at };
      cursor.expect(']');
    } else if (cursor.accept('.')) {
      if (cursor.peek().kind === 'number')
        throw unsupported(cursor.at, 'tuples are', 'use a struct');
      const member = cursor.name("a field's name");
      target = cursor.accept('(')
        ? { kind: 'method', target, ...member, args: parseArguments(cursor) }
        : { kind: 'field', target, ...member };
    } else return target;
    cursor.deepen();
  }
}

function parsePrimary(cursor: Cursor): Expression {
  const { kind, at } = cursor.peek();
  if (kind === 'number') return numberOf(cursor.next());
  if (kind === 'string') return { kind, value: stringOf(cursor.next()), at };
  if (kind === 'bytes') return { kind, value: bytesOf(cursor.next()), at };
  if (cursor.accept('true')) return { kind: 'boolean', value: true, at };
  if (cursor.accept('false')) return { kind: 'boolean', value: false, at };
  if (cursor.sees('[')) throw unsupported(at, 'arrays are', 'use a state map or a Json array');
  refuseBitwise(cursor);
  if (!cursor.accept('(')) return parseNamed(cursor);
  const inner = parseExpression(cursor);
  if (cursor.sees(',')) throw unsupported(at, 'tuples are', 'use a struct');
  cursor.expect(')');
  return inner;
}

function parseNamed(cursor: Cursor): Expression {
  const { name, at } = cursor.name('an expression');
  if (cursor.sees('::')) {
    if (name === 'Map') throw unsupported(at, 'maps in memory are', 'declare a state map');
    throw unsupported(at, `paths such as ${name}:: are`);
  }
  if (cursor.sees('!') && (cursor.sees('{', 1) || cursor.sees('[', 1))) {
    throw unsupported(at, `${name}! with braces is`, 'give it a string in parentheses');
  }
  if (cursor.sees('(', 1)) cursor.accept('!');
  if (cursor.accept('(')) return { kind: 'call', name, args: parseArguments(cursor), at };
  // No statement starts with a name and a colon, so this is not the block of an `if`.
  if (!cursor.sees('{') || !cursor.sees(':', 2)) return { kind: 'name', name, at };
  cursor.next();
  const fields = cursor.list('}', () => {
    const field = cursor.name("a field's name");
    cursor.expect(':');
    return { ...field, value: parseExpression(cursor) };
  });
  return { kind: 'construction', name, fields, at };
}
