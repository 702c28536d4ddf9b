import { EMPTY_PIECE, type HostedResponse } from './exchange.js';

/** A third of the silence that a caller takes for a failure. */
const KEEP_ALIVE_MS = 10_000;

/** Fills a response's silences with empty pieces, so that a quiet stream is told from a dead peer. */
export async function* keptAlive(
  response: HostedResponse,
  everyMs = KEEP_ALIVE_MS,
): HostedResponse {
  let wake = (): void => undefined;
  const timer = setInterval(() => wake(), everyMs);
  try {
    for (;;) {
      const next = response.next();
      const state = { isSettled: false };
      const settle = (): void => {
        state.isSettled = true;
        wake();
      };
      next.then(settle, settle);
      for (;;) {
        if (!state.isSettled) await new Promise<void>((resolve) => (wake = resolve));
        if (state.isSettled) break;
        yield EMPTY_PIECE;
      }
      const { done, value } = await next;
      if (done) return;
      yield value;
    }
  } finally {
    clearInterval(timer);
    // A read may be pending, which the end of the call interrupts.
    response.return().catch(() => undefined);
  }
}
