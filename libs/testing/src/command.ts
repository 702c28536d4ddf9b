import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { workspaceRoot } from './vectors.js';

export type CommandName = 'iroha' | 'kagami' | 'sorafs_cli';

export interface CommandResult {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface CommandOptions {
  readonly input?: string | Uint8Array;
  readonly cwd?: string;
  /** Added to this process's environment. */
  readonly env?: NodeJS.ProcessEnv;
}

export function commandScript(command: CommandName): string {
  return join(workspaceRoot, 'apps/cli/bin', `${command}.js`);
}

/** Runs a built command to its end. A non-zero exit is a result, not a rejection. */
export function runCommand(
  command: CommandName,
  args: readonly string[],
  { input, cwd, env }: CommandOptions = {},
): Promise<CommandResult> {
  return new Promise((resolve, reject) => {
    const child = spawn(process.execPath, [commandScript(command), ...args], {
      cwd,
      env: { ...process.env, ...env },
    });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (text: string) => (output[name] += text));
    }
    child.on('error', reject).on('close', (code) => resolve({ code, ...output }));
    // A command may end without reading its input.
    child.stdin.on('error', () => undefined).end(input);
  });
}
