import type { IncomingMessage } from 'node:http';
import { allowSlowRequest } from '@iroha-ts/platform';

/** An upload gets a minute, and then has to keep up 64 KiB a second. */
const GRACE_MS = 60_000;
const MIN_BYTES_PER_MS = 64;

/** Takes the place of the server's limit on a request's time, which no large body would meet. */
export class Pace {
  private dueMs = performance.now() + GRACE_MS;

  constructor(private readonly request: IncomingMessage) {
    const restore = allowSlowRequest(request.socket);
    const timer = setInterval(() => {
      const isOver = request.complete || request.socket.destroyed;
      if (!isOver && performance.now() < this.dueMs) return;
      clearInterval(timer);
      restore();
      if (!isOver) request.socket.destroy();
    }, 1000).unref();
  }

  /** The body as it arrives. What the reader leaves is discarded. */
  async *pieces(): AsyncGenerator<Buffer> {
    for await (const piece of piecesOfBody(this.request)) {
      const earnedMs = piece.length / MIN_BYTES_PER_MS;
      this.dueMs = Math.min(this.dueMs + earnedMs, performance.now() + GRACE_MS);
      yield piece;
    }
  }
}

export async function* piecesOfBody(request: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    yield* request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
  } finally {
    // A client that is still sending would otherwise never read a refusal.
    request.resume();
  }
}
