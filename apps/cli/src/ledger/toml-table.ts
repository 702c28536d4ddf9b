import { didYouMean, quote, wholeNumberHint, withHint } from '@iroha-ts/codec';
import { CliError, reading } from '../terminal/cli-error.js';

/** Typed reads from one table of a TOML file. A complaint names the key and never its value. */
export class TomlTable {
  constructor(
    private readonly values: Readonly<Record<string, unknown>>,
    private readonly prefix = '',
  ) {}

  has(key: string): boolean {
    return Object.hasOwn(this.values, key);
  }

  allowOnly(...known: string[]): void {
    const unknown = Object.keys(this.values).find((key) => !known.includes(key));
    if (unknown === undefined) return;
    const given = quote(this.prefix + unknown) + didYouMean(unknown, known);
    const message = `unknown key ${given}; the keys here are ${known.join(', ')}`;
    throw new CliError('bad_configuration', message);
  }

  /** A table that is absent counts as empty. */
  table(key: string): TomlTable {
    const value = this.values[key] ?? {};
    if (Object.prototype.toString.call(value) !== '[object Object]')
      throw this.wrong(key, 'a table');
    return new TomlTable(value as Record<string, unknown>, `${this.prefix}${key}.`);
  }

  text(key: string): string {
    const value = this.values[key];
    if (typeof value === 'string' && value.trim() !== '') return value;
    if (this.has(key)) throw this.wrong(key, 'text in quotes, and not empty');
    throw new CliError('bad_configuration', `${this.prefix}${key} is missing`);
  }

  parsed<T>(key: string, parse: (text: string) => T): T {
    const text = this.text(key).trim();
    return reading(this.prefix + key, () => parse(text));
  }

  integer(key: string, min: number, max: number): number | undefined {
    const value = this.values[key];
    if (value === undefined) return undefined;
    if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) {
      return value;
    }
    const hint = typeof value === 'string' ? wholeNumberHint(value) : undefined;
    throw this.wrong(key, withHint(`a whole number from ${min} to ${max}`, hint));
  }

  boolean(key: string): boolean | undefined {
    const value = this.values[key];
    if (value === undefined || typeof value === 'boolean') return value;
    throw this.wrong(key, 'true or false');
  }

  private wrong(key: string, expected: string): CliError {
    return new CliError('bad_configuration', `${this.prefix}${key} must be ${expected}`);
  }
}
