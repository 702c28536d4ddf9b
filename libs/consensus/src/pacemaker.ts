import type { Work } from './input.js';
import type { HeightScope } from './scope.js';
import { viewTimeoutMs } from './timing.js';

/** Decides when one height's blocks are due and when its views run out. */
export class Pacemaker {
  work: Work;
  /** Rule P3: somebody has signed at this height, so it must be finished, work or no work. */
  engaged = false;
  readonly #scope: HeightScope;
  readonly #heightStartedMs: number;
  readonly #executionMs: number;
  #view = 0;
  /** Infinity while the chain is idle. */
  #deadlineMs = Infinity;
  #missingSinceMs: number | null = null;
  /** What is left of this view's allowance for recovering a payload. */
  #recoveryMs = 0;

  constructor(scope: HeightScope, work: Work) {
    this.#scope = scope;
    this.work = work;
    this.#heightStartedMs = scope.node.clock.nowMs;
    this.#executionMs = scope.node.phases.executionMs;
    this.enterView(0);
  }

  get isActive(): boolean {
    return this.engaged || this.work !== 'none';
  }

  get viewTimeoutMs(): number {
    const { timing, committee } = this.#scope;
    const [view, executionMs] = [this.#view, this.#executionMs];
    return viewTimeoutMs({ timing, view, validatorCount: committee.size, executionMs });
  }

  /**
   * Rule P2: one block per block time, unless one is full. The previous block's time comes from
   * another clock, so it is trusted for one block time at most.
   */
  get proposeAtMs(): number {
    const { node, context, timing } = this.#scope;
    if (!this.isActive) return Infinity;
    if (this.work === 'full' || this.#view > 0) return 0;
    const previousMs = Math.min(node.clock.fromWall(context.prev_time_ms), this.#heightStartedMs);
    return previousMs + timing.blockTimeMs;
  }

  /** Rule R5: a view is not given up while its payload still has time to be recovered. */
  get timeoutAtMs(): number {
    if (this.#missingSinceMs === null) return this.#deadlineMs;
    return Math.max(this.#deadlineMs, this.#missingSinceMs + this.#recoveryMs);
  }

  enterView(view: number): void {
    const { context, timing } = this.#scope;
    this.#view = view;
    this.#deadlineMs = Infinity;
    this.#missingSinceMs = null;
    this.#recoveryMs = context.parameters.sumeragi.da_enabled ? timing.availabilityTimeoutMs : 0;
    if (view > 0) this.engaged = true;
  }

  /** A view that has reached its prepare certificate is nearly done, so it gets time to finish. */
  prepared(): void {
    this.engaged = true;
    const graceEndsMs = this.#scope.node.clock.nowMs + this.#scope.timing.commitTimeMs;
    this.#deadlineMs = Math.max(this.#deadlineMs, graceEndsMs);
  }

  /** Starts or stops the view's timer. Time spent recovering a payload does not count against it. */
  update(isPayloadMissing: boolean): void {
    const { nowMs } = this.#scope.node.clock;
    if (!this.isActive) this.#deadlineMs = Infinity;
    else if (this.#deadlineMs === Infinity) this.#deadlineMs = nowMs + this.viewTimeoutMs;

    if (isPayloadMissing) this.#missingSinceMs ??= nowMs;
    else if (this.#missingSinceMs !== null) {
      const waitedMs = Math.min(nowMs - this.#missingSinceMs, this.#recoveryMs);
      this.#deadlineMs += waitedMs;
      this.#recoveryMs -= waitedMs;
      this.#missingSinceMs = null;
    }
  }
}
