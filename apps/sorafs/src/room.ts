import type { Holdings } from './holdings.js';
import { refusal } from './refusals.js';

/** Shares out the store: its capacity, and the right to change each archive. */
export class Room {
  private reservedBytes = 0;
  private readonly turns = new Map<string, Promise<unknown>>();

  constructor(
    private readonly holdings: Holdings,
    readonly capacityBytes: number,
  ) {}

  /** Keeps room for an archive while it arrives. */
  async reserving<T>(bytes: number, work: () => Promise<T>): Promise<T> {
    const free = Math.max(0, this.capacityBytes - this.holdings.usedBytes - this.reservedBytes);
    if (bytes > free) {
      throw refusal(
        'storage_full',
        `this peer has ${free} bytes free, and the archive needs ${bytes}`,
      );
    }
    this.reservedBytes += bytes;
    try {
      return await work();
    } finally {
      this.reservedBytes -= bytes;
    }
  }

  /** Waits for the archive's turn. Gives the function that ends it. */
  async lock(digest: string): Promise<() => void> {
    const earlier = this.turns.get(digest);
    let end = (): void => undefined;
    const turn = new Promise<void>((resolve) => (end = resolve));
    this.turns.set(digest, turn);
    await earlier;
    return () => {
      if (this.turns.get(digest) === turn) this.turns.delete(digest);
      end();
    };
  }

  async locked<T>(digest: string, work: () => Promise<T>): Promise<T> {
    const unlock = await this.lock(digest);
    try {
      return await work();
    } finally {
      unlock();
    }
  }
}
