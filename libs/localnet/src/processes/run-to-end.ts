import { spawn, type SpawnOptions } from 'node:child_process';
import { errorMessage } from '../errors.js';

export interface Outcome {
  readonly succeeded: boolean;
  /** Both output streams, or the reason that the program could not be run. */
  readonly output: string;
}

/** Runs a short program. Even when aborted, it has ended by the time that this resolves. */
export function runToEnd(
  command: string,
  args: readonly string[],
  { timeout = 600_000, ...options }: SpawnOptions = {},
): Promise<Outcome> {
  return new Promise((resolve) => {
    let output = '';
    const append = (text: string): void => void (output += text);
    try {
      const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
      child.stdout.setEncoding('utf8').on('data', append);
      child.stderr.setEncoding('utf8').on('data', append);
      child.on('error', (error) => append(error.message));
      // Node's own `timeout` keeps its timer running when the program does not exist.
      const timer = setTimeout(() => child.kill('SIGKILL'), timeout);
      child.on('close', (code) => {
        clearTimeout(timer);
        resolve({ succeeded: code === 0, output });
      });
    } catch (error) {
      resolve({ succeeded: false, output: errorMessage(error) });
    }
  });
}
