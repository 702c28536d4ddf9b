/** Wakes whoever is waiting for something to change. */
export class Bell {
  private readonly waiters = new Set<() => void>();

  ring(): void {
    for (const wake of this.waiters) wake();
  }

  /** Resolves at the next ring, after `timeoutMs`, or once the signal has aborted. */
  wait(signal: AbortSignal, timeoutMs = Infinity): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.waiters.delete(wake);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      const timer = timeoutMs === Infinity ? undefined : setTimeout(wake, timeoutMs);
      this.waiters.add(wake);
      signal.addEventListener('abort', wake);
      if (signal.aborted) wake();
    });
  }

  /** Whether the condition came to hold in time. It is tested at each ring. */
  async until(holds: () => boolean, signal: AbortSignal, timeoutMs: number): Promise<boolean> {
    const deadlineMs = performance.now() + timeoutMs;
    while (!holds()) {
      const leftMs = deadlineMs - performance.now();
      if (leftMs <= 0 || signal.aborted) return false;
      await this.wait(signal, leftMs);
    }
    return true;
  }
}
