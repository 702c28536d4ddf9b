import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

interface Suites {
  (name: string, body: () => void): void;
  readonly skip: Suites;
}

const hasBubblewrap = (process.env.PATH ?? '')
  .split(delimiter)
  .some((folder) => existsSync(join(folder, 'bwrap')));

/** A suite that needs bubblewrap. Without it the suite is skipped, or fails if `CI` is set. */
export function describeSandboxed(name: string, body: () => void): void {
  if (!hasBubblewrap && process.env.CI) throw new Error(`"${name}" needs bwrap on the PATH`);
  const { describe } = globalThis as unknown as { describe: Suites };
  (hasBubblewrap ? describe : describe.skip)(name, body);
}
