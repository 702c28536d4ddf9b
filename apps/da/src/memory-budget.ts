import { refusal } from './refusals.js';

/** No request counts as less, which bounds their number too. */
const LEAST_BYTES = 2 * 1024 * 1024;

/** Bounds the bytes that requests hold at once. One that is alone always fits. */
export class MemoryBudget {
  private heldBytes = 0;

  constructor(private readonly maxBytes: number) {}

  async hold<T>(bytes: number, work: () => Promise<T>): Promise<T> {
    const share = Math.max(bytes, LEAST_BYTES);
    if (this.heldBytes > 0 && this.heldBytes + share > this.maxBytes) {
      throw refusal('too_many_requests', 'too many blobs are in progress; try again shortly');
    }
    this.heldBytes += share;
    try {
      return await work();
    } finally {
      this.heldBytes -= share;
    }
  }
}
