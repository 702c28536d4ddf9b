import type { ReadFigures } from './read-load.js';
import type { Figures } from './tally.js';

export interface Band {
  readonly name: 'High' | 'Medium' | 'Low';
  /** What kept the run from the band above. */
  readonly reasons: readonly string[];
}

export interface BandEvidence extends Pick<Figures, 'offered' | 'applied' | 'latency_ms'> {
  readonly latencyBudgetMs: number;
  readonly rate: number;
  /** One for each measured second. */
  readonly queueDepths: readonly number[];
  readonly queueCapacity: number;
  readonly viewChanges: number | null;
  readonly reads: Pick<ReadFigures, 'answered' | 'failed'> | null;
}

interface Limits {
  readonly appliedShare: number;
  readonly budgetShare: number;
  readonly queueShare: number;
  readonly viewChangesPerMinute: number;
}

const HIGH: Limits = {
  appliedShare: 1,
  budgetShare: 0.8,
  queueShare: 0.1,
  viewChangesPerMinute: 0,
};
const MEDIUM: Limits = {
  appliedShare: 0.95,
  budgetShare: 1,
  queueShare: 0.5,
  viewChangesPerMinute: 1,
};

const percent = (share: number): string => `${share * 100}%`;
const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** The last third of the run holds a second's load more than the first. */
function isQueueGrowing({ queueDepths, rate }: BandEvidence): boolean {
  const third = Math.ceil(queueDepths.length / 3);
  return mean(queueDepths.slice(-third)) - mean(queueDepths.slice(0, third)) > rate;
}

function shortfalls(run: BandEvidence, limits: Limits): string[] {
  const p95LimitMs = limits.budgetShare * run.latencyBudgetMs;
  const allowedChanges = Math.ceil((limits.viewChangesPerMinute * run.queueDepths.length) / 60);
  const { answered, failed } = run.reads ?? { answered: 0, failed: 0 };
  const checks: [isShort: boolean, reason: string][] = [
    [
      run.applied < limits.appliedShare * run.offered,
      `under ${percent(limits.appliedShare)} of the load was applied`,
    ],
    [
      answered < limits.appliedShare * (answered + failed),
      `under ${percent(limits.appliedShare)} of the reads were answered`,
    ],
    [(run.latency_ms?.p95 ?? Infinity) >= p95LimitMs, `p95 is not below ${p95LimitMs} ms`],
    [
      run.queueDepths.some((depth) => depth >= limits.queueShare * run.queueCapacity),
      `the queue reached ${percent(limits.queueShare)} of its capacity`,
    ],
    [isQueueGrowing(run), 'the queue grew'],
    [
      (run.viewChanges ?? Infinity) > allowedChanges,
      `view changes: ${run.viewChanges ?? 'unknown'}`,
    ],
  ];
  return checks.filter(([isShort]) => isShort).map(([, reason]) => reason);
}

export function bandOf(run: BandEvidence): Band {
  const belowMedium = shortfalls(run, MEDIUM);
  if (belowMedium.length > 0) return { name: 'Low', reasons: belowMedium };
  const belowHigh = shortfalls(run, HIGH);
  return { name: belowHigh.length > 0 ? 'Medium' : 'High', reasons: belowHigh };
}
