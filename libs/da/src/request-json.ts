import { CodecError, decodeText, parseJson } from '@iroha-ts/codec';
import { DaIngestRequest, DEFAULT_CHAIN_DISCRIMINANT } from '@iroha-ts/model';

/**
 * A request is one long string and a few fields. Its body may be 45 MB and is read before any
 * signature is checked, and as many small values or escapes would take a gigabyte of memory.
 */
const MOST_CHARACTERS = {
  ',': 8192,
  '[': 8192,
  '{': 8192,
  // Some writers escape each "/" or "+" of base64, which is one character in 64.
  '\\': 2 ** 20,
};

export function parseDaRequest(body: Uint8Array): DaIngestRequest {
  const text = decodeText(body);
  for (const [character, most] of Object.entries(MOST_CHARACTERS)) {
    if (!hasMore(text, character, most)) continue;
    const message = `a request in JSON has at most ${most} of the character ${character}`;
    throw new CodecError('limit_exceeded', message);
  }
  return parseJson(DaIngestRequest, text, { chainDiscriminant: DEFAULT_CHAIN_DISCRIMINANT });
}

function hasMore(text: string, character: string, most: number): boolean {
  let at = -1;
  for (let count = 0; count <= most; count++) {
    at = text.indexOf(character, at + 1);
    if (at < 0) return false;
  }
  return true;
}
