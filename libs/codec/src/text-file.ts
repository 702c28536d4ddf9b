import { CodecError } from './errors.js';

/**
 * Reads a text file as people save it: UTF-8 or UTF-16 in either byte order, with or without a
 * byte order mark, and with any line ending. The result has no mark, and its lines end in `\n`.
 */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  let text: string;
  try {
    text =
      encoding === 'UTF-8'
        ? new TextDecoder('utf-8', { fatal: true }).decode(bytes)
        : new TextDecoder('utf-16le', { fatal: true }).decode(
            encoding === 'UTF-16LE' ? bytes : swapPairs(bytes),
          );
  } catch {
    throw new CodecError('invalid_text', `the text is not valid ${encoding}; save it as UTF-8`);
  }
  if (text.includes('\0')) {
    throw new CodecError(
      'invalid_text',
      'expected UTF-8 or UTF-16 text, but found a NUL character',
    );
  }
  return text.replace(/^\ufeff+/, '').replace(/\r+\n?/g, lineBreaks);
}

/** CR CR LF is one line break that was converted twice; bare CRs are one break each. */
function lineBreaks(run: string): string {
  return run.endsWith('\n') ? '\n' : '\n'.repeat(run.length);
}

function detectEncoding(bytes: Uint8Array): 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' {
  const [first, second] = bytes;
  if (first === undefined || second === undefined) return 'UTF-8';
  if (first === 0xff && second === 0xfe) return 'UTF-16LE';
  if (first === 0xfe && second === 0xff) return 'UTF-16BE';
  // Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII.
  if (first !== 0 && second === 0) return 'UTF-16LE';
  if (first === 0 && second !== 0) return 'UTF-16BE';
  return 'UTF-8';
}

/** Node builds without full ICU have no big-endian decoder. */
function swapPairs(bytes: Uint8Array): Uint8Array {
  return Uint8Array.from(bytes, (byte, index) => bytes[index ^ 1] ?? byte);
}
