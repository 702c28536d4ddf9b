import { EventEmitter, once } from 'node:events';
import { type Database, errorMessage, type ServiceContext } from '@iroha-ts/platform';
import type { Halt } from './halt.js';
import type { ExecutorMetrics } from './metrics.js';
import { type AppliedBlock, storeRun, type StoreOutcome } from './state-store.js';

/** How far the state in memory may run ahead of Postgres before `room` makes the caller wait. */
const MAX_LAG_BLOCKS = 64;
const MAX_LAG_CHANGES = 200_000;
/** How long a drain keeps trying. What is left is replayed from Kura at the next start. */
const DRAIN_RETRY_MS = 2000;

/** Stores committed heights in order, behind the state in memory, and through outages. */
export class WriteBehind {
  private readonly pending: AppliedBlock[] = [];
  private readonly progress = new EventEmitter();
  private readonly abandon = new AbortController();
  private writing: Promise<void> | undefined;
  private failed = false;

  constructor(
    private readonly context: ServiceContext,
    private readonly database: Database,
    private readonly halt: Halt,
    private readonly metrics: ExecutorMetrics,
    /** Told of each height once it can be read. */
    private readonly onStored: (height: number) => void,
  ) {}

  push(block: AppliedBlock): void {
    this.pending.push(block);
    if (!this.failed) this.writing ??= this.write();
  }

  /** Resolves once the lag allows another height. */
  async room(): Promise<void> {
    const { signal } = this.context;
    while (this.isFull() && !this.halt.isHalted) {
      await once(this.progress, 'step', { signal }).catch(() => signal.throwIfAborted());
    }
    this.halt.throwIfHalted();
  }

  /** Announces a height that can now be read. */
  noteStored(height: number): void {
    this.metrics.storedHeight.set(height);
    this.onStored(height);
  }

  async drain(): Promise<void> {
    const timer = setTimeout(() => this.abandon.abort(), DRAIN_RETRY_MS);
    await this.writing;
    clearTimeout(timer);
  }

  private isFull(): boolean {
    const changes = this.pending.reduce((sum, block) => sum + block.changes.length, 0);
    return this.pending.length >= MAX_LAG_BLOCKS || changes >= MAX_LAG_CHANGES;
  }

  private async write(): Promise<void> {
    try {
      while (this.pending.length > 0 && !this.failed) {
        const run = [...this.pending];
        const startedAtMs = performance.now();
        const outcome = await this.database.retry((sql) => storeRun(sql, run), this.abandon.signal);
        this.metrics.storeTime.observe(performance.now() - startedAtMs);
        this.settle(run, outcome);
        this.progress.emit('step');
      }
    } catch (error) {
      this.failed = true;
      if (this.abandon.signal.aborted) {
        this.context.log.warn({ heights: this.pending.length }, 'left heights to replay from Kura');
      } else {
        this.context.fatal('store_failed', `cannot store the state: ${errorMessage(error)}`);
      }
    }
    this.writing = undefined;
  }

  private settle(run: readonly AppliedBlock[], { kind, height }: StoreOutcome): void {
    this.failed = kind !== 'stored';
    if (kind === 'stored') {
      this.pending.splice(0, run.length);
      this.noteStored(height);
    } else if (kind === 'diverged') {
      const explanation = `another writer stored a different block at height ${height}`;
      this.halt.because('state_on_another_chain', explanation);
    } else {
      const message =
        `the state in Postgres went back to height ${height}; ` +
        'at its next start the executor replays the rest from Kura';
      this.context.fatal('state_rolled_back', message);
    }
  }
}
