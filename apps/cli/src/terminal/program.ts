import { readFileSync } from 'node:fs';
import { wholeNumberHint, withHint } from '@iroha-ts/codec';
import { Command, InvalidArgumentError } from 'commander';
import { oneLine } from './output.js';
import { streams } from './streams.js';

export function createProgram(name: string, description: string): Command {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return new Command(name)
    .description(description)
    .version((JSON.parse(manifest) as { version: string }).version)
    .configureHelp({ showGlobalOptions: true })
    .exitOverride()
    .configureOutput({
      writeOut: (text) => streams().stdout.write(text),
      writeErr: (text) => streams().stderr.write(text),
      outputError: (message, write) => write(`${oneLine(message)}\n`),
    });
}

/** Text for `addHelpText('after', ...)`. */
export function examples(...commands: string[]): string {
  return `\nExamples:\n${commands.map((command) => `  ${command}`).join('\n')}`;
}

/** A parser for a flag that takes a whole number. */
export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text.trim()) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
    const expected = `Expected a whole number ${range}`;
    throw new InvalidArgumentError(`${withHint(expected, wholeNumberHint(text))}.`);
  };
}

/** A parser for a flag that takes one of some words, in any case. */
export function oneOf<const T extends string>(words: readonly T[]): (text: string) => T {
  return (text) => {
    const word = words.find((each) => each.toLowerCase() === text.trim().toLowerCase());
    if (word === undefined) throw new InvalidArgumentError(`Expected ${words.join(', ')}.`);
    return word;
  };
}

/** A parser for a flag that may be given more than once. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}
