import type { Clock } from './clock.js';
import type { PhaseTimings } from './status.js';

/** The moments of a view, in their usual order. */
const MARKS = ['wanted', 'proposed', 'available', 'prepared', 'decided'] as const;
type Mark = (typeof MARKS)[number];

/** The weight of the latest height in the moving averages. */
const SMOOTHING = 0.2;

const NO_TIMINGS: PhaseTimings = {
  proposeMs: 0,
  collectDaMs: 0,
  collectPrevoteMs: 0,
  collectPrecommitMs: 0,
  collectAggregatorMs: 0,
  commitMs: 0,
  pipelineTotalMs: 0,
};

/** Measures where each height's time goes. */
export class PhaseClock {
  last = NO_TIMINGS;
  average = NO_TIMINGS;
  /** The slowest recent execution. It halves with every height. */
  executionMs = 0;
  readonly #clock: Clock;
  readonly #marks = new Map<Mark, number>();
  #startedMs: number | null = null;
  #aggregatorMs = 0;
  #slowestMs = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Notes the first time that the current view reached this point. */
  mark(mark: Mark): void {
    this.#startedMs ??= this.#clock.nowMs;
    if (!this.#marks.has(mark)) this.#marks.set(mark, this.#clock.nowMs);
  }

  /** The demand for a block went away before anything was signed. */
  idle(): void {
    this.#startedMs = null;
    this.#marks.clear();
  }

  enterView(): void {
    this.#marks.clear();
  }

  aggregated(firstVoteMs: number): void {
    this.#aggregatorMs += this.#clock.nowMs - firstVoteMs;
  }

  executed(requestedMs: number): void {
    this.#slowestMs = Math.max(this.#slowestMs, this.#clock.nowMs - requestedMs);
  }

  /** Closes a height. One that block sync decided says nothing about the phases. */
  nextHeight(): void {
    if (this.#marks.has('decided')) this.#record();
    this.executionMs = Math.max(this.#slowestMs, this.executionMs / 2);
    this.#aggregatorMs = 0;
    this.#slowestMs = 0;
    this.idle();
  }

  #record(): void {
    const { nowMs } = this.#clock;
    // A phase that this peer skipped, or saw out of order, took no time.
    let endMs = nowMs;
    const spans = MARKS.toReversed().map((mark) => {
      const spanMs = Math.max(0, endMs - (this.#marks.get(mark) ?? endMs));
      endMs -= spanMs;
      return spanMs;
    });
    const [commitMs = 0, precommitMs = 0, prevoteMs = 0, collectDaMs = 0, proposeMs = 0] = spans;
    const last: PhaseTimings = {
      proposeMs,
      collectDaMs,
      collectPrevoteMs: prevoteMs,
      collectPrecommitMs: precommitMs,
      collectAggregatorMs: this.#aggregatorMs,
      commitMs,
      pipelineTotalMs: nowMs - (this.#startedMs ?? nowMs),
    };
    const average = { ...last };
    if (this.last !== NO_TIMINGS) {
      for (const phase of Object.keys(last) as (keyof PhaseTimings)[]) {
        average[phase] = SMOOTHING * last[phase] + (1 - SMOOTHING) * this.average[phase];
      }
    }
    this.last = last;
    this.average = average;
  }
}
