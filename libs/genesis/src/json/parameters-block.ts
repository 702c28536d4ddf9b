// The `parameters` block: any of the chain's parameters, by group and field.
import {
  type AnyType,
  CodecError,
  compareUtf8,
  fromJson,
  type JsonContext,
  type JsonValue,
  option,
  safeU64,
  sortedMap,
  string,
  struct,
  type Type,
  u8,
  vec,
  withDefault,
  withJson,
  withPath,
} from '@iroha-ts/codec';
import {
  ChainParameters,
  Json,
  Name,
  Parameter,
  parametersAsChanges,
  placeOfParameter,
  valueOfJson,
} from '@iroha-ts/model';
import { lacking } from './lacking.js';

type Group = Record<string, unknown>;

const KEY_POLICY = 'a policy for validator keys';
const SUMERAGI_EXTRAS = {
  /** Iroha's name for `redundant_send_r` in a manifest. */
  collectors_redundant_send_r: option(u8),
  // Iroha's defaults describe what happens here anyway: a BLS key counts from the next block. The
  // overlap and the providers matter only for keys that expire or sit in an HSM, which none can.
  key_activation_lead_blocks: lacking(KEY_POLICY, 1),
  key_overlap_grace_blocks: option(safeU64),
  key_expiry_grace_blocks: lacking(KEY_POLICY, 0),
  key_allowed_algorithms: lacking(KEY_POLICY, ['bls_normal']),
  key_allowed_hsm_providers: option(vec(string)),
  key_require_hsm: lacking('validator keys in an HSM'),
};

const Custom = option(sortedMap(Name, struct({ id: option(Name), payload: Json }), compareUtf8));

function fieldsOf({ shape }: AnyType): readonly { name: string; type: AnyType }[] {
  if (shape.kind === 'named') return fieldsOf(shape.inner);
  return shape.kind === 'struct' ? shape.fields : [];
}

// Derived from the model's declaration, so that a new parameter needs no second one here.
const GROUPS = fieldsOf(ChainParameters).map(({ name, type }) => {
  const fields = fieldsOf(type).map((it) => [it.name, option(it.type as Type<object>)] as const);
  const extras = name === 'sumeragi' ? SUMERAGI_EXTRAS : {};
  const form = option(struct({ ...Object.fromEntries(fields), ...extras }));
  return { name, form, fields: fields.map(([field]) => field) };
});

const Form = struct({
  ...Object.fromEntries(GROUPS.map(({ name, form }) => [name, form])),
  custom: Custom,
});

function read(json: unknown, context: JsonContext): Parameter[] {
  const given = fromJson(Form, json ?? {}, context);
  const builtIn = GROUPS.map(({ name, fields }) => {
    const group = withOneName((given as Record<string, unknown>)[name] as Group | null);
    return [name, Object.fromEntries(fields.map((field) => [field, group[field] ?? null]))];
  });
  const custom = [...(given.custom ?? [])].map(([name, { id, payload }]): Parameter => {
    if (id === null || id === name) return { kind: 'Custom', value: { id: name, payload } };
    throw errorAt(['custom', name, 'id'], `expected ${name}, the same as its key`);
  });
  return [...parametersAsChanges(Object.fromEntries(builtIn) as ChainParameters), ...custom];
}

function withOneName(group: Group | null): Group {
  const alias = group?.collectors_redundant_send_r ?? null;
  if (group === null || alias === null) return group ?? {};
  if ((group.redundant_send_r ?? alias) === alias) return { ...group, redundant_send_r: alias };
  throw errorAt(['sumeragi', 'redundant_send_r'], 'it differs from collectors_redundant_send_r');
}

function errorAt(path: readonly string[], reason: string): unknown {
  return path.reduceRight<unknown>(
    (error, segment) => withPath(error, segment),
    new CodecError('invalid_value', reason),
  );
}

function write(parameters: readonly Parameter[]): JsonValue {
  const groups: Record<string, Record<string, JsonValue>> = {};
  for (const parameter of parameters) {
    const [group, field] = placeOfParameter(parameter);
    const value =
      parameter.kind === 'Custom'
        ? { id: field, payload: valueOfJson(parameter.value.payload) }
        : parameter.value.value;
    groups[group] = { ...groups[group], [field]: value };
  }
  return groups;
}

export const ParametersBlock: Type<readonly Parameter[]> = withDefault(
  withJson(vec(Parameter), { toJson: write, fromJson: read, schema: (of) => of(Form) }),
  [],
);
