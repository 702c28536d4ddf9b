/** The driver's wall clock, and a time derived from it that never runs backwards. */
export class Clock {
  /** For block times only. */
  wallMs = 0;
  /** For every timer and duration. */
  nowMs = 0;

  set(wallMs: number): void {
    this.nowMs += Math.max(0, wallMs - this.wallMs);
    this.wallMs = wallMs;
  }

  fromWall(wallMs: number): number {
    return wallMs - this.wallMs + this.nowMs;
  }

  toWall(atMs: number): number {
    return atMs - this.nowMs + this.wallMs;
  }
}

/** Lets each validator do something again only after a pause. */
export class Cooldown {
  readonly #clock: Clock;
  readonly #pauseMs: number;
  readonly #untilMs = new Map<number, number>();

  constructor(clock: Clock, pauseMs: number) {
    this.#clock = clock;
    this.#pauseMs = pauseMs;
  }

  isPaused(validator: number): boolean {
    return this.#clock.nowMs < (this.#untilMs.get(validator) ?? 0);
  }

  pause(validator: number): void {
    this.#untilMs.set(validator, this.#clock.nowMs + this.#pauseMs);
  }

  /** Starts a pause and returns true, unless one is running. */
  take(validator: number): boolean {
    if (this.isPaused(validator)) return false;
    this.pause(validator);
    return true;
  }
}
