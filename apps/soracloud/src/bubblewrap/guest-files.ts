// All that the host does in folders which a bundle writes. None of it follows a link. The walks are
// left to du and rm, which go by descriptors and so are safe while the bundle moves things.
import { type ChildProcessByStdio, execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { lstat, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { promisify } from 'node:util';
import { ifThere } from '@iroha-ts/planes';
import { type GuestUser, TOOL_ENV } from './guest-user.js';

export async function removeTree({ overseer }: GuestUser, dir: string): Promise<void> {
  const [program, ...args] = [...overseer, 'rm', '-rf', '--one-file-system', '--', dir];
  await promisify(execFile)(program, args, { env: TOOL_ENV, cwd: '/' });
}

/** Moves aside whatever is not a folder where the sandbox will mount one. */
export async function clearMountPoints(root: string, points: readonly string[]): Promise<void> {
  for (const path of points.map((point) => join(root, point))) {
    const found = await ifThere(lstat(path));
    if (found && !found.isDirectory()) await ifThere(rename(path, `${path}.${randomUUID()}`));
  }
}

/** For each line that it reads, it prints a line for each argument: its size in KiB. */
const METER_SCRIPT = `while read -r _; do for dir; do
size=$(du -sxk -- "$dir" 2>/dev/null); echo "\${size%%[!0-9]*}"
done; done`;

/** du gives up when a folder is moved while it is inside. */
const METER_ATTEMPTS = 5;

/** Measures some folders again and again. It keeps a shell, since forking the peer is costly. */
export class DiskMeter {
  private readonly shell: ChildProcessByStdio<Writable, Readable, null>;
  private readonly lines: AsyncIterator<string, undefined>;

  constructor(
    { overseer }: GuestUser,
    private readonly dirs: readonly string[],
  ) {
    const [program, ...args] = [...overseer, 'nice', 'sh', '-c', METER_SCRIPT, 'sh', ...dirs];
    this.shell = spawn(program ?? '', args, {
      env: TOOL_ENV,
      cwd: '/',
      stdio: ['pipe', 'pipe', 'ignore'],
      detached: true,
    });
    this.shell.on('error', () => undefined).stdin.on('error', () => undefined);
    this.lines = createInterface({ input: this.shell.stdout })[Symbol.asyncIterator]();
  }

  /** The bytes that each folder takes on the disk. One call at a time. */
  async measure(): Promise<number[]> {
    for (let attempt = 0; attempt < METER_ATTEMPTS; attempt++) {
      this.shell.stdin.write('\n');
      const sizes: string[] = [];
      while (sizes.length < this.dirs.length) sizes.push((await this.lines.next()).value ?? '');
      if (!sizes.includes('')) return sizes.map((size) => 1024 * Number(size));
    }
    throw new Error('du gives no size');
  }

  close(): void {
    this.shell.stdin.end();
  }
}
