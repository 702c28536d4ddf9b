// Our DBG1 section: a mark, and then pairs of a word's index and the source line that starts there.
import { concatBytes, encodeUtf8 } from '@iroha-ts/codec';
import { hasAt, packWords, unpackWords } from './container.js';

const MARK = encodeUtf8('LIN1');

export function writeLines(pairs: readonly number[]): Uint8Array {
  return concatBytes(MARK, packWords(pairs));
}

/** Another compiler's section gives no lines. */
export function readLines(section: Uint8Array | undefined): Int32Array {
  const isOurs = section !== undefined && hasAt(section, 0, MARK);
  return isOurs ? unpackWords(section.subarray(MARK.length)) : new Int32Array(0);
}

export function lineAt(lines: Int32Array, word: number): number | undefined {
  let line: number | undefined;
  for (let index = 0; index < lines.length && (lines[index] ?? 0) <= word; index += 2) {
    line = lines[index + 1];
  }
  return line;
}
