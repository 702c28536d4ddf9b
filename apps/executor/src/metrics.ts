import type { Execution } from '@iroha-ts/ledger';
import { TIME_BUCKETS_MS } from '@iroha-ts/platform';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import { AmountHistogram } from './amount-histogram.js';

export interface ExecutorMetrics {
  readonly appliedHeight: Gauge;
  readonly storedHeight: Gauge;
  readonly executeTime: Histogram;
  readonly storeTime: Histogram;
  readonly replayedBlocks: Counter;
  readonly gasUsed: Counter<'by'>;
  /** Torii shows it, as `tx_amount`. */
  readonly amounts: AmountHistogram;
}

export function countGas({ gasUsed }: ExecutorMetrics, { report, triggerGas }: Execution): void {
  const gas = report.transactions.reduce((sum, { gas_used }) => sum + gas_used, 0);
  gasUsed.inc({ by: 'transactions' }, gas);
  gasUsed.inc({ by: 'triggers' }, triggerGas);
}

export function executorMetrics(registry: Registry): ExecutorMetrics {
  const registers = [registry];
  const buckets = TIME_BUCKETS_MS;
  return {
    amounts: new AmountHistogram(),
    appliedHeight: new Gauge({
      name: 'executor_applied_height',
      help: 'The height of the state in memory',
      registers,
    }),
    storedHeight: new Gauge({
      name: 'executor_stored_height',
      help: 'The height of the state in Postgres, which is the one that can be read',
      registers,
    }),
    executeTime: new Histogram({
      name: 'executor_execute_time_ms',
      help: 'Time to execute one block',
      buckets,
      registers,
    }),
    storeTime: new Histogram({
      name: 'executor_store_time_ms',
      help: 'Time to store one run of heights, outages included',
      buckets,
      registers,
    }),
    gasUsed: new Counter({
      name: 'executor_gas_used_total',
      help: 'Gas that committed blocks used, by transactions and by triggers',
      labelNames: ['by'],
      registers,
    }),
    replayedBlocks: new Counter({
      name: 'executor_replayed_blocks_total',
      help: 'Blocks that were executed from Kura because no execution of them was kept',
      registers,
    }),
  };
}
