import { table } from '../terminal/output.js';
import type { Ceiling } from './ceiling.js';
import type { Figures } from './tally.js';

export interface BenchReport extends Figures {
  readonly version: 1;
  readonly split: boolean;
  readonly accounts: number;
  readonly rate: number;
  readonly warmup_seconds: number;
  readonly duration_seconds: number;
  /** The most that any peer saw, warm-up included. */
  readonly view_changes: number;
  readonly ceiling: Ceiling;
}

function whole(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

export function reportLines(report: BenchReport): string[] {
  const { ceiling, latency_ms: latency } = report;
  const share = ((100 * report.applied_per_second) / ceiling.transfers_per_second).toFixed(1);
  const refusals = Object.entries(report.refusals).map(([code, n]) => `${whole(n)} ${code}`);
  const percentiles =
    latency &&
    (['p50', 'p95', 'p99', 'max'] as const).map((name) => `${name} ${whole(latency[name])} ms`);
  return table([
    [
      'Network',
      `${ceiling.validators} validators${report.split ? ', split' : ''}, ${whole(report.accounts)} accounts`,
    ],
    [
      'Offered',
      `${whole(report.offered)} transfers: ${whole(report.rate)} a second for ` +
        `${report.duration_seconds} s, after ${report.warmup_seconds} s of warm-up`,
    ],
    [
      'Committed',
      `${whole(report.applied_per_second)} transfers a second (${whole(report.applied)} applied)`,
    ],
    ['Latency', percentiles?.join(', ') ?? 'none was applied'],
    ['Refused', refusals.join(', ') || '0'],
    ['Rejected', whole(report.rejected)],
    ['Unconfirmed', whole(report.unconfirmed)],
    ['View changes', whole(report.view_changes)],
    [
      'Signature ceiling',
      `${whole(ceiling.transfers_per_second)} transfers a second (${ceiling.cores} cores, ` +
        `${whole(ceiling.verification_us)} µs a verification); this run reached ${share}%`,
    ],
  ]);
}
