import {
  bigInteger,
  checked,
  CodecError,
  named,
  numberHint,
  struct,
  u32,
  unexpectedJson,
  withJson,
} from '@iroha-ts/codec';
import { invalidText } from '../ids/invalid-text.js';
import { trimSpaces } from '../ids/unicode.js';

/** Exactly mantissa / 10^scale, and never negative. Trailing zeros are kept: 12.50 is (1250, 2). */
export interface Numeric {
  readonly mantissa: bigint;
  readonly scale: number;
}

export const MAX_SCALE = 28;
export const MAX_MANTISSA = 2n ** 512n - 1n;
export const ZERO: Numeric = Object.freeze({ mantissa: 0n, scale: 0 });

/** The largest mantissa, and a byte for its sign. */
const MAX_MANTISSA_BYTES = 65;
const MAX_TEXT_LENGTH = 256;
const NOUN = 'a quantity';
const POWERS_OF_TEN = Array.from({ length: MAX_SCALE + 1 }, (_, power) => 10n ** BigInt(power));

function checkNumeric(value: Numeric): Numeric {
  if (value.mantissa < 0n) throw new CodecError('invalid_value', 'a quantity cannot be negative');
  if (value.mantissa > MAX_MANTISSA) {
    throw new CodecError('limit_exceeded', "the quantity's digits do not fit in 512 bits");
  }
  if (value.scale > MAX_SCALE) {
    const reason = `${value.scale} decimal places is more than the limit of ${MAX_SCALE}`;
    throw new CodecError('limit_exceeded', reason);
  }
  return value;
}

/** Reads digits with an optional decimal point. Anything that could mean two amounts is refused. */
export function parseNumeric(text: string): Numeric {
  const trimmed = trimSpaces(text);
  if (trimmed.length > MAX_TEXT_LENGTH) throw invalidText(text, NOUN, 'it has too many digits');
  if (!/^\+?(\d+(\.\d*)?|\.\d+)$/.test(trimmed)) throw invalidText(text, NOUN, hint(trimmed));
  const [whole = '', fraction = ''] = trimmed.replace('+', '').split('.');
  return checkNumeric({ mantissa: BigInt(whole + fraction), scale: fraction.length });
}

function hint(text: string): string {
  if (text === '') return 'it is empty';
  if (/^[-−(]/.test(text)) return 'it cannot be negative';
  return numberHint(text) ?? 'expected digits with an optional decimal point, such as 12.50';
}

export function formatNumeric({ mantissa, scale }: Numeric): string {
  const digits = mantissa.toString().padStart(scale + 1, '0');
  return scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function mantissaAt({ mantissa, scale }: Numeric, target: number): bigint {
  if (scale === target) return mantissa;
  return mantissa * (POWERS_OF_TEN[target - scale] ?? 10n ** BigInt(target - scale));
}

function inRange(mantissa: bigint, scale: number): Numeric | undefined {
  return mantissa < 0n || mantissa > MAX_MANTISSA ? undefined : { mantissa, scale };
}

/** The exact sum at the larger of the two scales, or undefined if it does not fit. */
export function addNumeric(left: Numeric, right: Numeric): Numeric | undefined {
  const scale = Math.max(left.scale, right.scale);
  return inRange(mantissaAt(left, scale) + mantissaAt(right, scale), scale);
}

/** The exact difference at the larger scale, or undefined if it is negative or does not fit. */
export function subtractNumeric(left: Numeric, right: Numeric): Numeric | undefined {
  const scale = Math.max(left.scale, right.scale);
  return inRange(mantissaAt(left, scale) - mantissaAt(right, scale), scale);
}

/** Orders by amount, so 1.0 equals 1. */
export function compareNumeric(left: Numeric, right: Numeric): number {
  const scale = Math.max(left.scale, right.scale);
  const difference = mantissaAt(left, scale) - mantissaAt(right, scale);
  return difference < 0n ? -1 : difference > 0n ? 1 : 0;
}

/** The same amount with no trailing zeros after the point. */
export function trimNumeric({ mantissa, scale }: Numeric): Numeric {
  for (; scale > 0 && mantissa % 10n === 0n; scale--) mantissa /= 10n;
  return { mantissa, scale };
}

function numericFromJson(json: unknown): Numeric {
  // A fraction written as a JSON number may have been rounded before it got here.
  if (typeof json === 'string' || typeof json === 'bigint' || Number.isSafeInteger(json)) {
    return parseNumeric(String(json));
  }
  throw unexpectedJson('a quantity as a string, such as "12.50"', json);
}

export const Numeric = named(
  'Numeric',
  withJson(
    checked(struct({ mantissa: bigInteger(MAX_MANTISSA_BYTES), scale: u32 }), checkNumeric),
    {
      toJson: formatNumeric,
      fromJson: numericFromJson,
      schema: () => ({ type: 'string', pattern: '^[0-9]+(\\.[0-9]+)?$' }),
    },
  ),
);
