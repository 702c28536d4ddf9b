// The limits that no rlimit expresses, kept by looking at what a sandbox uses.
import { readdir, readFile } from 'node:fs/promises';
import { sleep } from '@iroha-ts/platform';
import type { DiskMeter } from './guest-files.js';

export interface Quota {
  /** How a message names it. */
  readonly what: string;
  readonly dir: string;
  readonly maxBytes: number;
}

/** What the sandbox's own two processes may hold. */
const OWN_MEMORY_BYTES = 24 * 2 ** 20;
/** A volume that starts over its limit may still take some folders and links. */
const SLACK_BYTES = 256 * 1024;
/** Measuring a disk takes at most one part in this many of the time. */
const REST_FACTOR = 20;
/** But a busy machine must not stop the looks: they are at most this many intervals apart. */
const MAX_REST_INTERVALS = 30;

/** `pid` is the sandbox's first process, whose /proc lists that sandbox's processes alone. */
async function memoryOf(pid: number): Promise<number> {
  const proc = `/proc/${pid}/root/proc`;
  let kibibytes = 0;
  for (const name of await readdir(proc)) {
    if (!/^\d+$/.test(name)) continue;
    const status = await readFile(`${proc}/${name}/status`, 'latin1').catch(() => '');
    for (const [, size] of status.matchAll(/^(?:RssAnon|RssShmem|VmSwap):\s+(\d+)/gm)) {
      kibibytes += Number(size);
    }
  }
  return 1024 * kibibytes;
}

export interface Watch {
  readonly intervalMs: number;
  readonly signal: AbortSignal;
}

/** Resolves with the breach, or with undefined once the signal has aborted. */
export async function watchMemory(
  pid: number,
  maxBytes: number,
  { intervalMs, signal }: Watch,
): Promise<string | undefined> {
  while (!signal.aborted) {
    if ((await memoryOf(pid)) > maxBytes + OWN_MEMORY_BYTES) {
      return `it used more than its ${maxBytes} bytes of memory`;
    }
    await sleep(intervalMs, signal);
  }
  return undefined;
}

export class DiskWatch {
  private atStart: readonly number[] = [];
  private latest: readonly number[] = [];

  constructor(
    private readonly quotas: readonly Quota[],
    private readonly meter: DiskMeter,
  ) {}

  async begin(): Promise<void> {
    this.atStart = this.latest = await this.meter.measure();
  }

  get wasFull(): boolean {
    return this.isOver(this.atStart);
  }

  get isFull(): boolean {
    return this.isOver(this.latest);
  }

  /** As `watchMemory`. What was over its limit at the start may stay so, but not grow. */
  async watch({ intervalMs, signal }: Watch): Promise<string | undefined> {
    const allowed = this.quotas.map(({ maxBytes }, at) => {
      const before = this.atStart[at] ?? 0;
      return before > maxBytes ? before + SLACK_BYTES : maxBytes;
    });
    for (let restMs = intervalMs; ;) {
      await sleep(restMs, signal);
      if (signal.aborted) return undefined;
      const startMs = performance.now();
      const sizes = (this.latest = await this.meter.measure());
      const broken = this.quotas.find((_, at) => (sizes[at] ?? 0) > (allowed[at] ?? 0));
      if (broken) return `${broken.what} grew past its ${broken.maxBytes} bytes`;
      const earnedMs = REST_FACTOR * (performance.now() - startMs);
      restMs = Math.min(Math.max(intervalMs, earnedMs), MAX_REST_INTERVALS * intervalMs);
    }
  }

  private isOver(sizes: readonly number[]): boolean {
    return this.quotas.some(({ maxBytes }, at) => (sizes[at] ?? 0) > maxBytes);
  }
}
