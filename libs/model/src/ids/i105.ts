// The I105 text of an account's address bytes: a network sentinel, base 105, and a checksum.
import { type CodecError, quote } from '@iroha-ts/codec';
import { invalidText } from './invalid-text.js';
import { BASE58_ALPHABET, bytesToDigits, digitsToBytes } from './radix.js';
import { withoutSpaces } from './unicode.js';

const FULL_WIDTH_KANA =
  'イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセス';
const HALF_WIDTH_KANA = 'ｲﾛﾊﾆﾎﾍﾄﾁﾘﾇﾙｦﾜｶﾖﾀﾚｿﾂﾈﾅﾗﾑｳヰﾉｵｸﾔﾏｹﾌｺｴﾃｱｻｷﾕﾒﾐｼヱﾋﾓｾｽ';
const ALPHABET = BASE58_ALPHABET + FULL_WIDTH_KANA;
const BASE = 105;

const DIGIT_VALUES = new Map<string, number>();
for (const alphabet of [ALPHABET, BASE58_ALPHABET + HALF_WIDTH_KANA]) {
  for (let value = 0; value < BASE; value++) DIGIT_VALUES.set(alphabet.charAt(value), value);
}

const SENTINELS = new Map([
  [753, 'sora'],
  [369, 'test'],
  [0, 'dev'],
]);

/** The discriminant of a chain whose genesis names none. */
export const DEFAULT_CHAIN_DISCRIMINANT = 753;

/** The JSON context of a value that names no account, which every network writes alike. */
export const ANY_NETWORK = { chainDiscriminant: DEFAULT_CHAIN_DISCRIMINANT };

/** Bounds the quadratic change of base. The largest address that is valid fits. */
const MAX_TEXT_LENGTH = 10_000;

const CHECKSUM_DIGITS = 6;
const BECH32M_CONSTANT = 0x2bc830a3;
const BECH32_GENERATOR = [0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3];
const FEEDBACK = Int32Array.from({ length: 32 }, (_, top) =>
  BECH32_GENERATOR.reduce((sum, term, bit) => ((top >> bit) & 1 ? sum ^ term : sum), 0),
);

/** The checksum's state after the prefix `snx`: each letter's high bits, a zero, the low bits. */
const AFTER_PREFIX = [3, 3, 3, 0, 19, 14, 24].reduce(step, 1);

function step(state: number, value: number): number {
  return ((state & 0x1ffffff) << 5) ^ value ^ (FEEDBACK[state >>> 25] ?? 0);
}

/** Bech32m over the bytes regrouped into padded 5-bit values. */
function checksumDigits(bytes: Uint8Array): number[] {
  let state = AFTER_PREFIX;
  let pending = 0;
  let pendingBits = 0;
  for (const byte of bytes) {
    pending = ((pending & 15) << 8) | byte;
    for (pendingBits += 8; pendingBits >= 5; pendingBits -= 5) {
      state = step(state, (pending >> (pendingBits - 5)) & 31);
    }
  }
  if (pendingBits > 0) state = step(state, (pending << (5 - pendingBits)) & 31);
  for (let index = 0; index < CHECKSUM_DIGITS; index++) state = step(state, 0);
  return [25, 20, 15, 10, 5, 0].map((shift) => ((state ^ BECH32M_CONSTANT) >> shift) & 31);
}

function sentinelOf(discriminant: number): string {
  return SENTINELS.get(discriminant) ?? `n${discriminant}`;
}

export function encodeI105(bytes: Uint8Array, discriminant: number): string {
  const digits = bytesToDigits(bytes, BASE).concat(checksumDigits(bytes));
  const units = digits.map((digit) => ALPHABET.charCodeAt(digit));
  return sentinelOf(discriminant) + String.fromCharCode(...units);
}

/** What pages and chats put into a long word: places to break it, and marks of direction. */
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069]/g;
/** Making kana full-width often takes the digits and letters along. */
const FULL_WIDTH_ASCII = /[\uff10-\uff5a]/g;
const FULL_WIDTH_OFFSET = 0xfee0;

function narrow(character: string): string {
  return String.fromCharCode(character.charCodeAt(0) - FULL_WIDTH_OFFSET);
}

/** Reads characters of either width, and skips white space, since the checksum guards the rest. */
export function decodeI105(text: string, discriminant: number): Uint8Array {
  if (text.length > MAX_TEXT_LENGTH) throw invalidAddress(text, 'it is too long');
  const compact = withoutSpaces(text).replace(INVISIBLE, '').replace(FULL_WIDTH_ASCII, narrow);
  const sentinel = sentinelOf(discriminant);
  const body = compact.startsWith(sentinel)
    ? decodeBody(compact.slice(sentinel.length))
    : undefined;
  if (typeof body === 'object') return body;

  const found = networkOf(compact);
  if (found !== undefined) {
    const reason = `it is for network ${found} (${sentinelOf(found)}), not ${discriminant} (${sentinel})`;
    throw invalidAddress(text, reason);
  }
  throw invalidAddress(text, body ?? `expected an I105 address that starts with "${sentinel}"`);
}

export function invalidAddress(text: string, reason: string): CodecError {
  return invalidText(text, 'an account address', reason);
}

/** The bytes, or why there are none. */
function decodeBody(body: string): Uint8Array | string {
  const digits: number[] = [];
  for (const character of body) {
    const value = DIGIT_VALUES.get(character);
    if (value === undefined) return `${quote(character)} is not an I105 character`;
    digits.push(value);
  }
  if (digits.length <= CHECKSUM_DIGITS) return 'it is too short';
  const given = digits.splice(-CHECKSUM_DIGITS);
  const bytes = digitsToBytes(digits, BASE);
  // A leading zero digit would be a second spelling that the checksum cannot see.
  const sound = digits[0] !== 0 && checksumDigits(bytes).every((digit, at) => digit === given[at]);
  return sound ? bytes : 'its checksum does not match, so it was mistyped or cut short';
}

/** The network of a sound address. The body may start with a digit, so each split is tried. */
function networkOf(text: string): number | undefined {
  const digits = /^n(\d{1,5})/.exec(text)?.[1] ?? '';
  const numbered = Array.from(digits, (_, index) => Number(digits.slice(0, index + 1)));
  return [...SENTINELS.keys(), ...numbered].find((discriminant) => {
    const sentinel = sentinelOf(discriminant);
    return text.startsWith(sentinel) && typeof decodeBody(text.slice(sentinel.length)) === 'object';
  });
}
