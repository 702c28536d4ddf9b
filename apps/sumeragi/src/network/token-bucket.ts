/** Allows a burst of `capacity`, and then `perSecond`. */
export class TokenBucket {
  private tokens: number;
  private filledAtMs = performance.now();

  constructor(
    private readonly capacity: number,
    private readonly perSecond: number,
  ) {
    this.tokens = capacity;
  }

  take(): boolean {
    const nowMs = performance.now();
    const earned = ((nowMs - this.filledAtMs) * this.perSecond) / 1000;
    this.tokens = Math.min(this.capacity, this.tokens + earned);
    this.filledAtMs = nowMs;
    if (this.tokens < 1) return false;
    this.tokens -= 1;
    return true;
  }
}
