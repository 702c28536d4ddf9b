/** However slow or idle the chain is, this many may wait: a burst, or work for when it resumes. */
export const MIN_PACED_CAPACITY = 8192;

/**
 * How many transactions may wait, so that the newest is committed within `maxWaitMs`: as many as the
 * chain has committed in that time. A longer queue would commit no more, and costs memory and time.
 */
export class Pace {
  private readonly recent: { readonly timeMs: number; readonly count: number }[] = [];
  private committed = 0;

  /** @param maxWaitMs zero for no limit */
  constructor(private readonly maxWaitMs: number) {}

  get capacity(): number {
    return this.maxWaitMs === 0 ? Infinity : Math.max(MIN_PACED_CAPACITY, this.committed);
  }

  noteBlock(timeMs: number, count: number): void {
    this.recent.push({ timeMs, count });
    this.committed += count;
    while (this.recent[0] !== undefined && this.recent[0].timeMs <= timeMs - this.maxWaitMs) {
      this.committed -= this.recent[0].count;
      this.recent.shift();
    }
  }
}
