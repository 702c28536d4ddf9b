import { type ChildProcess, spawn } from 'node:child_process';
import type { Duplex, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import type { ReplicaExit } from '../driver.js';
import { TOOL_ENV } from './guest-user.js';
import { FD, type SandboxCommand } from './layout.js';

/** A bundle that prints more waits, so that it cannot keep the service busy. */
const OUTPUT_BYTES_PER_MS = 1024;
const MAX_COMPLAINT_LENGTH = 500;

const EXIT_HINTS: Readonly<Record<number, string>> = {
  126: ': its entrypoint cannot be run',
  127: ': its entrypoint, or a program that it needs, was not found',
};

/** One bubblewrap process, from its start to the end of all that it ran. */
export class Sandbox {
  readonly exited: Promise<ReplicaExit>;
  /** Gives the host's id of the sandbox's first process once the bundle is about to run. */
  readonly ready: Promise<number>;
  private readonly child: ChildProcess;
  private readonly control: Duplex;
  private verdict: ReplicaExit | undefined;
  /** The first of what was printed, which before `ready` comes from the tools. */
  private complaint = '';

  constructor(
    { argv: [program = '', ...args], inputs }: SandboxCommand,
    listenerFd: number,
    output: (bytes: Uint8Array) => void,
  ) {
    const pipes = inputs.map(() => 'pipe' as const);
    const child = spawn(program, args, {
      env: TOOL_ENV,
      cwd: '/',
      stdio: ['ignore', 'pipe', 'pipe', listenerFd, 'pipe', 'pipe', ...pipes],
      detached: true,
    });
    this.child = child;
    this.exited = new Promise((resolve) => {
      child.on('error', (error) => (this.complaint = error.message));
      child.once('close', (code) => resolve(this.verdict ?? exitOf(code)));
    });
    const pipe = (fd: number): Duplex => (child.stdio[fd] as Duplex).on('error', () => undefined);
    this.control = pipe(FD.control);
    // Should bubblewrap be killed before the sandbox is tied to it, this ends the sandbox.
    child.once('exit', () => this.control.destroy());
    for (const [at, content] of inputs.entries()) {
      pipe(FD.firstInput + at)
        .end(content)
        .resume();
    }
    for (const fd of [1, 2]) this.relay(pipe(fd), output).catch(() => undefined);
    this.ready = this.awaitStart(text(pipe(FD.info)).catch(() => ''));
  }

  async stop(graceMs: number): Promise<void> {
    this.control.write('.');
    const timer = setTimeout(() => this.kill(), graceMs);
    await this.exited;
    clearTimeout(timer);
  }

  kill(verdict?: ReplicaExit): void {
    const { pid, exitCode, signalCode } = this.child;
    if (pid === undefined || exitCode !== null || signalCode !== null) return;
    this.verdict ??= verdict;
    try {
      process.kill(-pid, 'SIGKILL');
    } catch {
      // It has just ended.
    }
  }

  private async awaitStart(info: Promise<string>): Promise<number> {
    const greeted = new Promise<boolean>((resolve) =>
      this.control.once('data', () => resolve(true)),
    );
    if (await Promise.race([greeted, this.exited.then(() => false)])) {
      return (JSON.parse(await info) as { 'child-pid': number })['child-pid'];
    }
    throw new Error(this.complaint.trim() || 'bubblewrap ended without a word');
  }

  private async relay(stream: Readable, output: (bytes: Uint8Array) => void): Promise<void> {
    for await (const bytes of stream as AsyncIterable<Buffer>) {
      const room = MAX_COMPLAINT_LENGTH - this.complaint.length;
      if (room > 0) this.complaint += bytes.toString('utf8', 0, room);
      output(bytes);
      await delay(bytes.length / OUTPUT_BYTES_PER_MS);
    }
  }
}

function exitOf(code: number | null): ReplicaExit {
  const message =
    code === null ? 'it was killed' : `it exited with the status ${code}${EXIT_HINTS[code] ?? ''}`;
  return { reason: 'exited', message };
}
