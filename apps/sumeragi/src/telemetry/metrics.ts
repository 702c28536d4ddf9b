import { DROP_REASONS, type SumeragiStatus } from '@iroha-ts/consensus';
import { addScrapedCounter, addScrapedGauge, type ScrapedSeries } from '@iroha-ts/platform';
import { Counter, type Registry } from 'prom-client';
import { isInStep } from '../chain/standing.js';
import type { Peer } from '../peer.js';
import { quorumMargin } from './quorum-margin.js';
import { coreStatus } from './reports.js';

type Series = readonly [
  name: string,
  help: string,
  read: (peer: Peer, status: SumeragiStatus) => ReturnType<ScrapedSeries['read']>,
  label?: string,
];

const GAUGES: readonly Series[] = [
  ['sumeragi_height', 'The committed height', ({ chain }) => chain.height],
  [
    'sumeragi_network_height',
    'The height that most linked validators hold, or ours',
    networkHeight,
  ],
  [
    'sumeragi_block_wanted',
    '1 while transactions, evidence or a due trigger call for a block',
    ({ builder }) => builder.work() !== 'none',
  ],
  ['sumeragi_phase_time_ms', 'The moving average of each phase of a height', phaseTimes, 'phase'],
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
  [
    'sumeragi_fault_budget',
    'How many validators can be lost when all are present',
    ({ chain }) => quorumMargin(chain.context.validators, () => true),
  ],
  [
    'sumeragi_quorum_margin',
    'How many more validators can be lost, or -1 without a quorum',
    (peer) => quorumMargin(peer.chain.context.validators, (key) => isInStep(peer, key)),
  ],
  ['sumeragi_tx_queue_depth', 'Queued transactions', ({ queue }) => queue.size],
  ['sumeragi_tx_queue_bytes', 'The size of the queued transactions', ({ queue }) => queue.bytes],
  [
    'sumeragi_tx_queue_capacity',
    'The most transactions that the queue holds',
    ({ queue }) => queue.limits.capacity,
  ],
  [
    'sumeragi_tx_queue_capacity_bytes',
    'The most bytes that the queue holds',
    ({ queue }) => queue.limits.capacityBytes,
  ],
  [
    'sumeragi_tx_queue_oldest_ms',
    'How long the oldest queued transaction has waited',
    oldestWaitMs,
  ],
  [
    'sumeragi_journal_waiting',
    'Transactions that are not yet synced to the journal',
    ({ journal }) => journal.waiting,
  ],
  [
    'sumeragi_tx_queue_saturated',
    '1 while the queue turns clients away',
    ({ queue }) => queue.isSaturated,
  ],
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
    'dropped_messages',
    'Consensus messages that changed nothing',
    (_, { dropped }) => dropped,
    'reason',
  ],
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
  const scraped = ([name, help, read, label]: Series): ScrapedSeries => ({
    name,
    help,
    label,
    read: () => read(peer, coreStatus(peer)),
  });
  for (const series of GAUGES) addScrapedGauge(registry, scraped(series));
  for (const series of COUNTERS) addScrapedCounter(registry, scraped(series));
  addMessageHandling(registry, peer);
}

/** The median, so that a few validators cannot raise it by lying. */
function networkHeight({ chain, links, heights }: Peer): number {
  const claims = chain.context.validators
    .filter(({ key }) => links.has(key))
    .map(({ key }) => heights.of(key))
    .sort((a, b) => a - b);
  return Math.max(chain.height, claims[(claims.length - 1) >> 1] ?? 0);
}

function oldestWaitMs({ queue }: Peer): number {
  const [oldest] = queue.values();
  return oldest ? Math.max(0, Date.now() - oldest.queuedAtMs) : 0;
}

function phaseTimes(_: Peer, { phases: { average } }: SumeragiStatus): Record<string, number> {
  return {
    propose: average.proposeMs,
    payload: average.collectDaMs,
    prepare: average.collectPrevoteMs,
    precommit: average.collectPrecommitMs,
    commit: average.commitMs,
  };
}

function addMessageHandling(registry: Registry, peer: Peer): void {
  new Counter({
    name: 'sumeragi_consensus_message_handling_total',
    help: 'Consensus messages that the core dropped, or that were shed before it heard them',
    labelNames: ['outcome', 'reason'],
    registers: [registry],
    collect() {
      const { dropped } = coreStatus(peer);
      this.reset();
      for (const reason of DROP_REASONS) this.inc({ outcome: 'dropped', reason }, dropped[reason]);
      this.inc({ outcome: 'shed', reason: 'backed_up' }, peer.driver.unheardMessages);
    },
  });
}
