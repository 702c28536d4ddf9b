import type { Command } from 'commander';
import type { OutputFormat } from '../terminal/output.js';

export interface GlobalOptions {
  readonly config?: string;
  readonly metadata?: string;
  /** Left out, the ledger and ops commands print JSON and the others text. */
  readonly outputFormat?: OutputFormat;
}

/**
 * A command's action. Its module is imported only when the command runs, which keeps start-up and
 * `--help` quick. It gets the command's own options joined to the global ones, then its argument.
 */
export function lazily(
  load: () => Promise<(options: never, argument: string) => Promise<void>>,
): (this: Command) => Promise<void> {
  return async function (this: Command) {
    const action = await load();
    await action(this.optsWithGlobals<never>(), this.args[0] ?? '');
  };
}
