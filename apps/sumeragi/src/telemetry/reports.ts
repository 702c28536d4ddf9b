import type { JsonObject } from '@iroha-ts/codec';
import type { CertificateSummary, PhaseTimings, SumeragiStatus } from '@iroha-ts/consensus';
import type { Validator } from '@iroha-ts/model';
import { isInStep } from '../chain/standing.js';
import type { Peer } from '../peer.js';
import { quorumMargin } from './quorum-margin.js';

/** A started peer has given its core a height. */
export function coreStatus({ core }: Peer): SumeragiStatus {
  const status = core.status();
  if (status === undefined) throw new Error('the consensus core has no height');
  return status;
}

/** The documents behind Torii's operator routes, under upstream's field names. */
export const REPORTS: ReadonlyMap<string, (peer: Peer) => JsonObject> = new Map([
  ['status', statusReport],
  ['phases', phasesReport],
  ['rbc', rbcReport],
  ['params', paramsReport],
  ['collectors', collectorsReport],
  ['time', timeReport],
]);

function statusReport(peer: Peer): JsonObject {
  const { chain, queue, config } = peer;
  const { mode, epoch, epoch_seed, validators, parameters } = chain.context;
  const status = coreStatus(peer);
  const { timing, counters, rbc, abstention, commitCertificate: commit } = status;
  const committed = commit && {
    height: commit.height,
    view: commit.view,
    block_hash: commit.blockHash,
  };
  return {
    mode_tag: mode,
    staged_mode_tag: parameters.sumeragi.next_mode,
    staged_mode_activation_height: parameters.sumeragi.mode_activation_height,
    role: status.isValidator && config.sumeragi.role === 'validator' ? 'validator' : 'observer',
    height: status.height,
    step: chain.haltReason === undefined ? status.step : 'halted',
    halt_reason: chain.haltReason ?? null,
    abstention: {
      state: abstention.kind,
      through_height: abstention.kind === 'abstaining' ? abstention.throughHeight : null,
    },
    leader_index: status.leader.index,
    leader: status.leader.key,
    validators: validators.map((validator) => validatorJson(peer, validator)),
    quorum_margin: quorumMargin(validators, (key) => isInStep(peer, key)),
    epoch: { index: epoch, seed: epoch_seed },
    view_change_index: status.view,
    view_change_suggest_total: counters.viewChangeSuggested,
    view_change_install_total: counters.viewChangeInstalled,
    view_timeout_ms: status.viewTimeoutMs,
    effective_block_time_ms: timing.blockTimeMs,
    effective_commit_time_ms: timing.commitTimeMs,
    effective_min_finality_ms: timing.minFinalityMs,
    effective_pacing_factor_bps: timing.pacingFactorBps,
    effective_collectors_k: status.collectorsK,
    effective_redundant_send_r: status.redundantSendR,
    highest_qc: certificateJson(status.highestCertificate),
    locked_qc: certificateJson(status.lockedCertificate),
    commit_qc: commit && {
      ...committed,
      epoch: commit.epoch,
      validator_set_hash: commit.validatorsHash,
      validator_set_len: commit.validatorCount,
      signatures_total: commit.signatures,
    },
    commit_quorum: commit && {
      ...committed,
      signatures_present: commit.signaturesPresent,
      signatures_counted: commit.signatures,
      signatures_required: commit.quorumSize,
      last_updated_ms: commit.atMs,
    },
    tx_queue: { depth: queue.size, capacity: queue.limits.capacity, saturated: queue.isSaturated },
    da_gate: {
      missing_local_data: rbc.missingLocalData,
      missing_local_data_total: rbc.counters.missingLocalData,
    },
    da_reschedule_total: counters.daReschedules,
    rbc_store: {
      sessions: rbc.sessions,
      bytes: rbc.bytes,
      pressure_level: rbc.pressureLevel,
      backpressure_deferrals_total: rbc.counters.backpressureDeferrals,
      evictions_total: rbc.counters.evictions,
      recent_evictions: rbc.recentEvictions.map(({ height, blockHash }) => ({
        height,
        block_hash: blockHash,
      })),
    },
    evidence_total: counters.evidence,
    dropped_messages: { ...status.dropped },
  };
}

/** Another validator's height is its own claim, and null while it is not linked. */
function validatorJson(peer: Peer, { key, weight }: Validator): JsonObject {
  const { chain, config, heights, links } = peer;
  const claimed = links.has(key) ? heights.of(key) : null;
  const height = key === config.public_key ? chain.height : claimed;
  return { peer_id: key, weight, height, in_step: isInStep(peer, key) };
}

function certificateJson(certificate: CertificateSummary | null): JsonObject | null {
  return (
    certificate && {
      height: certificate.height,
      view: certificate.view,
      subject_block_hash: certificate.blockHash,
    }
  );
}

function phasesReport(peer: Peer): JsonObject {
  const { phases, counters } = coreStatus(peer);
  return {
    ...timingsJson(phases.last),
    ema_ms: timingsJson(phases.average),
    collect_aggregator_gossip_total: counters.collectorGossip,
    block_created_dropped_by_lock_total: counters.proposalsDroppedByLock,
    block_created_hint_mismatch_total: counters.proposalsHeaderMismatch,
    block_created_proposal_mismatch_total: counters.proposalsConflicting,
  };
}

function timingsJson(timings: PhaseTimings): JsonObject {
  return {
    propose_ms: Math.round(timings.proposeMs),
    collect_da_ms: Math.round(timings.collectDaMs),
    collect_prevote_ms: Math.round(timings.collectPrevoteMs),
    collect_precommit_ms: Math.round(timings.collectPrecommitMs),
    collect_aggregator_ms: Math.round(timings.collectAggregatorMs),
    commit_ms: Math.round(timings.commitMs),
    pipeline_total_ms: Math.round(timings.pipelineTotalMs),
  };
}

function rbcReport(peer: Peer): JsonObject {
  const { rbc, timing } = coreStatus(peer);
  const { counters } = rbc;
  return {
    sessions_active: rbc.sessions,
    quorum_timeout_ms: timing.daQuorumTimeoutMs,
    availability_timeout_ms: timing.availabilityTimeoutMs,
    sessions_pruned_total: counters.sessionsPruned,
    init_requests_total: counters.manifestRequests,
    chunk_requests_total: counters.chunkRequests,
    requested_transactions_total: counters.requestedTransactions,
    recovered_transactions_total: counters.recoveredTransactions,
    chunks_served_total: counters.chunksServed,
    chunks_received_total: counters.chunksReceived,
    init_repair_fallback_total: counters.manifestRepairFallbacks,
    chunk_repair_fallback_total: counters.chunkRepairFallbacks,
    ready_broadcasts_total: counters.readyBroadcasts,
    ready_rebroadcasts_skipped_total: counters.readyBroadcastsSkipped,
    deliver_broadcasts_total: counters.deliverBroadcasts,
    payload_bytes_delivered_total: counters.payloadBytesDelivered,
    payload_rebroadcasts_skipped_total: counters.payloadRebroadcastsSkipped,
  };
}

function paramsReport({ chain }: Peer): JsonObject {
  return { ...chain.context.parameters.sumeragi, chain_height: chain.height };
}

function collectorsReport(peer: Peer): JsonObject {
  const { mode, epoch_seed } = peer.chain.context;
  const { height, view, validatorCount, quorumSize, collectorsK, redundantSendR, collectors } =
    coreStatus(peer);
  return {
    consensus_mode: mode,
    mode,
    topology_len: validatorCount,
    min_votes_for_commit: quorumSize,
    height,
    view,
    collectors_k: collectorsK,
    redundant_send_r: redundantSendR,
    epoch_seed,
    collectors: collectors.map(({ index, key }) => ({ index, peer_id: key })),
    prf: { height, view, epoch_seed },
  };
}

function timeReport({ links, config: { nts } }: Peer): JsonObject {
  const { peers, offsetMs, confidenceMs, rtt } = links.clocks.estimate();
  const checks = {
    min_samples_ok: peers.length >= nts.min_samples,
    offset_ok: Math.abs(offsetMs) <= nts.max_offset_ms,
    confidence_ok: confidenceMs <= nts.max_confidence_ms,
  };
  return {
    peers: links.keys().length,
    samples_used: peers.length,
    offset_ms: Math.round(offsetMs),
    confidence_ms: Math.ceil(confidenceMs),
    fallback: peers.length === 0,
    health: { healthy: Object.values(checks).every(Boolean), ...checks },
    samples: peers.map(({ peer, last, count }) => ({
      peer,
      last_offset_ms: Math.round(last.offsetMs),
      last_rtt_ms: Math.ceil(last.rttMs),
      count,
    })),
    rtt: {
      buckets: rtt.buckets.map((bucket) => ({ ...bucket })),
      sum_ms: Math.ceil(rtt.sumMs),
      count: rtt.count,
    },
    note: "The median offset of the peers' clocks from this one. Consensus uses the local clock.",
  };
}
