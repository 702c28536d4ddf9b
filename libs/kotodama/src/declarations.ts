import {
  ARGUMENT_REGISTERS,
  type Assembler,
  type Field,
  type Label,
  MAX_FIELD_DEPTH,
  MAX_STATE_KEY_LENGTH,
  type ValueType,
} from '@iroha-ts/ivm';
import { type Position, Problem, unsupported } from './compile-error.js';
import type {
  ConstantDeclaration,
  FunctionDeclaration,
  Named,
  StateDeclaration,
  StructDeclaration,
  Unit,
} from './syntax/tree.js';
import {
  leavesOf,
  nameOfType,
  SCALAR_TYPES,
  type Struct,
  type Type,
  typeProblem,
} from './types.js';

export interface State {
  readonly type: Type;
  readonly key: ValueType | undefined;
}

export interface Signature {
  readonly declaration: FunctionDeclaration;
  readonly params: readonly (Named & { readonly type: Type })[];
  readonly returns: Type | undefined;
  readonly label: Label;
}

const MAX_WIDTH = ARGUMENT_REGISTERS.length;
/** A map's entry adds a slash and a hash. */
const MAX_STATE_PATH_LENGTH = MAX_STATE_KEY_LENGTH - 65;

export function byName<T extends Named>(items: readonly T[]): Map<string, T> {
  const map = new Map<string, T>();
  for (const item of items) {
    if (map.has(item.name)) throw typeProblem(item.at, `${item.name} appears twice`);
    map.set(item.name, item);
  }
  return map;
}

function flatten(members: Struct['fields'], owner: Named): Field[] {
  const leaves = members.flatMap(({ name, type }) => leavesOf(type, name));
  if (leaves.length <= MAX_WIDTH) return leaves;
  const reason = `${owner.name} has ${leaves.length} values in all, and the limit is ${MAX_WIDTH}`;
  throw new Problem('limit_exceeded', owner.at, reason);
}

export function parametersOf({ params, declaration }: Signature): Field[] {
  return flatten(params, declaration);
}

function tooDeep(at: Position): Problem {
  return new Problem('limit_exceeded', at, `structs may nest at most ${MAX_FIELD_DEPTH} deep`);
}

/** What a file declares, in any order, with the types resolved. */
export class Declarations {
  readonly states = new Map<string, State>();
  readonly constants: ReadonlyMap<string, ConstantDeclaration>;
  readonly functions = new Map<string, Signature>();
  readonly structs = new Map<string, Struct>();
  private readonly structSources: ReadonlyMap<string, StructDeclaration>;

  constructor(unit: Unit, assembler: Assembler) {
    byName<Named>([...unit.structs, ...unit.functions]);
    byName<Named>([...unit.states, ...unit.constants]);
    this.constants = byName(unit.constants);
    this.structSources = byName(unit.structs);
    for (const struct of unit.structs) {
      if (SCALAR_TYPES.has(struct.name)) {
        throw typeProblem(struct.at, `${struct.name} is a built-in type`);
      }
      this.resolve(struct);
    }
    for (const state of unit.states) this.states.set(state.name, this.stateOf(state));
    for (const declaration of unit.functions) {
      this.functions.set(declaration.name, this.signatureOf(declaration, assembler.label()));
    }
  }

  /** `within` lists the structs whose fields led here. */
  resolve({ name, at }: Named, within: readonly string[] = []): Type {
    const known = SCALAR_TYPES.get(name) ?? this.structs.get(name);
    if (known !== undefined) return known;
    const source = this.structSources.get(name);
    if (source === undefined) throw typeProblem(at, `there is no type ${name}`);
    if (within.includes(name)) throw typeProblem(at, `the struct ${name} contains itself`);
    if (within.length >= MAX_FIELD_DEPTH) throw tooDeep(at);
    if (byName(source.fields).size === 0) throw typeProblem(source.at, `${name} has no fields`);
    const fields = source.fields.map((field) => ({
      name: field.name,
      type: this.resolve(field.type, [...within, name]),
    }));
    const leaves = flatten(fields, source);
    const depth =
      1 + Math.max(...fields.map(({ type }) => (typeof type === 'string' ? 0 : type.depth)));
    if (depth > MAX_FIELD_DEPTH) throw tooDeep(source.at);
    const struct = { name, fields, leaves, depth };
    this.structs.set(name, struct);
    return struct;
  }

  private stateOf({ name, at, key, type: typeName }: StateDeclaration): State {
    const type = this.resolve(typeName);
    if (leavesOf(type, name).some((leaf) => leaf.name.length > MAX_STATE_PATH_LENGTH)) {
      const reason = `with its fields' names, this is longer than ${MAX_STATE_PATH_LENGTH} characters`;
      throw new Problem('limit_exceeded', at, reason);
    }
    if (key === undefined) return { type, key };
    const keyType = this.resolve(key);
    // Equal quantities, such as 1 and 1.0, can differ as bytes.
    if (typeof keyType !== 'string' || keyType === 'Numeric' || keyType === 'Json') {
      throw unsupported(key.at, `${nameOfType(keyType)} as a map's key is`);
    }
    return { type, key: keyType };
  }

  private signatureOf(declaration: FunctionDeclaration, label: Label): Signature {
    const { entry, permission, returns } = declaration;
    if (permission && entry !== 'Public') {
      throw typeProblem(
        permission.at,
        'only a kotoage fn that is not a view can have a permission',
      );
    }
    const params = [...byName(declaration.params).values()].map((param) => ({
      ...param,
      type: this.resolve(param.type),
    }));
    flatten(params, declaration);
    return { declaration, params, returns: returns && this.resolve(returns), label };
  }
}
