// Rejections quote these hints, so the classes are spelt out and not taken from \s or \p.
const SEPARATED = /\d[,_'’ \u00a0\u2009\u202f\u3000\uff0c\u3001]\d|\d\.\d+\.\d/;
const OTHER_DIGITS = /[\u0660-\u0669\u06f0-\u06f9\u0966-\u096f\uff10-\uff19]/;
const MAX_NUMBER_LENGTH = 256;

/** How to put right a number that is written as in prose or a spreadsheet, such as `1,000`. */
export function numberHint(text: string): string | undefined {
  if (text.length > MAX_NUMBER_LENGTH) return undefined;
  if (OTHER_DIGITS.test(text)) return 'write it with the ASCII digits 0 to 9';
  if (/^[\d.]+e[+-]?\d+$/i.test(text)) return 'write all its digits, without an exponent';
  if (!SEPARATED.test(text)) return undefined;
  return 'use no thousands separator, and "." for decimals, as in 1000.5';
}

/** As `numberHint`, where a fraction is not allowed: there `1.000` is separated too. */
export function wholeNumberHint(text: string): string | undefined {
  const isSeparated = SEPARATED.test(text) || /\d\.\d{3}(?!\d)/.test(text);
  return isSeparated ? 'use no thousands separator, as in 1000' : numberHint(text);
}

/** The hint for the number, if there is one, in which a parser of `text` stopped at `position`. */
export function numberHintAt(text: string, position: number): string | undefined {
  // A second point comes after a whole group of digits.
  const before = text.charAt(position) === '.' ? 5 : 3;
  return numberHint(text.slice(Math.max(0, position - before), position + 3));
}

const TOML_NUMBER = /^\s*[\w.-]+\s*=\s*([\d\uff10-\uff19][\d\uff10-\uff19,.'’\s\uff0c]*)(?:#|$)/;

/**
 * The first number in a TOML file that has a separator other than TOML's own `_`. No setting takes
 * a fraction, and a parser would read `100.000` as 100.
 */
export function separatedTomlNumber(text: string): { line: number; hint: string } | undefined {
  for (const [index, line] of text.split('\n').entries()) {
    const hint = wholeNumberHint(TOML_NUMBER.exec(line)?.[1] ?? '');
    if (hint !== undefined) return { line: index + 1, hint };
  }
  return undefined;
}

export function withHint(reason: string, hint: string | undefined): string {
  return hint === undefined ? reason : `${reason}; ${hint}`;
}
