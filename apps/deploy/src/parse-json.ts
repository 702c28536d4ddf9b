import { parseJsonFile, printJson } from '@iroha-ts/codec';
import { errorMessage, z } from '@iroha-ts/platform';

/** `what` names the input in an error. */
export function parseJson<T>(schema: z.ZodType<T>, input: Uint8Array | string, what: string): T {
  try {
    // The schemas take plain numbers, where the reader keeps every digit.
    return schema.parse(JSON.parse(printJson(parseJsonFile(input))));
  } catch (error) {
    const reason =
      error instanceof z.ZodError
        ? error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; ')
        : errorMessage(error);
    throw new Error(`${what}: ${reason}`, { cause: error });
  }
}
