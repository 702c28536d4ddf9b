// Manifests write an enum as {"<tag>": "Variant", "value": ...}, with a tag of its own for each.
import {
  CodecError,
  expectObject,
  fromJson,
  isJsonObject,
  type JsonObject,
  type JsonValue,
  quote,
  toJson,
  type Type,
  unitEnum,
  withJson,
  withPath,
} from '@iroha-ts/codec';

/** Gives an enum that JSON form. A variant that carries nothing may also be just its name. */
export function withTag<T>(tag: string, type: Type<T>, names: readonly string[]): Type<T> {
  return withJson(type, {
    toJson(value, context) {
      const plain = toJson(type, value, context);
      const [[kind, content] = [plain, null]] = isJsonObject(plain) ? Object.entries(plain) : [];
      return { [tag]: kind, value: content };
    },
    fromJson: (json, context) =>
      fromJson(type, typeof json === 'string' ? json.trim() : untagged(tag, json), context),
    schema: (): JsonObject => ({
      type: 'object',
      properties: { [tag]: { type: 'string', enum: [...names] }, value: {} },
      required: [tag],
    }),
  });
}

export function taggedNames<const Name extends string>(
  tag: string,
  names: readonly Name[],
): Type<Name> {
  return withTag(tag, unitEnum(names), names);
}

function untagged(tag: string, json: unknown): JsonValue {
  const { [tag]: kind, value = null, ...others } = expectObject(json);
  const [stranger] = Object.keys(others);
  if (stranger !== undefined) {
    const reason = `unknown field ${quote(stranger)}; expected ${tag}, value`;
    throw new CodecError('invalid_value', reason);
  }
  if (typeof kind !== 'string') {
    throw withPath(new CodecError('invalid_value', "expected the variant's name"), tag);
  }
  return value === null ? kind.trim() : { [kind.trim()]: value };
}
