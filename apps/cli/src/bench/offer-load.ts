import { setTimeout as sleep } from 'node:timers/promises';
import { isTransient } from '@iroha-ts/client';
import { startsLikeFrame } from '@iroha-ts/codec';
import { BatchReplyFrame } from '@iroha-ts/model';
import { Sender } from './sender.js';
import type { SignedLoad } from './signed-load.js';
import { type Figures, type Schedule, Tally } from './tally.js';
import type { Target } from './target.js';

export interface LoadOptions extends Schedule {
  /** The first block that can hold any of the load. */
  readonly firstHeight: number;
  readonly signal: AbortSignal;
  readonly onProgress?: (seconds: number, sent: number, applied: number) => void;
}

const CONNECTIONS_PER_TORII = 256;
const TICK_MS = 2;
const BLOCK_WAIT_MS = 1000;
const PROGRESS_INTERVAL_MS = 5000;
/** How long after the load a transfer may still get its outcome. */
const MAX_DRAIN_MS = 60_000;

function refusalCode(status: number, body: string): string {
  return /"code":"(\w{1,64})"/.exec(body)?.[1] ?? `http_${status}`;
}

class Run {
  readonly tally: Tally;
  private readonly startedAt = performance.now();
  private readonly senders: Sender[];

  constructor(
    private readonly load: SignedLoad,
    private readonly target: Target,
    private readonly options: LoadOptions,
    private readonly signal: AbortSignal,
  ) {
    this.tally = new Tally(options);
    const { basicAuth, toriiUrls } = target;
    this.senders = toriiUrls.map(
      (url) => new Sender(url, load.route, CONNECTIONS_PER_TORII, basicAuth),
    );
  }

  /** Sends on schedule whatever the answers are, then waits for the stragglers. */
  async offer(): Promise<void> {
    const { tally, senders, load } = this;
    let progressDueMs = PROGRESS_INTERVAL_MS;
    const { batchSize = 1, indexByHash } = load;
    for (const [request, body] of load.bodies.entries()) {
      const first = request * batchSize;
      const index = Math.min(first + batchSize, indexByHash.size) - 1;
      while (tally.intendedAtMs(index) > this.nowMs()) await this.pause(TICK_MS);
      senders[request % senders.length]?.post(body, (status, answer) =>
        this.noteAnswer(first, index, status, answer),
      );
      if (this.nowMs() < progressDueMs) continue;
      this.options.onProgress?.(progressDueMs / 1000, index + 1, tally.applied);
      progressDueMs += PROGRESS_INTERVAL_MS;
    }

    const giveUpAtMs = this.nowMs() + MAX_DRAIN_MS;
    while (tally.settled < indexByHash.size && this.nowMs() < giveUpAtMs) await this.pause(50);
  }

  /** Runs until it is aborted. */
  async follow(firstHeight: number): Promise<void> {
    const { signal } = this;
    for (let height = firstHeight; ;) {
      const block = await this.target.issuer
        .block(height, { waitMs: BLOCK_WAIT_MS, signal })
        .catch(async (error: unknown) => {
          if (!isTransient(error)) throw error;
          await this.pause(100);
        });
      if (!block) continue;
      const seenAtMs = this.nowMs();
      for (const { hash, status } of block.transactions) {
        const index = this.load.indexByHash.get(hash);
        if (index !== undefined) this.tally.committed(index, status, seenAtMs);
      }
      height++;
    }
  }

  close(): void {
    for (const sender of this.senders) sender.close();
  }

  private noteAnswer(first: number, last: number, status: number, answer: string): void {
    if (status >= 300) {
      const code = refusalCode(status, answer);
      for (let index = first; index <= last; index++) this.tally.refused(index, code);
    }
    if (status !== 200 || this.load.batchSize === undefined) return;
    const reply = Buffer.from(answer, 'latin1');
    // A proxy may send the reply in chunks, which the sender does not read.
    if (!startsLikeFrame(reply)) return;
    for (const [at, { error }] of BatchReplyFrame.decode(reply).results.entries()) {
      if (error) this.tally.refused(first + at, error.code);
    }
  }

  private nowMs(): number {
    return performance.now() - this.startedAt;
  }

  private async pause(ms: number): Promise<void> {
    await sleep(ms);
    this.signal.throwIfAborted();
  }
}

/** Offers a load at a fixed rate across the peers, and counts what the blocks show. */
export async function offerLoad(
  load: SignedLoad,
  target: Target,
  options: LoadOptions,
): Promise<Figures> {
  const ended = new AbortController();
  const run = new Run(load, target, options, AbortSignal.any([options.signal, ended.signal]));
  try {
    await Promise.race([run.offer(), run.follow(options.firstHeight)]);
    return run.tally.figures();
  } finally {
    ended.abort();
    run.close();
  }
}
