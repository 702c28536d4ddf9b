import { execFile, type ExecFileOptions } from 'node:child_process';

/** The environment of a Go program that ends too soon for collecting its garbage to pay. */
export const SHORT_GO_RUN = { GOGC: '400', GOMAXPROCS: '1' };

export interface RunOptions extends ExecFileOptions {
  readonly input?: string;
  readonly isBackground?: boolean;
}

/** Work with no deadline gets the processor while the rehearsal waits. A peer would starve so. */
function commandLine(words: readonly string[], isBackground = false): [string, string[]] {
  const [program = '', ...args] = isBackground ? ['nice', '-n', '10', ...words] : words;
  return [program, args];
}

/** Runs a program to its end and gives its standard output. A failure has all that it printed. */
export function run(
  command: string,
  args: readonly string[],
  { input, isBackground, ...options }: RunOptions = {},
): Promise<string> {
  return new Promise((resolve, reject) => {
    const timeout = isBackground ? 1_500_000 : 300_000;
    const limits = { encoding: 'utf8', maxBuffer: 64 << 20, timeout } as const;
    const line = commandLine([command, ...args], isBackground);
    const child = execFile(...line, { ...options, ...limits }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}${stdout}`));
      else resolve(stdout);
    });
    // A program may end without reading its input.
    child.stdin?.on('error', () => undefined).end(input);
  });
}
