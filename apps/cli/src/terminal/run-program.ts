import type { Command } from 'commander';
import { messageOf } from './cli-error.js';
import { oneLine } from './output.js';

/** Runs a command line. A failure of any kind becomes one line on stderr and exit code 1. */
export async function runProgram(program: Command): Promise<void> {
  // `iroha ... | head` closes the pipe early, which is no failure of ours.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = 1;
  });
  try {
    await program.parseAsync();
  } catch (error) {
    process.stderr.write(`error: ${oneLine(messageOf(error))}\n`);
    process.exitCode = 1;
  }
}
