import type { StateChange } from '@iroha-ts/ledger';
import { GENESIS_HEIGHT } from '@iroha-ts/model';

interface Waiter {
  readonly isDue: () => boolean;
  readonly wake: () => void;
}

const MAX_WAITERS = 1024;

/** When each table last changed, so that a plane sleeps through blocks that are not its concern. */
export class TableChanges {
  private readonly heights: number[] = [];
  private readonly waiters = new Set<Waiter>();
  /** Any table may have changed up to this height. */
  private loadedHeight = 0;

  constructor(private readonly draining: AbortSignal) {
    draining.addEventListener('abort', () => this.waiters.forEach(({ wake }) => wake()));
  }

  loaded(height: number): void {
    this.loadedHeight = height;
    this.wakeDue();
  }

  committed(height: number, changes: readonly StateChange[]): void {
    if (height === GENESIS_HEIGHT) this.loadedHeight = height;
    for (const { table } of changes) this.heights[table] = height;
    this.wakeDue();
  }

  /** Gives the height of the tables' last change, once that is past `height` or time is up. */
  async after(height: number, tables: readonly number[], waitMs: number): Promise<number> {
    const last = (): number =>
      Math.max(this.loadedHeight, ...tables.map((table) => this.heights[table] ?? 0));
    const isDue = (): boolean => last() > height;
    if (isDue() || this.draining.aborted || this.waiters.size >= MAX_WAITERS) return last();
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.waiters.delete(waiter);
        resolve();
      };
      const waiter = { isDue, wake };
      const timer = setTimeout(wake, waitMs);
      this.waiters.add(waiter);
    });
    return last();
  }

  private wakeDue(): void {
    for (const { isDue, wake } of this.waiters) if (isDue()) wake();
  }
}
