interface Event {
  readonly atMs: number;
  readonly order: number;
  readonly run: () => void;
}

/** Simulated time. Events run by their time, and in the order scheduled when times are equal. */
export class Timeline {
  nowMs = 0;
  /** A binary heap. */
  readonly #events: Event[] = [];
  #scheduled = 0;

  after(delayMs: number, run: () => void): void {
    const event = { atMs: this.nowMs + Math.max(0, delayMs), order: this.#scheduled++, run };
    let slot = this.#events.length;
    for (; slot > 0; slot = (slot - 1) >> 1) {
      const parent = this.#events[(slot - 1) >> 1];
      if (!parent || precedes(parent, event)) break;
      this.#events[slot] = parent;
    }
    this.#events[slot] = event;
  }

  /** Runs every event up to this time. */
  runUntil(untilMs: number): void {
    for (let next = this.#events[0]; next && next.atMs <= untilMs; next = this.#events[0]) {
      this.#removeFirst();
      this.nowMs = next.atMs;
      next.run();
    }
    this.nowMs = untilMs;
  }

  #removeFirst(): void {
    const last = this.#events.pop();
    if (!last || this.#events.length === 0) return;
    let slot = 0;
    for (;;) {
      const [left, right] = [this.#events[2 * slot + 1], this.#events[2 * slot + 2]];
      const child = left && right && precedes(right, left) ? right : left;
      if (!child || precedes(last, child)) break;
      this.#events[slot] = child;
      slot = 2 * slot + (child === left ? 1 : 2);
    }
    this.#events[slot] = last;
  }
}

function precedes(a: Event, b: Event): boolean {
  return a.atMs < b.atMs || (a.atMs === b.atMs && a.order < b.order);
}
