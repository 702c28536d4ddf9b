import type { Board } from '../board.js';
import { grpcCharts, peerGauge, rateBy, timeBy } from '../charts.js';
import { chainRate, from, maxBy, rate, series } from '../promql.js';

const writer = (name: string): string => series(name, from('executor'));
const committed = series('txs', 'type="total"');
const gasRate = (by: string): string =>
  chainRate(series('executor_gas_used_total', from('executor'), `by="${by}"`));
const PUBLIC_ONLY = 'A private chain does not show this.';

export const execution: Board = {
  name: 'execution',
  title: 'Execution',
  figures: [
    {
      title: 'Domains',
      description: PUBLIC_ONLY,
      unit: 'none',
      query: `max(${series('domains')})`,
    },
    {
      title: 'Accounts',
      description: PUBLIC_ONLY,
      unit: 'none',
      query: `max(sum without (domain) (${series('accounts')}))`,
    },
    { title: 'Age of the chain', unit: 'ms', query: `max(${series('uptime_since_genesis_ms')})` },
  ],
  rows: {
    Blocks: [
      timeBy('peer', 'Time to execute a block', 'executor_execute_time_ms', from('executor')),
      peerGauge(
        'Share of time spent executing',
        'percentunit',
        `${rate(writer('executor_execute_time_ms_sum'))} / 1000`,
      ),
      {
        title: 'Transactions in a block',
        unit: 'short',
        queries: { mean: `${chainRate(committed)} / ${chainRate(series('block_height'))}` },
      },
      timeBy('peer', 'Time to store the state', 'executor_store_time_ms', from('executor')),
      peerGauge(
        'Heights waiting to be stored',
        'short',
        `${writer('executor_applied_height')} - ${writer('executor_stored_height')}`,
      ),
      rateBy('peer', 'Blocks replayed from Kura', writer('executor_replayed_blocks_total')),
    ],
    Ledger: [
      {
        title: 'Mints, burns and transfers',
        description: PUBLIC_ONLY,
        unit: 'ops',
        queries: { movements: chainRate(series('tx_amount_count')) },
      },
      {
        title: 'Accounts of the ten largest domains',
        description: PUBLIC_ONLY,
        unit: 'none',
        queries: { '{{domain}}': `topk(10, ${maxBy('domain', series('accounts'))})` },
      },
    ],
    Programs: [
      {
        title: 'Gas used',
        description: "By the chain's scripts, contracts and executor program.",
        unit: 'ops',
        queries: { transactions: gasRate('transactions'), triggers: gasRate('triggers') },
      },
      {
        title: 'Gas in a block',
        description: 'The gas limits of its transactions add up to at most `smart_contract.fuel`.',
        unit: 'short',
        queries: {
          mean: `${gasRate('transactions')} / ${chainRate(writer('executor_applied_height'))}`,
        },
      },
    ],
    'gRPC of the executor and its readers': grpcCharts('executor', 'reader'),
  },
};
