import { CodecError, quote } from './errors.js';
import { decodeUtf8 } from './utf8.js';

const DIGITS = Uint8Array.from(
  'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/',
  (digit) => digit.charCodeAt(0),
);
const VALUES = new Int8Array(128).fill(-1);
DIGITS.forEach((code, value) => (VALUES[code] = value));
const PADDING = 0x3d;

/** Standard base64, with padding. */
export function toBase64(bytes: Uint8Array): string {
  const codes = new Uint8Array(Math.ceil(bytes.length / 3) * 4);
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const group =
      ((bytes[from] ?? 0) << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) codes[to++] = DIGITS[(group >> shift) & 63] ?? 0;
  }
  codes.fill(PADDING, Math.ceil((bytes.length * 4) / 3));
  return decodeUtf8(codes);
}

/** Reads standard base64. Padding is optional, and spaces and line breaks are skipped. */
export function fromBase64(text: string): Uint8Array {
  const padded = text.replace(/[ \t\r\n]/g, '');
  const digits = padded.length % 4 === 0 ? padded.replace(/={1,2}$/, '') : padded;
  const bytes = new Uint8Array(Math.floor((digits.length * 3) / 4));
  let pending = 0;
  let pendingBits = 0;
  for (let from = 0, to = 0; from < digits.length; from++) {
    const value = VALUES[digits.charCodeAt(from)] ?? -1;
    if (value < 0) {
      throw new CodecError('invalid_text', `${quote(digits.charAt(from))} is not a base64 digit`);
    }
    pending = (pending << 6) | value;
    pendingBits += 6;
    if (pendingBits >= 8) {
      pendingBits -= 8;
      bytes[to++] = pending >> pendingBits;
      pending &= (1 << pendingBits) - 1;
    }
  }
  if (pendingBits === 6 || pending !== 0) {
    throw new CodecError('invalid_text', 'the base64 text stops in the middle of a byte');
  }
  return bytes;
}
