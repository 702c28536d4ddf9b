import { setImmediate, setTimeout } from 'node:timers/promises';
import { CodedError } from '@iroha-ts/codec';

export interface BatcherOptions<Item, Result> {
  /** Gives one result for each item, in order. If it rejects, so does every item of the batch. */
  readonly flush: (items: Item[]) => Promise<readonly Result[]>;
  /** The most items that are waiting or being flushed. */
  readonly maxItems: number;
  /** The same bound in bytes. An item of any size is taken when nothing else is held. */
  readonly maxBytes?: number;
  readonly maxBatchItems?: number;
  /** A batch stays within this, unless it is one item. */
  readonly maxBatchBytes?: number;
  /** The least time between the starts of two flushes: it trades latency for fewer of them. */
  readonly minIntervalMs?: () => number;
}

export class BatcherFullError extends CodedError {
  constructor(items: number, bytes: number) {
    super('batcher_full', `${items} items of ${bytes} bytes are already waiting`, { items, bytes });
  }
}

interface Entry<Item, Result> {
  readonly item: Item;
  readonly bytes: number;
  readonly resolve: (result: Result) => void;
  readonly reject: (error: unknown) => void;
}

/** Group commit: one flush is in flight, and what arrives meanwhile forms the next, in order. */
export class Batcher<Item, Result> {
  private readonly waiting: Entry<Item, Result>[] = [];
  private heldItems = 0;
  private heldBytes = 0;
  private flushedAtMs = -Infinity;
  private running: Promise<void> | undefined;

  constructor(private readonly options: BatcherOptions<Item, Result>) {}

  /** How many items are waiting or being flushed. */
  get size(): number {
    return this.heldItems;
  }

  hasRoom(bytes = 0): boolean {
    const { maxItems, maxBytes = Infinity } = this.options;
    return (
      this.heldItems === 0 || (this.heldItems < maxItems && this.heldBytes + bytes <= maxBytes)
    );
  }

  /** Resolves with the item's result. Rejects with a `BatcherFullError` if there is no room. */
  add(item: Item, bytes = 0): Promise<Result> {
    if (!this.hasRoom(bytes)) {
      return Promise.reject(new BatcherFullError(this.heldItems, this.heldBytes));
    }
    this.heldItems++;
    this.heldBytes += bytes;
    return new Promise((resolve, reject) => {
      this.waiting.push({ item, bytes, resolve, reject });
      this.running ??= this.run();
    });
  }

  /** Resolves once nothing is held. */
  async idle(): Promise<void> {
    while (this.running) await this.running;
  }

  private async run(): Promise<void> {
    const { minIntervalMs, maxBatchItems = Infinity } = this.options;
    while (this.waiting.length > 0) {
      const earlyMs = this.flushedAtMs + (minIntervalMs?.() ?? 0) - performance.now();
      const lingers = earlyMs > 0 && this.waiting.length < maxBatchItems;
      // Even without a pause, the rest of this turn's input joins the batch.
      await (lingers ? setTimeout(earlyMs) : setImmediate());
      this.flushedAtMs = performance.now();
      await this.flush(this.takeBatch());
    }
    this.running = undefined;
  }

  private takeBatch(): Entry<Item, Result>[] {
    const { maxBatchItems = Infinity, maxBatchBytes = Infinity } = this.options;
    let count = 0;
    let bytes = 0;
    for (const entry of this.waiting) {
      bytes += entry.bytes;
      if (count > 0 && (count >= maxBatchItems || bytes > maxBatchBytes)) break;
      count++;
    }
    return this.waiting.splice(0, count);
  }

  private async flush(batch: readonly Entry<Item, Result>[]): Promise<void> {
    try {
      const results = await this.options.flush(batch.map((entry) => entry.item));
      if (results.length !== batch.length) {
        throw new Error(`a flush of ${batch.length} items gave ${results.length} results`);
      }
      batch.forEach((entry, index) => entry.resolve(results[index] as Result));
    } catch (error) {
      for (const entry of batch) entry.reject(error);
    }
    this.heldItems -= batch.length;
    for (const entry of batch) this.heldBytes -= entry.bytes;
  }
}
