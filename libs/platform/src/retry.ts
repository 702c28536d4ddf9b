export interface RetryOptions {
  /** Ends the waiting: `retry` then rejects with the signal's reason. */
  readonly signal: AbortSignal;
  /** Whether another attempt could succeed. By default it always could. */
  readonly retryable?: (error: unknown) => boolean;
  /** Told of each failure that will be retried. Attempts count from 1. */
  readonly onFailure?: (error: unknown, attempt: number) => void;
  readonly firstDelayMs?: number;
  readonly maxDelayMs?: number;
}

/** Repeats `attempt` until it succeeds, with jittered delays that double from 20 ms to 1 s. */
export async function retry<T>(attempt: () => Promise<T>, options: RetryOptions): Promise<T> {
  const { signal, retryable, onFailure, firstDelayMs = 20, maxDelayMs = 1000 } = options;
  for (let count = 1, delayMs = firstDelayMs; ; count++) {
    signal.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      if (retryable && !retryable(error)) throw error;
      signal.throwIfAborted();
      onFailure?.(error, count);
    }
    await sleep(delayMs * (0.5 + Math.random() / 2), signal);
    delayMs = Math.min(delayMs * 2, maxDelayMs);
  }
}

/** Resolves after the delay, or as soon as the signal aborts. It never rejects. */
export function sleep(delayMs: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) {
      resolve();
      return;
    }
    const wake = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, delayMs);
    signal.addEventListener('abort', wake);
  });
}
