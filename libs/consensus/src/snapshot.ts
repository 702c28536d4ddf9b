import type { PublicKey } from '@iroha-ts/crypto';
import type { Agreement } from './agreement.js';
import type { Decision } from './decision.js';
import type { SessionStore } from './rbc/store.js';
import type { Standing } from './safety-record.js';
import type { AbstentionStatus, CertificateSummary, SumeragiStatus } from './status.js';

export interface SnapshotSources {
  readonly agreement: Agreement;
  readonly store: SessionStore;
  readonly decision: Decision | null;
  readonly highestCertificate: CertificateSummary | null;
  readonly lockedCertificate: CertificateSummary | null;
  /** Null for an observer. */
  readonly standing: Standing | null;
  readonly reportCount: number;
}

/** A copy of the live values, which later inputs leave alone. */
export function snapshot(sources: SnapshotSources): SumeragiStatus {
  const { agreement, store, decision, highestCertificate, lockedCertificate } = sources;
  const { scope, progress, pacemaker, rbc } = agreement;
  const { committee, collectors, context, node, timing } = scope;
  const named = (index: number): { index: number; key: PublicKey } => ({
    index,
    key: committee.keyOf(index),
  });
  return {
    height: context.height,
    view: progress.view,
    expectedView: progress.views.expected,
    step: stepOf(agreement),
    isValidator: committee.self !== null,
    abstention: abstentionOf(sources, context.height),
    leader: named(committee.leaderOf(progress.view)),
    validatorCount: committee.size,
    quorumSize: committee.quorumSize(),
    timing,
    viewTimeoutMs: pacemaker.viewTimeoutMs,
    collectorsK: collectors.k,
    redundantSendR: collectors.redundantSendR,
    collectors: collectors.collectors(progress.view).map(named),
    highestCertificate,
    lockedCertificate,
    commitCertificate: decision?.status() ?? null,
    phases: { last: node.phases.last, average: node.phases.average },
    counters: { ...node.counters },
    dropped: { ...node.dropped },
    rbc: {
      sessions: store.size,
      bytes: store.bytes,
      pressureLevel: store.pressureLevel,
      missingLocalData: rbc.isMissingData,
      recentEvictions: [...store.recentEvictions],
      counters: { ...node.rbcCounters },
    },
  };
}

function stepOf({ executions, progress, inbox, pacemaker }: Agreement): SumeragiStatus['step'] {
  if (executions.halt) return 'halted';
  if (progress.decision) return 'decided';
  if (progress.views.expected > progress.view) return 'view_change';
  if (progress.prepared) return 'commit';
  if (inbox.current) return 'prepare';
  return pacemaker.isActive ? 'propose' : 'idle';
}

function abstentionOf(
  { standing, reportCount }: SnapshotSources,
  height: number,
): AbstentionStatus {
  if (standing?.kind === 'Unsure') return { kind: 'awaiting_reports', reports: reportCount };
  if (!standing || standing.value.through_height < height) return { kind: 'none' };
  return { kind: 'abstaining', throughHeight: standing.value.through_height };
}
