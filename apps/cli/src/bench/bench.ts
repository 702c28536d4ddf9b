import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printJson } from '@iroha-ts/codec';
import { watchForInterruption } from '@iroha-ts/localnet';
import type { GlobalOptions } from '../iroha/global-options.js';
import { reportInterruption } from '../localnet/interrupted.js';
import { CliError, reading } from '../terminal/cli-error.js';
import { print, table } from '../terminal/output.js';
import { chartOf } from './chart.js';
import { growthRows, measureGrowth } from './growth.js';
import { measure, type RunOptions, scheduleOf } from './measure.js';
import { type BenchReport, markdownOf, reportRows } from './report.js';
import { transferCount } from './tally.js';
import { localTarget, remoteTarget } from './target.js';
import { withTemporaryNetwork } from './temporary-network.js';

interface BenchFlags extends GlobalOptions, RunOptions {
  readonly out?: string;
  readonly dir?: string;
  readonly toriiUrl?: readonly string[];
  readonly validators?: number;
  readonly split?: boolean;
  readonly growth?: boolean;
}

/** Every transaction is signed beforehand and held in memory. */
const MAX_TRANSACTIONS = 4_000_000;

function checkFlags(flags: BenchFlags): void {
  const count = transferCount(scheduleOf(flags));
  if (count > MAX_TRANSACTIONS) {
    const message = `that is ${count} transactions, and a run holds at most ${MAX_TRANSACTIONS}; lower --rate or --duration`;
    throw new CliError('bad_argument', message);
  }
  if (flags.submit === 'scale' && flags.workload === 'metadata') {
    throw new CliError('bad_argument', 'the metadata workload is native only; change --submit');
  }
  if (flags.config !== undefined && flags.toriiUrl === undefined) {
    throw new CliError('bad_argument', '--config needs a --torii-url for each Torii to load');
  }
}

async function run(flags: BenchFlags, signal: AbortSignal): Promise<BenchReport> {
  const { dir, toriiUrl, validators, split } = flags;
  if (toriiUrl) return measure(await remoteTarget(flags.config, toriiUrl), flags, signal);
  const runIn = async (folder: string): Promise<BenchReport> =>
    measure(await localTarget(folder), flags, signal);
  if (dir !== undefined) return runIn(dir);
  return withTemporaryNetwork({ validators, split, signal }, runIn);
}

function writeReport(folder: string, report: BenchReport): void {
  writeFileSync(join(folder, 'report.json'), `${printJson(report, { indent: 2 })}\n`);
  writeFileSync(join(folder, 'report.md'), markdownOf(report));
  writeFileSync(join(folder, 'chart.svg'), chartOf(report));
}

export async function bench(flags: BenchFlags): Promise<void> {
  const { out } = flags;
  checkFlags(flags);
  // Before the run, which would be wasted if its report had nowhere to go.
  if (out !== undefined) reading('--out', () => mkdirSync(out, { recursive: true }));
  const signal = watchForInterruption();
  try {
    if (flags.growth) {
      const growth = await measureGrowth(flags, signal);
      print(flags.outputFormat, growth, table(growthRows(growth)));
      return;
    }
    const report = await run(flags, signal);
    print(flags.outputFormat, report, table(reportRows(report)));
    if (out !== undefined) reading('--out', () => writeReport(out, report));
    if (report.applied === 0) throw new CliError('not_applied', 'no transaction was applied');
  } catch (error) {
    if (!signal.aborted) throw error;
    reportInterruption(signal);
  }
}
