import type { Table } from '@iroha-ts/ledger';
import {
  isUnavailable,
  type OutageLog,
  retry,
  type ServiceContext,
  sleep,
} from '@iroha-ts/platform';
import type { Neighbours } from '../neighbours.js';
import { TransactionRejected } from './submitter.js';

export interface WatchOptions {
  /** Also reacts when this long has passed without a change. */
  readonly everyMs?: number;
}

export interface WatchModules {
  readonly context: Pick<ServiceContext, 'log' | 'signal'>;
  readonly executor: Pick<Neighbours['tables'], 'awaitTableChange'>;
  readonly outage: OutageLog;
  readonly requireCurrent: () => Promise<void>;
}

/** Changes in consecutive blocks are answered together. */
const REST_MS = 50;
const FIRST_RETRY_MS = 250;
const MAX_RETRY_MS = 30_000;

/** Sleeps in a long poll, which blocks that change only other tables do not end. */
export class TableWatch {
  private seenHeight = 0;

  constructor(
    private readonly tables: readonly Table<unknown>[],
    private readonly modules: WatchModules,
  ) {}

  async run(
    react: () => void | Promise<void>,
    { everyMs = Infinity }: WatchOptions,
  ): Promise<void> {
    const { log, signal } = this.modules.context;
    const isDraining = (): boolean => signal.aborted;
    for (let waitMs = Infinity, retryMs = FIRST_RETRY_MS; !isDraining();) {
      try {
        await this.change(waitMs);
        await retry(this.modules.requireCurrent, { signal });
        await react();
        [waitMs, retryMs] = [everyMs, FIRST_RETRY_MS];
      } catch (error) {
        if (isDraining()) return;
        log[isUnavailable(error) ? 'warn' : 'error']({ err: error }, 'following the ledger failed');
        // The same state would reject it again, and each attempt is a block.
        waitMs = error instanceof TransactionRejected ? everyMs : Math.min(everyMs, retryMs);
        retryMs = Math.min(2 * retryMs, MAX_RETRY_MS);
      }
      await sleep(REST_MS, signal);
    }
  }

  /** Ends at a change, or after `waitMs`. The first call ends as soon as there is a state. */
  private async change(waitMs: number): Promise<void> {
    const draining = this.modules.context.signal;
    const waiting = new AbortController();
    const end = (): void => waiting.abort();
    const timer = waitMs === Infinity ? undefined : setTimeout(end, waitMs);
    draining.addEventListener('abort', end);
    try {
      await this.poll(waiting.signal);
    } catch (error) {
      if (draining.aborted || !waiting.signal.aborted) throw error;
    } finally {
      clearTimeout(timer);
      draining.removeEventListener('abort', end);
    }
  }

  private async poll(signal: AbortSignal): Promise<void> {
    const { executor, outage } = this.modules;
    const tables = this.tables.map(({ id }) => id);
    for (;;) {
      const { height } = await retry(
        () => {
          // After an outage it asks for an answer at once, to learn that the outage is over.
          const afterHeight = outage.problem === undefined ? this.seenHeight : 0;
          return executor.awaitTableChange({ tables, afterHeight }, { signal });
        },
        { signal, onFailure: outage.failed },
      );
      outage.succeeded();
      if (height !== this.seenHeight) {
        this.seenHeight = height;
        return;
      }
      await sleep(REST_MS, signal);
    }
  }
}
