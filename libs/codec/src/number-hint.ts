// Rejections quote these hints, so the classes are spelt out and not taken from \s or \p.
const SEPARATED = /\d[,_'’ \u00a0\u2009\u202f\u3000\uff0c\u3001]\d|\d\.\d+\.\d/;
const OTHER_DIGITS = /[\u0660-\u0669\u06f0-\u06f9\u0966-\u096f\uff10-\uff19]/;
const MAX_NUMBER_LENGTH = 256;

/** How to put right a number that is written as in prose or a spreadsheet, such as `1,000`. */
export function numberHint(text: string): string | undefined {
  if (text.length > MAX_NUMBER_LENGTH) return undefined;
  if (OTHER_DIGITS.test(text)) return 'write it with the ASCII digits 0 to 9';
  if (/^[\d.]+e[+-]?\d+$/i.test(text)) return 'write all its digits, without an exponent';
  return SEPARATED.test(text) ? 'use no thousands separator, and "." for decimals' : undefined;
}

/** As `numberHint`, where a fraction is not allowed: there `1.000` is separated too. */
export function wholeNumberHint(text: string): string | undefined {
  const isSeparated = SEPARATED.test(text) || /\d\.\d{3}(?!\d)/.test(text);
  return isSeparated ? 'use no thousands separator, as in 1000' : numberHint(text);
}

/** The hint for the number, if there is one, in which a parser of `text` stopped at `position`. */
export function numberHintAt(text: string, position: number): string | undefined {
  const around = text.slice(Math.max(0, position - 3), position + 3);
  return numberHint(around);
}
