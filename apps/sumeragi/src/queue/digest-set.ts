import { randomInt } from 'node:crypto';

const DIGEST_WORDS = 8;
const FIRST_CAPACITY = 64;

/**
 * A growing set of 32-byte digests in one typed array: about 50 bytes an entry, against 130 for a
 * `Set` of strings, and nothing for the garbage collector to trace.
 */
export class DigestSet {
  private slots = new Uint32Array(FIRST_CAPACITY * DIGEST_WORDS);
  private used = new Uint8Array(FIRST_CAPACITY);
  private count = 0;
  /** Secret, so that nobody can grind payloads that crowd one run of slots. */
  private readonly multiplier = randomInt(2 ** 31) * 2 + 1;

  get size(): number {
    return this.count;
  }

  /** @param digest eight words, which are copied */
  add(digest: Uint32Array): void {
    if (this.count * 4 >= this.used.length * 3) this.grow();
    const slot = this.slotOf(digest);
    if (this.used[slot] === 1) return;
    this.used[slot] = 1;
    this.slots.set(digest, slot * DIGEST_WORDS);
    this.count += 1;
  }

  has(digest: Uint32Array): boolean {
    return this.used[this.slotOf(digest)] === 1;
  }

  /** The slot that holds the digest, or else the free one where it belongs. */
  private slotOf(digest: Uint32Array): number {
    const mask = this.used.length - 1;
    const mixed = Math.imul(digest[0] ?? 0, this.multiplier) + (digest[1] ?? 0);
    let slot = Math.imul(mixed, this.multiplier) >>> Math.clz32(mask);
    while (this.used[slot] === 1 && !this.holds(slot, digest)) slot = (slot + 1) & mask;
    return slot;
  }

  private holds(slot: number, digest: Uint32Array): boolean {
    const start = slot * DIGEST_WORDS;
    for (let word = 0; word < DIGEST_WORDS; word += 1) {
      if (this.slots[start + word] !== digest[word]) return false;
    }
    return true;
  }

  private grow(): void {
    const { slots, used } = this;
    this.slots = new Uint32Array(slots.length * 2);
    this.used = new Uint8Array(used.length * 2);
    this.count = 0;
    for (let slot = 0; slot < used.length; slot += 1) {
      if (used[slot] === 1)
        this.add(slots.subarray(slot * DIGEST_WORDS, (slot + 1) * DIGEST_WORDS));
    }
  }
}
