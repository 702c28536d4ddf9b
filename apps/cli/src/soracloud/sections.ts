import { oneLine, table } from '../terminal/output.js';

/** A titled table, indented. It is left out if it has no row. */
export function section(title: string, rows: readonly (readonly string[])[]): string[] {
  const lines = table(rows.map((row) => row.map(oneLine)));
  return rows.length === 0 ? [] : ['', title, ...lines.map((line) => `  ${line}`)];
}
