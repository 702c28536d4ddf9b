import { setTimeout as sleep } from 'node:timers/promises';

export interface WaitOptions {
  readonly timeoutMs?: number;
  readonly intervalMs?: number;
}

type Unmet = false | null | undefined;

/**
 * Polls until `condition` gives anything but false, null or undefined, and resolves to that. A
 * throw counts as "not yet"; the last one is named if time runs out.
 */
export async function waitFor<T>(
  condition: () => T | Unmet | Promise<T | Unmet>,
  what: string,
  { timeoutMs = 30_000, intervalMs = 50 }: WaitOptions = {},
): Promise<T> {
  const deadline = performance.now() + timeoutMs;
  while (true) {
    let lastFailure = '';
    try {
      const value = await condition();
      if (value !== false && value !== null && value !== undefined) return value;
    } catch (error) {
      lastFailure = `; last failure: ${String(error)}`;
    }
    if (performance.now() > deadline) {
      throw new Error(`timed out after ${timeoutMs} ms waiting for ${what}${lastFailure}`);
    }
    await sleep(intervalMs);
  }
}
