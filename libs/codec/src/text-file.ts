import { CodecError } from './errors.js';

const SAMPLED_UNITS = 512;
/** Fewer zeros than this are stray bytes in UTF-8. */
const MAX_UNITS_PER_ASCII = 50;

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
    const place = encoding === 'UTF-8' ? ` in line ${firstBadLine(bytes)}` : '';
    const reason = `the text is not valid ${encoding}${place}; save it as UTF-8`;
    throw new CodecError('invalid_text', reason);
  }
  if (text.includes('\0')) {
    throw new CodecError(
      'invalid_text',
      'expected UTF-8 or UTF-16 text, but found a NUL character',
    );
  }
  return text.replace(/^\ufeff+/, '').replace(/\r+\n?/g, lineBreaks);
}

function firstBadLine(bytes: Uint8Array): number {
  const text = new TextDecoder().decode(bytes);
  const firstBad = text.indexOf('\ufffd');
  let line = 1;
  for (let index = 0; index < firstBad; index++) line += Number(text.charAt(index) === '\n');
  return line;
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
  // Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
  const units = Math.min(bytes.length >> 1, SAMPLED_UNITS);
  let balance = 0;
  for (let unit = 0; unit < units; unit++) {
    balance += Number(bytes[2 * unit + 1] === 0) - Number(bytes[2 * unit] === 0);
  }
  if (Math.abs(balance) * MAX_UNITS_PER_ASCII < units) return 'UTF-8';
  return balance > 0 ? 'UTF-16LE' : 'UTF-16BE';
}

/** Node builds without full ICU have no big-endian decoder. */
function swapPairs(bytes: Uint8Array): Uint8Array {
  return Uint8Array.from(bytes, (byte, index) => bytes[index ^ 1] ?? byte);
}
