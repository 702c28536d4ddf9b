import { ToriiError } from './errors.js';

const FIRST_PAUSE_MS = 50;
const MAX_PAUSE_MS = 1000;
const MAX_RETRY_AFTER_MS = 10_000;

/** Growing pauses between attempts. */
export class Backoff {
  private pauseMs = FIRST_PAUSE_MS;

  reset(): void {
    this.pauseMs = FIRST_PAUSE_MS;
  }

  /** Longer if Torii's refusal asks for that. */
  nextPauseMs(failure: unknown): number {
    const retryAfterMs = failure instanceof ToriiError ? (failure.retryAfterMs ?? 0) : 0;
    return Math.max(this.pauseMs, Math.min(retryAfterMs, MAX_RETRY_AFTER_MS));
  }

  /** It resolves early when the signal aborts. */
  pause(failure: unknown, signal: AbortSignal | undefined): Promise<void> {
    const ms = this.nextPauseMs(failure);
    this.pauseMs = Math.min(this.pauseMs * 2, MAX_PAUSE_MS);
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, signal?.aborted ? 0 : ms);
      signal?.addEventListener('abort', wake);
    });
  }
}
