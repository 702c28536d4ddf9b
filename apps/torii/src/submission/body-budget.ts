import type { ServerResponse } from 'node:http';
import { HttpError } from '@iroha-ts/platform';

/** Bodies this small skip the budget, so slow uploads of large ones cannot shut out transfers. */
const SMALL_BODY_BYTES = 64 * 1024;
const BUDGET_BYTES = 128 * 1024 * 1024;

/** Bounds the memory of request bodies, by their declared lengths and before they are read. */
export class BodyBudget {
  private reservedBytes = 0;

  /** Holds `bytes` until the response is over. Throws a 429 if they are not free. */
  reserve(bytes: number, response: ServerResponse): void {
    if (bytes <= SMALL_BODY_BYTES) return;
    if (this.reservedBytes + bytes > BUDGET_BYTES) {
      const message = 'too many large transactions are being received; try again shortly';
      throw new HttpError(429, 'too_many_requests', message, {}, { 'retry-after': '1' });
    }
    this.reservedBytes += bytes;
    response.once('close', () => (this.reservedBytes -= bytes));
  }
}
