import { DROP_REASONS, type SumeragiStatus } from '@iroha-ts/consensus';
import { Counter, Gauge, type Registry } from 'prom-client';
import type { Peer } from '../peer.js';
import { coreStatus } from './reports.js';

type Series = readonly [
  name: string,
  help: string,
  read: (peer: Peer, status: SumeragiStatus) => number | boolean,
];

const GAUGES: readonly Series[] = [
  ['sumeragi_height', 'The committed height', ({ chain }) => chain.height],
  ['sumeragi_view', 'The view at the height being agreed on', (_, { view }) => view],
  [
    'sumeragi_halted',
    '1 once this peer disagrees with a certified block',
    ({ chain }) => chain.haltReason !== undefined,
  ],
  [
    'sumeragi_abstaining',
    '1 while this validator may not sign',
    (_, { abstention }) => abstention.kind !== 'none',
  ],
  [
    'sumeragi_validators',
    'The size of the validator set',
    (_, { validatorCount }) => validatorCount,
  ],
  ['sumeragi_tx_queue_depth', 'Queued transactions', ({ queue }) => queue.size],
  ['sumeragi_tx_queue_bytes', 'The size of the queued transactions', ({ queue }) => queue.bytes],
  [
    'sumeragi_tx_queue_capacity',
    'The most transactions that the queue holds',
    ({ queue }) => queue.limits.capacity,
  ],
  ['sumeragi_tx_queue_saturated', '1 while the queue is full', ({ queue }) => queue.room === 0],
  [
    'sumeragi_live_payloads',
    'Committed payloads remembered against replay',
    ({ queue }) => queue.committed.size,
  ],
  [
    'sumeragi_rbc_store_pressure',
    '0, 1 when over half full, 2 when blocks are deferred',
    (_, { rbc }) => rbc.pressureLevel,
  ],
  [
    'sumeragi_commit_signatures_counted',
    'Signers of the last commit certificate',
    (_, status) => status.commitCertificate?.signatures ?? 0,
  ],
  [
    'sumeragi_commit_signatures_required',
    'The fewest validators that make a quorum',
    (_, { quorumSize }) => quorumSize,
  ],
];

const COUNTERS: readonly Series[] = [
  [
    'sumeragi_view_change_suggest_total',
    'Timeout votes signed',
    (_, { counters }) => counters.viewChangeSuggested,
  ],
  [
    'sumeragi_view_change_install_total',
    'Views entered after view 0',
    (_, { counters }) => counters.viewChangeInstalled,
  ],
  [
    'sumeragi_signatures_made_total',
    'Consensus messages signed',
    (_, { counters }) => counters.signaturesMade,
  ],
  [
    'sumeragi_invalid_blocks_total',
    'Proposed blocks found invalid',
    (_, { counters }) => counters.invalidBlocks,
  ],
  ['sumeragi_evidence_total', 'Double signatures seen', (_, { counters }) => counters.evidence],
  [
    'sumeragi_rbc_recovered_transactions_total',
    'Transactions that gossip had not brought',
    (_, { rbc }) => rbc.counters.recoveredTransactions,
  ],
  [
    'sumeragi_rbc_backpressure_deferrals_total',
    'Blocks deferred by a full payload store',
    (_, { rbc }) => rbc.counters.backpressureDeferrals,
  ],
];

/** These are read from the peer at each scrape. */
export function registerMetrics(registry: Registry, peer: Peer): void {
  const registers = [registry];
  for (const [name, help, read] of GAUGES) {
    const gauge: Gauge = new Gauge({
      name,
      help,
      registers,
      collect: () => gauge.set(Number(read(peer, coreStatus(peer)))),
    });
  }
  for (const [name, help, read] of COUNTERS) {
    new Counter({
      name,
      help,
      registers,
      collect() {
        this.reset();
        this.inc(Number(read(peer, coreStatus(peer))));
      },
    });
  }
  new Counter({
    name: 'dropped_messages',
    help: 'Consensus messages that changed nothing',
    labelNames: ['reason'],
    registers,
    collect() {
      const { dropped } = coreStatus(peer);
      this.reset();
      for (const reason of DROP_REASONS) this.inc({ reason }, dropped[reason]);
    },
  });
}
