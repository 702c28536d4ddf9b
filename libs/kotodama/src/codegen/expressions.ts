// Expressions are evaluated from left to right. None assigns to a variable, so an operand may stay
// in a variable's register while later operands are evaluated.
import type { ConstantDeclaration, Binary, Choice, Expression } from '../syntax/tree.js';
import { fieldOf, type Type, typeProblem } from '../types.js';
import { CONSTRUCTORS } from './builtins.js';
import { emitCall, emitConstruction } from './calls.js';
import { adapt, emitInteger, emitParsed, emitValue } from './conversions.js';
import { type Frame, type Operand, registerOf, SCRATCH, ZERO } from './frame.js';
import { emitOperator } from './operators.js';
import { load, placeOf } from './places.js';

const LITERALS = new Set<Expression['kind']>(['integer', 'decimal', 'boolean', 'string', 'bytes']);
/** A string literal may stand where one of these is expected. */
const WRITTEN_AS_TEXT = new Set<Type>([
  'Name',
  'AccountId',
  'AssetDefinitionId',
  'AssetId',
  'NftId',
  'DomainId',
]);

export function evaluate(frame: Frame, node: Expression, type?: Type): Operand {
  const operand = emitExpression(frame, node, type);
  return type === undefined ? operand : adapt(frame, operand, type, node.at);
}

/** A constant is a literal with a name, and is emitted wherever it is used. */
export function emitConstant(frame: Frame, { type, value }: ConstantDeclaration): Operand {
  const isConstructed =
    value.kind === 'call' &&
    CONSTRUCTORS.has(value.name) &&
    !frame.declarations.functions.has(value.name) &&
    value.args.every((argument) => LITERALS.has(argument.kind));
  if (!isConstructed && !LITERALS.has(value.kind)) {
    throw typeProblem(value.at, "a constant's value must be a literal");
  }
  return evaluate(frame, value, type && frame.declarations.resolve(type));
}

/** `hint` only decides what a literal means. */
function emitExpression(frame: Frame, node: Expression, hint: Type | undefined): Operand {
  switch (node.kind) {
    case 'integer':
      if (hint === 'Numeric') return emitParsed(frame, hint, String(node.value), node.at);
      return emitInteger(frame, node.value, node.at);
    case 'decimal':
      return emitParsed(frame, 'Numeric', node.digits, node.at);
    case 'boolean':
      return emitValue(frame, { type: 'bool', value: node.value });
    case 'bytes':
      return emitValue(frame, { type: 'bytes', value: node.value });
    case 'string': {
      const isTyped = typeof hint === 'string' && WRITTEN_AS_TEXT.has(hint);
      return emitParsed(frame, isTyped ? hint : 'string', node.value, node.at);
    }
    case 'unary':
      return emitUnary(frame, node.operator, node.operand);
    case 'binary':
      return emitBinary(frame, node);
    case 'choice':
      return emitChoice(frame, node, hint);
    case 'construction':
      return emitConstruction(frame, node);
    case 'call':
    case 'method': {
      const result = emitCall(frame, node);
      if (result) return result;
      throw typeProblem(node.at, `${node.name} returns no value`);
    }
    default:
      return emitRead(frame, node);
  }
}

function emitRead(
  frame: Frame,
  node: Extract<Expression, { kind: 'name' | 'field' | 'index' }>,
): Operand {
  const place = placeOf(frame, node);
  if (place) return load(frame, place);
  if (node.kind === 'field') {
    const { top } = frame;
    const whole = evaluate(frame, node.target);
    const { type, start, end } = fieldOf(whole.type, node.name, node.at);
    return frame.settle(top, type, whole.registers.slice(start, end));
  }
  const name = node.kind === 'name' ? node.name : '';
  const constant = frame.declarations.constants.get(name);
  if (constant === undefined) throw typeProblem(node.at, `there is no variable ${name}`);
  const { at } = frame;
  const operand = emitConstant(frame, constant);
  frame.locate(at);
  return operand;
}

function emitUnary(frame: Frame, operator: '-' | '!', node: Expression): Operand {
  const { top } = frame;
  if (operator === '-') {
    const zero: Operand = { type: 'int', registers: [ZERO] };
    return emitOperator(frame, top, '-', [zero, evaluate(frame, node, 'int')], node.at);
  }
  frame.assembler.emit('XORI', SCRATCH[0], registerOf(evaluate(frame, node, 'bool')), 1);
  return frame.settle(top, 'bool', [SCRATCH[0]]);
}

function emitBinary(frame: Frame, { operator, left, right, at }: Binary): Operand {
  const { top, assembler } = frame;
  if (operator !== '&&' && operator !== '||') {
    const first = evaluate(frame, left);
    const second = emitExpression(frame, right, LITERALS.has(right.kind) ? first.type : undefined);
    return emitOperator(frame, top, operator, [first, second], at);
  }
  const decided = assembler.label();
  const first = frame.settle(top, 'bool', evaluate(frame, left, 'bool').registers);
  assembler.branch(operator === '&&' ? 'BEQ' : 'BNE', registerOf(first), ZERO, decided);
  const answer = frame.settle(top, 'bool', evaluate(frame, right, 'bool').registers);
  assembler.place(decided);
  return answer;
}

/** Both arms settle in the same registers. */
function emitChoice(frame: Frame, node: Choice, hint: Type | undefined): Operand {
  const { top, assembler } = frame;
  const [otherwise, end] = [assembler.label(), assembler.label()];
  assembler.branch('BEQ', registerOf(evaluate(frame, node.test, 'bool')), ZERO, otherwise);
  frame.top = top;
  const { type, registers } = evaluate(frame, node.then, hint);
  frame.settle(top, type, registers);
  assembler.jump(end).place(otherwise);
  frame.top = top;
  const answer = frame.settle(top, type, evaluate(frame, node.otherwise, type).registers);
  assembler.place(end);
  return answer;
}
