import type { SumeragiStatus } from '@iroha-ts/contracts';
import { Counter, Gauge, type Registry } from 'prom-client';
import type { ReadableChain } from './chain/chain-follower.js';
import { uptimeMs } from './node/node-status.js';

type Series<Source> = readonly [name: string, help: string, value: (source: Source) => number];

const CHAIN_COUNTERS: readonly Series<ReadableChain>[] = [
  ['block_height', 'The height whose state can be read', (chain) => chain.height],
  ['block_height_non_empty', 'Blocks that hold a transaction', (chain) => chain.blocksNonEmpty],
];

const CHAIN_GAUGES: readonly Series<ReadableChain>[] = [
  ['uptime_since_genesis_ms', 'Time since the genesis block was created', uptimeMs],
];

const CONSENSUS_GAUGES: readonly Series<SumeragiStatus>[] = [
  ['connected_peers', 'Peers that this one is connected to', ({ peers }) => peers.length],
  ['view_changes', 'View changes in the current round', ({ view }) => view],
  [
    'last_commit_time_ms',
    "Time from the last block's creation to its commit",
    (s) => s.commitTimeMs,
  ],
  ['queue_size', 'Transactions in the queue', ({ queue }) => queue?.depth ?? 0],
  ['sumeragi_tx_queue_depth', 'Transactions in the queue', ({ queue }) => queue?.depth ?? 0],
  [
    'sumeragi_tx_queue_capacity',
    'The most that the queue holds',
    ({ queue }) => queue?.capacity ?? 0,
  ],
  [
    'sumeragi_tx_queue_saturated',
    'One while the queue is full',
    (s) => (s.queue?.saturated ? 1 : 0),
  ],
];

/**
 * The series that describe the peer as a whole, read from its services at each scrape. While a
 * service is away its series have no samples, so that an outage is not drawn as a zero.
 */
export function addChainMetrics(
  registry: Registry,
  readChain: () => Promise<ReadableChain>,
  readConsensus: () => Promise<SumeragiStatus>,
): void {
  addSeries(registry, Counter, CHAIN_COUNTERS, readChain);
  addSeries(registry, Gauge, CHAIN_GAUGES, readChain);
  addSeries(registry, Gauge, CONSENSUS_GAUGES, readConsensus);
  const transactions: Counter<'type'> = new Counter({
    name: 'txs',
    help: 'Committed transactions',
    labelNames: ['type'],
    registers: [registry],
    async collect() {
      const chain = await readChain().catch(() => undefined);
      transactions.reset();
      if (!chain) return;
      transactions.inc({ type: 'accepted' }, chain.transactionsApplied);
      transactions.inc({ type: 'rejected' }, chain.transactionsRejected);
      transactions.inc({ type: 'total' }, chain.transactionsApplied + chain.transactionsRejected);
    },
  });
}

function addSeries<Source>(
  registry: Registry,
  Metric: typeof Counter | typeof Gauge,
  series: readonly Series<Source>[],
  read: () => Promise<Source>,
): void {
  for (const [name, help, value] of series) {
    const collect = async (): Promise<void> => {
      const source = await read().catch(() => undefined);
      metric.reset();
      if (source === undefined) metric.remove();
      else metric.inc(value(source));
    };
    const metric: Counter | Gauge = new Metric({ name, help, registers: [registry], collect });
  }
}
