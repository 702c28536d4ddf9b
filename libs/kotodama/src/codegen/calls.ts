import { ARGUMENT_REGISTERS, type ValueType } from '@iroha-ts/ivm';
import { unsupported } from '../compile-error.js';
import { byName, type Signature } from '../declarations.js';
import type { Call, Construction, Expression, Method } from '../syntax/tree.js';
import { fieldOf, typeProblem } from '../types.js';
import {
  type Builtin,
  BUILTINS,
  CONSTRUCTORS,
  type Parameter,
  REFUSED_BUILTINS,
} from './builtins.js';
import { adapt, convert, emitParsed, toJson, toText } from './conversions.js';
import { type Argument, type Frame, type Operand, registerOf, RESULT, ZERO } from './frame.js';
import { argumentAt, checkCount, INTRINSICS } from './intrinsics.js';
import { emitMapMethod, isStateMap } from './places.js';

/** Fields are evaluated in the order that they are written. */
export function emitConstruction(frame: Frame, { name, fields, at }: Construction): Operand {
  const struct = frame.declarations.structs.get(name);
  if (struct === undefined) throw typeProblem(at, `there is no struct ${name}`);
  const given = byName(fields);
  const whole = frame.allocate(struct);
  for (const field of fields) {
    const { type, start, end } = fieldOf(struct, field.name, field.at);
    frame.scope(() => {
      frame.move(whole.registers.slice(start, end), frame.evaluate(field.value, type).registers);
    });
  }
  const missing = struct.fields.find((field) => !given.has(field.name));
  if (missing) throw typeProblem(at, `${name} needs the field ${missing.name}`);
  return whole;
}

function emitOwnCall(frame: Frame, call: Call, signature: Signature): Operand | undefined {
  const { params, returns, label, declaration } = signature;
  if (declaration.permission) {
    const reason = `calling ${call.name} here would skip its permission; share a private fn instead`;
    throw typeProblem(call.at, reason);
  }
  checkCount(call, params.length);
  // All are evaluated before any is passed, since an argument may make a call of its own.
  const args = params.flatMap(
    ({ type }, index) => frame.evaluate(argumentAt(call, index), type).registers,
  );
  frame.locate(call.at);
  frame.call(label, args);
  return returns === undefined ? undefined : { type: returns, registers: ARGUMENT_REGISTERS };
}

function emitArgument(frame: Frame, node: Expression, parameter: Parameter): Operand {
  if (parameter === 'asText') return toText(frame, frame.evaluate(node), node.at);
  if (parameter === 'asJson') return toJson(frame, frame.evaluate(node), node.at);
  if (parameter !== 'data' && parameter !== 'escrowId') return frame.evaluate(node, parameter);
  const otherwise = parameter === 'data' ? 'string' : 'Name';
  const operand = frame.evaluate(node, node.kind === 'string' ? otherwise : undefined);
  return operand.type === 'bytes' ? operand : adapt(frame, operand, otherwise, node.at);
}

function emitBuiltin(frame: Frame, call: Call, builtin: Builtin): Operand | undefined {
  const { syscall, params, returns, before, after, hasOptional = false } = builtin;
  checkCount(call, params.length - Number(hasOptional), params.length);
  const args = params.map((parameter, index): Argument => {
    const node = call.args[index];
    return node ? registerOf(emitArgument(frame, node, parameter)) : ZERO;
  });
  if (before !== undefined) args.unshift({ constant: before });
  if (after !== undefined) args.push({ constant: after });
  frame.locate(call.at);
  frame.syscall(syscall, ...args);
  return returns === undefined ? undefined : { type: returns, registers: [RESULT] };
}

function emitConstructor(frame: Frame, call: Call, type: ValueType): Operand {
  checkCount(call, 1);
  const node = argumentAt(call, 0);
  if (node.kind === 'string') return emitParsed(frame, type, node.value, node.at);
  const isQuantity = node.kind === 'integer' && type === 'Numeric';
  return convert(frame, frame.evaluate(node, isQuantity ? type : undefined), type, node.at);
}

/** The program's own names come first, so that a built-in added later breaks no program. */
function emitByName(frame: Frame, call: Call): Operand | undefined {
  const { name, at } = call;
  const signature = frame.declarations.functions.get(name);
  if (signature) return emitOwnCall(frame, call, signature);
  const struct = frame.declarations.structs.get(name);
  if (struct) {
    checkCount(call, struct.fields.length);
    const fields = struct.fields.map((field, index) => ({
      name: field.name,
      at,
      value: argumentAt(call, index),
    }));
    return emitConstruction(frame, { kind: 'construction', name, fields, at });
  }
  const builtin = BUILTINS.get(name);
  if (builtin) return emitBuiltin(frame, call, builtin);
  const type = CONSTRUCTORS.get(name);
  if (type) return emitConstructor(frame, call, type);
  const intrinsic = INTRINSICS.get(name);
  if (intrinsic) return intrinsic(frame, call);
  if (REFUSED_BUILTINS.test(name)) throw unsupported(at, `the built-in ${name} is`);
  throw typeProblem(at, `there is no function ${name}`);
}

function emitMethod(frame: Frame, method: Method): Operand | undefined {
  const { target, name, args, at } = method;
  if (isStateMap(frame, target)) return emitMapMethod(frame, method);
  const builtin = BUILTINS.get(`json_${name}`);
  if (builtin === undefined) throw typeProblem(at, `there is no method ${name}`);
  const call = { kind: 'call', name, args, at } as const;
  checkCount(call, builtin.params.length - 1);
  return emitBuiltin(frame, { ...call, args: [target, ...args] }, builtin);
}

/** Undefined for a function that returns nothing. */
export function emitCall(frame: Frame, node: Call | Method): Operand | undefined {
  const { top } = frame;
  const result = node.kind === 'call' ? emitByName(frame, node) : emitMethod(frame, node);
  return result && frame.settle(top, result.type, result.registers);
}

/** Whether nothing after this call can run. */
export function endsRun(frame: Frame, node: Expression): boolean {
  if (node.kind !== 'call') return false;
  const { functions, structs } = frame.declarations;
  const isOwn = functions.has(node.name) || structs.has(node.name);
  return !isOwn && BUILTINS.get(node.name)?.endsRun === true;
}
