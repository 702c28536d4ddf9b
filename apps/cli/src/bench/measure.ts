// One run against one network, from funding its accounts to its report.
import { inform } from '../terminal/output.js';
import { bandOf } from './band.js';
import { measureCeiling } from './ceiling.js';
import { fundAccounts } from './funds.js';
import { offerLoad } from './offer-load.js';
import { offerReads } from './read-load.js';
import type { BenchReport } from './report.js';
import { readReport, readSetting } from './setting.js';
import { signLoad, type Submission } from './signed-load.js';
import { type Schedule, transferCount } from './tally.js';
import type { Target } from './target.js';
import { watch } from './watch.js';
import { type WorkloadName, WORKLOADS } from './workloads.js';

export interface RunOptions {
  readonly rate: number;
  readonly duration: number;
  readonly warmup: number;
  readonly accounts: number;
  readonly workload: WorkloadName;
  readonly submit: Submission;
  readonly latencyBudget: number;
}

/** The default of `queue.capacity`, for a peer that does not show its own. */
const USUAL_QUEUE_CAPACITY = 65_536;

export function scheduleOf({ rate, warmup, duration }: RunOptions): Schedule {
  return { rate, warmupSeconds: warmup, durationSeconds: duration };
}

export async function measure(
  target: Target,
  options: RunOptions,
  interrupted: AbortSignal,
): Promise<BenchReport> {
  const { issuer, chain, peers } = target;
  const { rate, accounts, submit: submission } = options;
  const workload = WORKLOADS[options.workload];
  const schedule = scheduleOf(options);
  const count = transferCount(schedule);
  const ended = new AbortController();
  const signal = AbortSignal.any([interrupted, ended.signal]);
  const setting = await readSetting(target);

  inform(`Funding ${accounts} accounts...`);
  const funds = await fundAccounts(issuer, accounts, count, signal);
  if (workload.setUp) await issuer.execute(workload.setUp(funds, issuer.account), { signal });
  inform(`Signing ${count} transactions...`);
  const load = await signLoad({ ...schedule, chain, submission, workload }, funds, signal);
  const ceiling = measureCeiling(setting.validators);

  inform(`Offering ${rate} a second to ${target.toriiUrls.join(', ')}...`);
  const { blocks } = await issuer.status();
  const readSchedule = { ...schedule, rate: rate * (workload.readsPerTransaction ?? 0) };
  const [figures, watched, reads] = await Promise.all([
    offerLoad(load, target, {
      ...schedule,
      firstHeight: blocks + 1,
      signal,
      onProgress: (seconds, sent, applied) =>
        inform(`  ${seconds} s: ${sent} offered, ${applied} applied`),
    }),
    watch(target, schedule, signal),
    readSchedule.rate > 0 ? offerReads(peers, funds, readSchedule, signal) : null,
  ]).finally(() => ended.abort());
  if (workload.cleanUp) {
    await issuer
      .execute(workload.cleanUp(funds), { signal: interrupted })
      .catch(() => inform(`The run's objects in ${funds.home} could not be cleaned up.`));
  }

  const band = bandOf({
    ...figures,
    rate,
    latencyBudgetMs: options.latencyBudget,
    queueDepths: watched.queue_depths.slice(options.warmup).filter((depth) => depth !== null),
    queueCapacity: setting.queue_capacity ?? USUAL_QUEUE_CAPACITY,
    viewChanges: watched.view_changes,
    reads,
  });
  return {
    version: 1,
    ...setting,
    workload: options.workload,
    submit: submission,
    transaction_bytes: load.transactionBytes,
    accounts,
    rate,
    warmup_seconds: options.warmup,
    duration_seconds: options.duration,
    latency_budget_ms: options.latencyBudget,
    band,
    ceiling,
    reads,
    ...figures,
    ...watched,
    sumeragi_status: await readReport(target, 'status'),
  };
}
