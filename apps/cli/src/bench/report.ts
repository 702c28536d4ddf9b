import { type JsonValue, printJson } from '@iroha-ts/codec';
import type { Band } from './band.js';
import type { Ceiling } from './ceiling.js';
import type { ReadFigures } from './read-load.js';
import type { Setting } from './setting.js';
import type { Submission } from './signed-load.js';
import type { Figures, Latencies } from './tally.js';
import type { ProcessFigures, Watched } from './watch.js';
import { type WorkloadName, WORKLOADS } from './workloads.js';

export interface BenchReport extends Figures, Watched, Setting {
  readonly version: 1;
  readonly workload: WorkloadName;
  readonly submit: Submission;
  readonly transaction_bytes: number;
  readonly accounts: number;
  readonly rate: number;
  readonly warmup_seconds: number;
  readonly duration_seconds: number;
  readonly latency_budget_ms: number;
  readonly reads: ReadFigures | null;
  readonly band: Band;
  /** Of the machine that ran the load, so it says nothing of a network elsewhere. */
  readonly ceiling: Ceiling;
  /** The first peer's `/v1/sumeragi/status` afterwards: dropped messages, RBC pressure and so on. */
  readonly sumeragi_status: JsonValue | null;
}

type Row = readonly [name: string, value: string];

const WAYS: Readonly<Record<Submission, string>> = {
  batch: 'in batches',
  norito: 'one Norito request each',
  scale: 'one SCALE request each',
};

function whole(value: number): string {
  return Math.round(value).toLocaleString('en-US');
}

function percentiles(latency: Latencies | null): string {
  if (latency === null) return 'none succeeded';
  const names = ['p50', 'p95', 'p99', 'max'] as const;
  return names.map((name) => `${name} ${whole(latency[name])} ms`).join(', ');
}

function ceilingRow({ ceiling, applied_per_second }: BenchReport): Row {
  const share = ((100 * applied_per_second) / ceiling.transfers_per_second).toFixed(1);
  const basis = `${ceiling.cores} cores, ${whole(ceiling.verification_us)} µs a verification`;
  const value = `${whole(ceiling.transfers_per_second)} a second (${basis})`;
  return ['Signature ceiling', `${value}; this run reached ${share}%`];
}

/** One row for each service, over all peers. A peer that is one process counts as `irohad`. */
function usageRows({ processes, applied_per_second }: BenchReport): Row[] {
  const services = new Map<string, ProcessFigures[]>();
  for (const each of processes) {
    const service = each.name.replace(/^peer\d+$/, 'irohad').replace(/^peer\d+\/|\d+$/g, '');
    services.set(service, [...(services.get(service) ?? []), each]);
  }
  return Array.from(services, ([service, members]): Row => {
    const cores = members.reduce((sum, member) => sum + member.cores, 0);
    const mebibytes = Math.max(...members.flatMap((member) => member.memory_mib));
    const parts = [`${cores.toFixed(2)} cores`];
    if (applied_per_second > 0)
      parts.push(`${whole((cores * 1e6) / applied_per_second)} µs a transaction`);
    // Most of Postgres's memory is in its children and the page cache.
    if (service !== 'postgres') parts.push(`at most ${whole(mebibytes)} MiB each`);
    return [`${service} ×${members.length}`, parts.join(', ')];
  });
}

export function reportRows(report: BenchReport): Row[] {
  const { band, reads } = report;
  const shape = `${report.validators} validators${report.split === true ? ', split' : ''}`;
  const schedule = `${report.duration_seconds} s, after ${report.warmup_seconds} s of warm-up`;
  const refusals = Object.entries(report.refusals).map(([code, n]) => `${whole(n)} ${code}`);
  const depths = report.queue_depths.slice(report.warmup_seconds).map((depth) => depth ?? 0);
  const readRows: Row[] = reads
    ? [
        ['Reads', `${whole(reads.answered)} answered, ${whole(reads.failed)} failed`],
        ['Read latency', percentiles(reads.latency_ms)],
      ]
    : [];
  return [
    ['Network', `${shape}, ${whole(report.accounts)} accounts`],
    [
      'Transaction',
      `${WORKLOADS[report.workload].description}; ${whole(report.transaction_bytes)} bytes, ${WAYS[report.submit]}`,
    ],
    ['Offered', `${whole(report.offered)}: ${whole(report.rate)} a second for ${schedule}`],
    ['Committed', `${whole(report.applied_per_second)} a second`],
    ['Applied', whole(report.applied)],
    ['Latency', percentiles(report.latency_ms)],
    ['Refused', refusals.join(', ') || '0'],
    ['Rejected', whole(report.rejected)],
    ['Unconfirmed', whole(report.unconfirmed)],
    ...readRows,
    ['Deepest queue', whole(Math.max(0, ...depths))],
    ['View changes', report.view_changes === null ? 'unknown' : whole(report.view_changes)],
    ['Band', [band.name, ...band.reasons].join('; ')],
    ...(report.processes.length > 0 ? [ceilingRow(report)] : []),
    ...usageRows(report),
  ];
}

export function markdownOf(report: BenchReport): string {
  const rows: Row[] = [
    ...reportRows(report),
    ['Release', report.release ?? 'unknown'],
    ['Load generator', report.machine],
  ];
  // A peer chose some of these words.
  const cell = (text: string): string => text.replace(/[^\p{L}\p{N} ,.;:%()×_-]/gu, ' ');
  return [
    '# Benchmark report',
    '',
    '| Measure | Value |',
    '| --- | --- |',
    ...rows.map((row) => `| ${row.map(cell).join(' | ')} |`),
    '',
    '![The run, second by second](chart.svg)',
    '',
    '## Consensus parameters',
    '',
    '```json',
    printJson(report.sumeragi_parameters, { indent: 2 }),
    '```\n',
  ].join('\n');
}
