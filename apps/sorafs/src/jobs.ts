const FIRST_DELAY_MS = 500;
const MAX_DELAY_MS = 300_000;

export interface JobOptions {
  readonly concurrency: number;
  readonly signal: AbortSignal;
  readonly run: (key: string) => Promise<void>;
  readonly onFailure: (key: string, error: unknown, failures: number) => void;
}

/**
 * Runs one job for each key that is asked for, and again if it is asked for meanwhile. A job that
 * fails is repeated after a growing delay. Nothing here is durable: the ledger says what is to do.
 */
export class Jobs {
  private readonly waiting = new Set<string>();
  private readonly running = new Map<string, Promise<void>>();
  private readonly failures = new Map<string, number>();
  private readonly timers = new Map<string, NodeJS.Timeout>();

  constructor(private readonly options: JobOptions) {}

  get depth(): number {
    return new Set([...this.waiting, ...this.running.keys(), ...this.timers.keys()]).size;
  }

  /** One that has failed waits out its delay. */
  ask(key: string): void {
    if (this.timers.has(key)) return;
    this.waiting.add(key);
    this.pump();
  }

  /** For when there is reason to think that it will now succeed. */
  askNow(key: string): void {
    clearTimeout(this.timers.get(key));
    this.timers.delete(key);
    this.ask(key);
  }

  /** For after the signal has aborted. */
  async finish(): Promise<void> {
    await Promise.all(this.running.values());
    for (const timer of this.timers.values()) clearTimeout(timer);
  }

  private pump(): void {
    const { concurrency, signal } = this.options;
    for (const key of this.waiting) {
      if (this.running.size >= concurrency || signal.aborted) return;
      if (this.running.has(key)) continue;
      this.waiting.delete(key);
      const done = (): void => {
        this.running.delete(key);
        this.pump();
      };
      this.running.set(key, this.attempt(key).then(done));
    }
  }

  private async attempt(key: string): Promise<void> {
    const { run, onFailure, signal } = this.options;
    try {
      await run(key);
      this.failures.delete(key);
    } catch (error) {
      if (signal.aborted) return;
      const failures = (this.failures.get(key) ?? 0) + 1;
      this.failures.set(key, failures);
      onFailure(key, error, failures);
      this.waiting.delete(key);
      const delayMs = Math.min(MAX_DELAY_MS, FIRST_DELAY_MS * 2 ** (failures - 1));
      this.timers.set(
        key,
        setTimeout(() => this.askNow(key), delayMs),
      );
    }
  }
}
