import { didYouMean, parseJsonFile, printJson } from '@iroha-ts/codec';
import { errorMessage, z } from '@iroha-ts/platform';

/** The names of the fields of a JSON Schema, at any depth. */
function keysIn(schema: unknown): string[] {
  if (typeof schema !== 'object' || schema === null) return [];
  const { properties = {} } = schema as { properties?: object };
  return [...Object.keys(properties), ...Object.values(schema).flatMap(keysIn)];
}

function describe(issue: z.core.$ZodIssue, schema: z.ZodType): string {
  const reason = `${issue.path.join('.')}: ${issue.message}`;
  if (issue.code !== 'unrecognized_keys') return reason;
  const known = keysIn(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }));
  return reason + didYouMean(issue.keys[0] ?? '', known);
}

/** `what` names the input in an error. */
export function parseJson<T>(schema: z.ZodType<T>, input: Uint8Array | string, what: string): T {
  try {
    // The schemas take plain numbers, where the reader keeps every digit.
    return schema.parse(JSON.parse(printJson(parseJsonFile(input))));
  } catch (error) {
    const reason =
      error instanceof z.ZodError
        ? error.issues.map((issue) => describe(issue, schema)).join('; ')
        : errorMessage(error);
    throw new Error(`${what}: ${reason}`, { cause: error });
  }
}
