const PAGE_BITS = 12;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/**
 * Fixed-size records outside the JavaScript heap, so millions of them cost the garbage collector
 * nothing. Pages are added and never moved; freed slots are used again.
 */
export class NodeArena {
  private readonly pages: DataView[] = [];
  private unused = 0;
  /** Each free slot holds the next one in its first four bytes. */
  private freeSlot = -1;
  private liveCount = 0;

  constructor(private readonly slotBytes: number) {}

  get live(): number {
    return this.liveCount;
  }

  get reservedBytes(): number {
    return (this.pages.length << PAGE_BITS) * this.slotBytes;
  }

  /** The slot's contents are arbitrary. */
  allocate(): number {
    this.liveCount++;
    const slot = this.freeSlot;
    if (slot >= 0) {
      this.freeSlot = this.page(slot).getInt32(this.offset(slot));
      return slot;
    }
    if (this.unused >> PAGE_BITS === this.pages.length) {
      this.pages.push(new DataView(new ArrayBuffer(this.slotBytes << PAGE_BITS)));
    }
    return this.unused++;
  }

  free(slot: number): void {
    this.page(slot).setInt32(this.offset(slot), this.freeSlot);
    this.freeSlot = slot;
    this.liveCount--;
  }

  page(slot: number): DataView {
    const page = this.pages[slot >> PAGE_BITS];
    if (!page) throw new RangeError(`slot ${slot} was never allocated`);
    return page;
  }

  offset(slot: number): number {
    return (slot & PAGE_MASK) * this.slotBytes;
  }
}
