// A file's declarations.
import { Problem, unsupported } from '../compile-error.js';
import { Cursor } from './cursor.js';
import { parseExpression } from './expressions.js';
import { tokenize } from './lexer.js';
import { parseBlock, parseType } from './statements.js';
import type {
  ConstantDeclaration,
  FunctionDeclaration,
  Named,
  StateDeclaration,
  StructDeclaration,
  Typed,
  Unit,
} from './tree.js';

const REFUSED = new Map<string, readonly [feature: string, advice?: string]>([
  ['kaizen', ['kaizen is', 'a deployed contract never changes']],
  ['kotoba', ['kotoba translations are']],
  ['trigger', ['trigger declarations are', 'register a trigger that calls the contract']],
  ['register_trigger', ['trigger declarations are', 'register a trigger that calls the contract']],
]);

export function parse(source: string): Unit {
  const cursor = new Cursor(tokenize(source));
  const unit: Unit = { name: '', structs: [], states: [], constants: [], functions: [] };
  while (cursor.peek().kind !== 'end') {
    if (!cursor.accept('seiyaku')) {
      parseDeclaration(cursor, unit);
      continue;
    }
    if (unit.name !== '') throw unsupported(cursor.at, 'a second contract in one file is');
    unit.name = cursor.name("the contract's name").name;
    cursor.expect('{');
    while (!cursor.accept('}')) parseDeclaration(cursor, unit);
  }
  return unit;
}

function parseDeclaration(cursor: Cursor, unit: Unit): void {
  const refused = REFUSED.get(cursor.peek().text);
  if (refused) throw unsupported(cursor.at, ...refused);
  if (cursor.accept('#')) skipAccessHint(cursor);
  else if (cursor.accept('meta')) checkMeta(cursor);
  else if (cursor.accept('struct')) unit.structs.push(parseStruct(cursor));
  else if (cursor.accept('state')) unit.states.push(parseState(cursor));
  else if (cursor.accept('const')) unit.constants.push(parseConstant(cursor));
  else unit.functions.push(parseFunction(cursor));
}

/** Such hints guide parallel execution, and change no result. */
function skipAccessHint(cursor: Cursor): void {
  cursor.expect('[');
  const { name, at } = cursor.name("an attribute's name");
  if (name !== 'access') throw unsupported(at, `the attribute ${name} is`);
  cursor.expect('(');
  while (!cursor.accept(')')) {
    if (cursor.next().kind === 'end') throw cursor.unexpected('")"');
  }
  cursor.expect(']');
}

function checkMeta(cursor: Cursor): void {
  cursor.expect('{');
  while (!cursor.accept('}')) {
    const { name, at } = cursor.name("a setting's name");
    cursor.expect(':');
    const { text } = cursor.next();
    const isAbi = (name === 'abi_version' || name === 'abi') && text === '1';
    const isOff = (name === 'zk' || name === 'vector') && text === 'false';
    if (!isAbi && !isOff) {
      throw unsupported(at, `the setting ${name} is`, 'programs are scalar, with abi_version 1');
    }
    if (!cursor.accept(';')) cursor.accept(',');
  }
}

/** `name: Type`, or `Type name`. */
function parseTyped<T>(cursor: Cursor, type: () => T): Named & { type: T } {
  if (cursor.sees(':', 1)) {
    const named = cursor.name('a name');
    cursor.next();
    return { ...named, type: type() };
  }
  const { at } = cursor;
  const parsed = type();
  if (cursor.peek().kind !== 'word') throw new Problem('syntax', at, 'expected name: Type');
  return { ...cursor.name('a name'), type: parsed };
}

function parseStruct(cursor: Cursor): StructDeclaration {
  const named = cursor.name("the struct's name");
  const fields: Typed[] = [];
  cursor.expect('{');
  while (!cursor.accept('}')) {
    fields.push(parseTyped(cursor, () => parseType(cursor)));
    if (!cursor.accept(',')) cursor.accept(';');
  }
  return { ...named, fields };
}

function parseState(cursor: Cursor): StateDeclaration {
  const { name, at, type } = parseTyped(cursor, () => {
    if (!cursor.accept('Map')) return { key: undefined, type: parseType(cursor) };
    cursor.expect('<');
    const key = parseType(cursor);
    cursor.expect(',');
    if (cursor.sees('Map')) throw unsupported(cursor.at, 'a map of maps is');
    const value = parseType(cursor);
    cursor.expect('>');
    return { key, type: value };
  });
  if (cursor.sees('=')) throw unsupported(cursor.at, 'a value here is', 'set it in hajimari');
  cursor.expect(';');
  return { name, at, ...type };
}

function parseConstant(cursor: Cursor): ConstantDeclaration {
  const named = cursor.name("the constant's name");
  const type = cursor.accept(':') ? parseType(cursor) : undefined;
  cursor.expect('=');
  const value = parseExpression(cursor);
  cursor.expect(';');
  return { ...named, type, value };
}

function parseHead(cursor: Cursor): Named & Pick<FunctionDeclaration, 'entry'> {
  const { at } = cursor;
  if (cursor.sees('hajimari', 1)) cursor.accept('fn');
  if (cursor.accept('hajimari')) return { name: 'hajimari', at, entry: 'Init' };
  const isPublic = cursor.accept('kotoage');
  const isView = cursor.accept('view');
  if (!cursor.accept('fn')) throw cursor.unexpected(isPublic || isView ? '"fn"' : 'a declaration');
  const named = cursor.name("the function's name");
  if (isView) return { ...named, entry: 'View' };
  return { ...named, entry: isPublic || named.name === 'main' ? 'Public' : undefined };
}

function parseFunction(cursor: Cursor): FunctionDeclaration {
  const head = parseHead(cursor);
  cursor.expect('(');
  const params = cursor.list(')', () => parseTyped(cursor, () => parseType(cursor)));
  const returns = cursor.accept('->') ? parseType(cursor) : undefined;
  let permission: Named | undefined;
  if (cursor.accept('permission')) {
    cursor.expect('(');
    permission = cursor.name("a permission's name");
    cursor.expect(')');
  }
  return { ...head, params, returns, permission, body: parseBlock(cursor) };
}
