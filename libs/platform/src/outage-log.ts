import { errorMessage, type Logger } from './logger.js';

const REMINDER_MS = 30_000;

/** Tracks one dependency, and logs when it goes, now and then while it is away, and when it is back. */
export class OutageLog {
  private cause: string | undefined;
  private loggedAtMs = 0;

  constructor(
    private readonly log: Logger,
    private readonly dependency: string,
  ) {}

  /** Why the dependency is away, or undefined if the last word was a success. */
  get problem(): string | undefined {
    return this.cause;
  }

  /** Fits `RetryOptions.onFailure`. */
  readonly failed = (error: unknown): void => {
    const isNews = this.cause === undefined || performance.now() - this.loggedAtMs > REMINDER_MS;
    this.cause = errorMessage(error);
    if (!isNews) return;
    this.loggedAtMs = performance.now();
    const { dependency, cause } = this;
    this.log.warn({ dependency, cause }, `waiting for ${dependency}`);
  };

  succeeded(): void {
    if (this.cause === undefined) return;
    this.cause = undefined;
    this.log.info({ dependency: this.dependency }, `${this.dependency} is available`);
  }
}
