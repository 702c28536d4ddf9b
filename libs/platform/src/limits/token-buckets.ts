interface Bucket {
  tokens: number;
  atMs: number;
}

/** About 20 MB. */
const MAX_TRACKED_CLIENTS = 100_000;

/**
 * A token bucket for each client. They are kept in two generations, and the older is dropped when
 * the newer is full, so only a client that was silent among very many others starts afresh.
 */
export class TokenBuckets {
  private recent = new Map<string, Bucket>();
  private older = new Map<string, Bucket>();

  constructor(
    private readonly perSecond: number,
    private readonly burst: number,
    private readonly maxClients = MAX_TRACKED_CLIENTS,
  ) {}

  get size(): number {
    return this.recent.size + this.older.size;
  }

  /**
   * Takes `cost` tokens and gives zero, or takes none and gives the milliseconds to wait. One token
   * is enough for any cost: the rest is owed, so that a batch above the burst is not shut out.
   */
  take(client: string, cost: number, nowMs: number): number {
    const bucket = this.recent.get(client) ?? this.admit(client, nowMs);
    const earned = ((nowMs - bucket.atMs) * this.perSecond) / 1000;
    bucket.tokens = Math.min(this.burst, bucket.tokens + earned);
    bucket.atMs = nowMs;
    if (bucket.tokens < 1) return ((1 - bucket.tokens) * 1000) / this.perSecond;
    bucket.tokens -= cost;
    return 0;
  }

  private admit(client: string, nowMs: number): Bucket {
    const bucket = this.older.get(client) ?? { tokens: this.burst, atMs: nowMs };
    if (this.recent.size >= this.maxClients / 2) {
      this.older = this.recent;
      this.recent = new Map();
    }
    this.recent.set(client, bucket);
    return bucket;
  }
}
