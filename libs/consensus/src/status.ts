import type { Hash, PublicKey } from '@iroha-ts/crypto';

/** Why a peer message changed nothing. The set is fixed, so it can label a metric. */
export const DROP_REASONS = [
  'stale_height',
  'future_height',
  'stale_view',
  'duplicate',
  'not_validator',
  'invalid',
  'bad_signature',
  'faulty_sender',
  'unknown_block',
  'rate_limited',
] as const;
export type DropReason = (typeof DROP_REASONS)[number];

export interface CertificateSummary {
  readonly height: number;
  readonly view: number;
  readonly blockHash: Hash;
  readonly signatures: number;
}

/** Milliseconds that this peer spent in each phase of a height. */
export interface PhaseTimings {
  /** From wanting a block, or entering the last view, to holding its proposal. */
  readonly proposeMs: number;
  /** From the proposal to its whole payload. */
  readonly collectDaMs: number;
  /** From the payload to the prepare certificate, execution included. */
  readonly collectPrevoteMs: number;
  /** From the prepare certificate to the commit certificate. */
  readonly collectPrecommitMs: number;
  /** As a collector: from the first vote of a phase to its certificate, over both phases. */
  readonly collectAggregatorMs: number;
  /** From the commit certificate until the driver starts the next height. */
  readonly commitMs: number;
  /** From first wanting a block until the next height, lost views included. */
  readonly pipelineTotalMs: number;
}

/** Counts since the process started. */
export interface Counters {
  /** Timeout votes signed. */
  viewChangeSuggested: number;
  /** Views entered, other than view 0. */
  viewChangeInstalled: number;
  /** Votes sent to everyone because the collectors gave no certificate. */
  collectorGossip: number;
  /** Votes sent again to the redundant collectors. */
  redundantSends: number;
  /** Proposals refused because they ignore the lock that their timeout certificate reports. */
  proposalsDroppedByLock: number;
  /** Proposals whose header does not fit the height, view, leader or previous block. */
  proposalsHeaderMismatch: number;
  /** Proposals that differ from an earlier one for the same view. */
  proposalsConflicting: number;
  /** Blocks that execution found invalid. */
  invalidBlocks: number;
  /** Views given up while the proposal's payload was still missing. */
  daReschedules: number;
  evidence: number;
  signaturesMade: number;
  signaturesVerified: number;
}

/** Counts since the process started. */
export interface RbcCounters {
  sessionsPruned: number;
  /** Sessions that had to wait for transactions or a manifest. */
  missingLocalData: number;
  manifestRequests: number;
  chunkRequests: number;
  requestedTransactions: number;
  /** Requests repeated to another holder. */
  manifestRepairFallbacks: number;
  chunkRepairFallbacks: number;
  chunksServed: number;
  chunksReceived: number;
  recoveredTransactions: number;
  readyBroadcasts: number;
  /** READY signals left to the Prepare vote, because nothing had to be recovered. */
  readyBroadcastsSkipped: number;
  deliverBroadcasts: number;
  payloadBytesDelivered: number;
  /** Requests left unanswered because their sender asked again too soon. */
  payloadRebroadcastsSkipped: number;
  backpressureDeferrals: number;
  evictions: number;
}

export interface RbcStatus {
  readonly sessions: number;
  readonly bytes: number;
  /** 0 is none, 1 is more than half full, and 2 defers blocks that have transactions. */
  readonly pressureLevel: 0 | 1 | 2;
  /** The DA gate: a block that this peer needs is not yet whole. */
  readonly missingLocalData: boolean;
  readonly recentEvictions: readonly { readonly height: number; readonly blockHash: Hash }[];
  readonly counters: Readonly<RbcCounters>;
}

/** The timings in force, after `min_finality_ms` and `pacing_factor_bps`. */
export interface EffectiveTiming {
  readonly blockTimeMs: number;
  readonly commitTimeMs: number;
  readonly minFinalityMs: number;
  readonly pacingFactorBps: number;
  readonly baseViewTimeoutMs: number;
  readonly resendIntervalMs: number;
  readonly daQuorumTimeoutMs: number;
  readonly availabilityTimeoutMs: number;
}

/** Whether the safety record lets this peer sign at the current height. */
export type AbstentionStatus =
  | { readonly kind: 'none' }
  | { readonly kind: 'awaiting_reports'; readonly reports: number }
  | { readonly kind: 'abstaining'; readonly throughHeight: number };

/** Live values for the operator routes and metrics. */
export interface SumeragiStatus {
  /** The height being agreed on. */
  readonly height: number;
  readonly view: number;
  /** Above `view` once this peer has given that view up. */
  readonly expectedView: number;
  readonly step: 'idle' | 'propose' | 'prepare' | 'commit' | 'view_change' | 'decided' | 'halted';
  readonly isValidator: boolean;
  readonly abstention: AbstentionStatus;
  readonly leader: { readonly index: number; readonly key: PublicKey };
  readonly validatorCount: number;
  /** The fewest validators that make a quorum. */
  readonly quorumSize: number;
  readonly timing: EffectiveTiming;
  readonly viewTimeoutMs: number;
  readonly collectorsK: number;
  readonly redundantSendR: number;
  readonly collectors: readonly { readonly index: number; readonly key: PublicKey }[];
  /** The latest prepare certificate seen, the latest one made durable, and the latest decision. */
  readonly highestCertificate: CertificateSummary | null;
  readonly lockedCertificate: CertificateSummary | null;
  readonly commitCertificate:
    | (CertificateSummary & {
        readonly epoch: number;
        readonly validatorsHash: Hash;
        readonly validatorCount: number;
        readonly quorumSize: number;
        /** Commit votes that reached this peer, or the certificate's signers if those are more. */
        readonly signaturesPresent: number;
        readonly atMs: number;
      })
    | null;
  readonly phases: { readonly last: PhaseTimings; readonly average: PhaseTimings };
  readonly counters: Readonly<Counters>;
  readonly dropped: Readonly<Record<DropReason, number>>;
  readonly rbc: RbcStatus;
}
