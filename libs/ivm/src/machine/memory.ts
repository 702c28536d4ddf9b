export const HEAP_START = 0x10_0000;
export const HEAP_END = 0x20_0000;
export const STACK_START = 0x30_0000;
export const STACK_END = 0x70_0000;
export const PAGE_SHIFT = 12;
export const PAGE_BYTES = 1 << PAGE_SHIFT;

/** The states of a page. A clean one is all zero, and its first write is charged. */
export const UNMAPPED = 0;
export const CLEAN = 1;
export const DIRTY = 2;

/** Contracts and the executor may each nest 16 deep, and no gas pays for a new instance. */
const MAX_IDLE = 32;

/**
 * The registers, heap and stack of one run. Instances are reused, and cleared at the cost of what
 * was written. The views share their bytes, which assumes a little-endian processor.
 */
export class Memory {
  private static readonly idle: Memory[] = [];

  /** The low half of register n is at 2n, and the high half follows it. */
  readonly halves = new Int32Array(512);
  readonly signed = new BigInt64Array(this.halves.buffer);
  readonly unsigned = new BigUint64Array(this.halves.buffer);
  readonly bytes = new Uint8Array(STACK_END);
  readonly words = new Int32Array(this.bytes.buffer);
  readonly pages = new Uint8Array(STACK_END >>> PAGE_SHIFT)
    .fill(CLEAN, HEAP_START >>> PAGE_SHIFT, HEAP_END >>> PAGE_SHIFT)
    .fill(CLEAN, STACK_START >>> PAGE_SHIFT);
  private readonly dirty: number[] = [];

  static acquire(): Memory {
    return Memory.idle.pop() ?? new Memory();
  }

  soil(page: number): void {
    this.pages[page] = DIRTY;
    this.dirty.push(page);
  }

  release(): void {
    for (const page of this.dirty) {
      this.bytes.fill(0, page << PAGE_SHIFT, (page + 1) << PAGE_SHIFT);
      this.pages[page] = CLEAN;
    }
    this.dirty.length = 0;
    this.halves.fill(0);
    if (Memory.idle.length < MAX_IDLE) Memory.idle.push(this);
  }
}
