import { HttpError } from '@iroha-ts/platform';
import type { FastifyRequest } from 'fastify';
import type { Gauge } from 'prom-client';
import { integerParameter } from '../http/parameters.js';
import type { ChainFollower } from './chain-follower.js';

const MAX_WAIT_MS = 60_000;
const MAX_WAITERS = 10_000;
/** An expiry or a closed connection comes with no new height, so a waiter also looks this often. */
const RECHECK_MS = 1000;

/** Serves `wait_ms`: repeats a look-up at each new height until its answer is final. */
export class LongPoll {
  private held = 0;

  constructor(
    private readonly chain: ChainFollower,
    private readonly draining: AbortSignal,
    private readonly waiters: Gauge,
    private readonly maxWaiters = MAX_WAITERS,
  ) {}

  /** Gives the final answer, or the latest one when the time is up or the service drains. */
  async hold<T>(
    request: FastifyRequest,
    lookUp: () => Promise<T>,
    isFinal: (answer: T) => boolean,
  ): Promise<T> {
    const waitMs = Math.min(integerParameter(request, 'wait_ms') ?? 0, MAX_WAIT_MS);
    const deadlineMs = performance.now() + waitMs;
    // Taken before each look-up, so that a height which arrives during it is not slept through.
    let height = this.chain.height;
    let answer = await lookUp();
    if (waitMs === 0 || isFinal(answer)) return answer;
    if (this.held >= this.maxWaiters) {
      const message = `${this.maxWaiters} requests are already waiting; ask without wait_ms`;
      throw new HttpError(429, 'too_many_waiters', message, {}, { 'retry-after': '1' });
    }
    this.waiters.set(++this.held);
    try {
      while (!isFinal(answer) && !this.draining.aborted && !request.socket.destroyed) {
        const leftMs = deadlineMs - performance.now();
        if (leftMs <= 0) break;
        await this.chain.changeFrom(height, Math.min(Math.ceil(leftMs), RECHECK_MS));
        height = this.chain.height;
        answer = await lookUp();
      }
      return answer;
    } finally {
      this.waiters.set(--this.held);
    }
  }
}
