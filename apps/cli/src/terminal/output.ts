import { printJson } from '@iroha-ts/codec';

export type OutputFormat = 'text' | 'json';

/** Text from a file or a server, made safe for one line of a terminal. */
export function oneLine(text: string): string {
  return text
    .trim()
    .replace(/\s*\n\s*/g, ' ')
    .replace(
      /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
}

/** A command's result, on stdout. */
export function print(
  format: OutputFormat | undefined,
  value: unknown,
  lines: readonly string[],
): void {
  const text = format === 'json' ? printJson(value, { indent: 2 }) : lines.join('\n');
  process.stdout.write(`${text}\n`);
}

/** Progress and warnings go to stderr, so that stdout holds only the result. */
export function inform(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** Rows with their columns lined up. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widthOf = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthOf(column)))
      .join('  ')
      .trimEnd(),
  );
}

/** One word of a POSIX shell command. */
export function shellWord(text: string): string {
  return /^[\p{L}\p{N}_./:=@+-]+$/u.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
