import { CodecError, quote } from './errors.js';
import { decodeUtf8 } from './utf8.js';

const LOWER = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));
const UPPER = Uint8Array.from('0123456789ABCDEF', (digit) => digit.charCodeAt(0));
const NIBBLES = new Int8Array(128).fill(-1);
for (const digits of [LOWER, UPPER]) digits.forEach((code, value) => (NIBBLES[code] = value));

/** Hashes, keys and signatures fit here, so printing them allocates only the string. */
const scratch = new Uint8Array(256);

function print(bytes: Uint8Array, start: number, end: number, digits: Uint8Array): string {
  const length = (end - start) * 2;
  const codes = length <= scratch.length ? scratch : new Uint8Array(length);
  for (let index = 0; index < end - start; index++) {
    const byte = bytes[start + index] ?? 0;
    codes[2 * index] = digits[byte >> 4] ?? 0;
    codes[2 * index + 1] = digits[byte & 15] ?? 0;
  }
  return decodeUtf8(codes, 0, length);
}

/** Lower-case hex. The result is a flat string, so it is cheap to use as a Map key. */
export function toHex(bytes: Uint8Array): string {
  return print(bytes, 0, bytes.length, LOWER);
}

export function hexOfRange(bytes: Uint8Array, start: number, end: number): string {
  return print(bytes, start, end, LOWER);
}

export function toUpperHex(bytes: Uint8Array): string {
  return print(bytes, 0, bytes.length, UPPER);
}

/** Reads hex in either case. A prefix or a space is an error. */
export function fromHex(text: string): Uint8Array {
  if (text.length % 2 !== 0) {
    throw new CodecError('invalid_text', `hex needs an even number of digits, got ${text.length}`);
  }
  const bytes = new Uint8Array(text.length / 2);
  hexInto(text, bytes, 0);
  return bytes;
}

/** Writes the bytes of an even number of hex digits into `target`, from `offset`. */
export function hexInto(text: string, target: Uint8Array, offset: number): void {
  for (let index = 0; index < text.length; index += 2) {
    const high = NIBBLES[text.charCodeAt(index)] ?? -1;
    const low = NIBBLES[text.charCodeAt(index + 1)] ?? -1;
    if (high < 0 || low < 0) {
      // Only the one character is shown, because the text may be a private key.
      const at = high < 0 ? index : index + 1;
      throw new CodecError(
        'invalid_text',
        `${quote(text.charAt(at))} at position ${at + 1} is not a hex digit`,
      );
    }
    target[offset + (index >> 1)] = (high << 4) | low;
  }
}
