import { type JsonValue, parseJsonValue, quote } from '@iroha-ts/codec';
import { type Entrypoint, MAX_JSON_VALUE_DEPTH, READ_SIGNATURE_PARAMETER } from '@iroha-ts/model';
import { invalidParameter, parseParameter } from '../http/parameters.js';

const TORII_PARAMETERS = new Set(['min_height', READ_SIGNATURE_PARAMETER]);
/** Every other type is read from a string. */
const WRITTEN_AS_JSON = new Set(['bool', 'Json']);

/** An entry point's arguments from a query string, each in the form that its type takes. */
export function argumentsOfQuery(
  query: Readonly<Record<string, string | string[]>>,
  { parameters }: Entrypoint,
): Record<string, JsonValue> {
  const given = Object.entries(query).filter(([name]) => !TORII_PARAMETERS.has(name));
  const values = given.map(([name, text]): [string, JsonValue] => {
    if (typeof text !== 'string') throw invalidParameter(quote(name), 'it is given more than once');
    const type = parameters.find((parameter) => parameter.name === name)?.type ?? '';
    if (!WRITTEN_AS_JSON.has(type)) return [name, text];
    return [name, parseParameter(name, () => parseJsonValue(text, MAX_JSON_VALUE_DEPTH - 1))];
  });
  return Object.fromEntries(values);
}
