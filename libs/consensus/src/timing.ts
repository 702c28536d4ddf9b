import type { ChainParameters } from '@iroha-ts/model';
import type { Tuning } from './options.js';
import type { EffectiveTiming } from './status.js';

/** Shorter timeouts change views on a busy machine for no fault of the leader. */
const MIN_VIEW_TIMEOUT_MS = 1000;
const VIEW_TIMEOUT_GROWTH = 1.5;
/** The longest run of faulty leaders that is crossed at the full rate of growth. */
const FULL_GROWTH_LEADERS = 4;
/** One stalled execution must not make the next dead leader expensive. */
const MAX_LOAD_FACTOR = 8;

/** Rule P1: the timings that follow from the chain's parameters and the local tuning. */
export function effectiveTiming(
  parameters: ChainParameters['sumeragi'],
  tuning: Tuning,
): EffectiveTiming {
  const { min_finality_ms: minFinalityMs, pacing_factor_bps: pacingFactorBps } = parameters;
  const paced = (ms: number): number =>
    Math.max(1, Math.ceil((Math.max(ms, minFinalityMs) * pacingFactorBps) / 10_000));
  const blockTimeMs = paced(parameters.block_time_ms);
  const commitTimeMs = paced(parameters.commit_time_ms);
  const baseViewTimeoutMs = Math.max(MIN_VIEW_TIMEOUT_MS, 2 * (blockTimeMs + commitTimeMs));
  const daQuorumTimeoutMs = (blockTimeMs + commitTimeMs) * tuning.quorumTimeoutMultiplier;
  return {
    blockTimeMs,
    commitTimeMs,
    minFinalityMs,
    pacingFactorBps,
    baseViewTimeoutMs,
    resendIntervalMs: Math.max(MIN_VIEW_TIMEOUT_MS / 5, Math.ceil(commitTimeMs / 4)),
    daQuorumTimeoutMs,
    availabilityTimeoutMs:
      Math.max(daQuorumTimeoutMs, tuning.availabilityTimeoutFloorMs) *
      tuning.availabilityTimeoutMultiplier,
  };
}

export interface ViewTimeoutOptions {
  readonly timing: EffectiveTiming;
  readonly view: number;
  readonly validatorCount: number;
  /** How long this peer has lately taken to execute a block. */
  readonly executionMs: number;
}

/**
 * Rule P4: the timeout grows with every view and has no ceiling. A large set grows it more slowly,
 * since it may have to step over f dead leaders in a row.
 */
export function viewTimeoutMs(options: ViewTimeoutOptions): number {
  const { timing, view, validatorCount, executionMs } = options;
  const base = timing.baseViewTimeoutMs;
  const loaded = Math.min(Math.max(base, 3 * executionMs), MAX_LOAD_FACTOR * base);
  const steps = view * Math.min(1, FULL_GROWTH_LEADERS / Math.ceil(validatorCount / 3));
  return Math.min(Math.ceil(loaded * VIEW_TIMEOUT_GROWTH ** steps), Number.MAX_SAFE_INTEGER);
}
