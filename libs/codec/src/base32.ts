import { CodecError, quote } from './errors.js';

const DIGITS = 'abcdefghijklmnopqrstuvwxyz234567';
const VALUES = new Int8Array(128).fill(-1);
for (let value = 0; value < DIGITS.length; value++) {
  VALUES[DIGITS.charCodeAt(value)] = value;
  VALUES[DIGITS.toUpperCase().charCodeAt(value)] = value;
}

/** RFC 4648 base32, in lower case and without padding. */
export function toBase32(bytes: Uint8Array): string {
  const digits: string[] = [];
  for (let bit = 0; bit < bytes.length * 8; bit += 5) {
    const pair = ((bytes[bit >> 3] ?? 0) << 8) | (bytes[(bit >> 3) + 1] ?? 0);
    digits.push(DIGITS.charAt((pair >> (11 - (bit & 7))) & 31));
  }
  return digits.join('');
}

/** Reads unpadded base32 in either case. */
export function fromBase32(text: string): Uint8Array {
  const values = Array.from(text, (digit) => {
    const value = VALUES[digit.charCodeAt(0)] ?? -1;
    if (value < 0) throw new CodecError('invalid_text', `${quote(digit)} is not a base32 digit`);
    return value;
  });
  const bytes = Uint8Array.from({ length: Math.floor((values.length * 5) / 8) }, (_, index) => {
    const first = Math.floor((index * 8) / 5);
    const [high = 0, middle = 0, low = 0] = values.slice(first, first + 3);
    return ((high << 10) | (middle << 5) | low) >> (7 - ((index * 8) % 5));
  });
  if (toBase32(bytes) !== text.toLowerCase()) {
    throw new CodecError('invalid_text', 'the base32 text stops in the middle of a byte');
  }
  return bytes;
}
