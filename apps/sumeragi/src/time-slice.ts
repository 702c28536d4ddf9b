import { setImmediate } from 'node:timers/promises';

/** A height takes dozens of turns of the event loop, so each turn must stay short. */
const SLICE_MS = 2;

/** Lets a long computation give way to votes, calls and timers. */
export class TimeSlice {
  private endsAtMs = performance.now() + SLICE_MS;

  get isOver(): boolean {
    return performance.now() >= this.endsAtMs;
  }

  async next(): Promise<void> {
    await setImmediate();
    this.endsAtMs = performance.now() + SLICE_MS;
  }
}
