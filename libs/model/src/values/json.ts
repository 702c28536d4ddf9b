import {
  checked,
  type JsonValue,
  named,
  parseJsonValue,
  printJson,
  string,
  withJson,
  wrapper,
} from '@iroha-ts/codec';

/** The text of one JSON value. It is kept as it was signed, so equal values may differ as text. */
export type Json = string & { readonly __brand: 'Json' };

/** How deep arrays and objects may nest in one value. A chain's parameters may allow less. */
export const MAX_JSON_VALUE_DEPTH = 32;

export const JSON_NULL = 'null' as Json;

/** The canonical text of a value: compact, with keys in the order of their UTF-8 bytes. */
export function jsonOf(value: unknown): Json {
  return printJson(value, { sortKeys: true, maxDepth: MAX_JSON_VALUE_DEPTH }) as Json;
}

export function valueOfJson(json: Json): JsonValue {
  return parseJsonValue(json, MAX_JSON_VALUE_DEPTH);
}

/** Zero for a scalar, and one more for each level of arrays and objects. */
export function jsonDepth(json: Json): number {
  let deepest = 0;
  let depth = 0;
  let inString = false;
  for (let index = 0; index < json.length; index++) {
    const character = json.charAt(index);
    if (character === '\\') index++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === '[' || character === '{') deepest = Math.max(deepest, ++depth);
    else if (character === ']' || character === '}') depth--;
  }
  return deepest;
}

function checkJson(text: string): Json {
  valueOfJson(text as Json);
  return text as Json;
}

/** In a JSON document it is the value itself, which is read into its canonical text. */
export const Json = named(
  'Json',
  withJson(wrapper(checked(string, checkJson)), {
    toJson: valueOfJson,
    fromJson: jsonOf,
    schema: () => ({ description: 'Any JSON value.' }),
  }),
);
