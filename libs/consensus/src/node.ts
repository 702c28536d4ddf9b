import type { CryptoSuite, PublicKey } from '@iroha-ts/crypto';
import type { Action } from './action.js';
import { Clock } from './clock.js';
import {
  resolveTuning,
  type SumeragiOptions,
  type TransactionLookup,
  type Tuning,
} from './options.js';
import { PhaseClock } from './phase-clock.js';
import { type Counters, DROP_REASONS, type DropReason, type RbcCounters } from './status.js';

/** What every part of the core shares for the life of the process. */
export interface Node {
  readonly crypto: CryptoSuite;
  /** Null for an observer. */
  readonly key: PublicKey | null;
  readonly lookup: TransactionLookup;
  readonly tuning: Tuning;
  readonly clock: Clock;
  /** The actions of the input being handled. */
  readonly actions: Action[];
  readonly phases: PhaseClock;
  readonly counters: Counters;
  readonly rbcCounters: RbcCounters;
  readonly dropped: Record<DropReason, number>;
}

export function createNode({ crypto, signer, lookup, tuning }: SumeragiOptions): Node {
  const clock = new Clock();
  return {
    crypto,
    key: signer?.publicKey ?? null,
    lookup,
    tuning: resolveTuning(tuning),
    clock,
    actions: [],
    phases: new PhaseClock(clock),
    counters: {
      viewChangeSuggested: 0,
      viewChangeInstalled: 0,
      collectorGossip: 0,
      redundantSends: 0,
      proposalsDroppedByLock: 0,
      proposalsHeaderMismatch: 0,
      proposalsConflicting: 0,
      invalidBlocks: 0,
      daReschedules: 0,
      evidence: 0,
      signaturesMade: 0,
      signaturesVerified: 0,
    },
    rbcCounters: {
      sessionsPruned: 0,
      missingLocalData: 0,
      manifestRequests: 0,
      chunkRequests: 0,
      requestedTransactions: 0,
      manifestRepairFallbacks: 0,
      chunkRepairFallbacks: 0,
      chunksServed: 0,
      chunksReceived: 0,
      recoveredTransactions: 0,
      readyBroadcasts: 0,
      readyBroadcastsSkipped: 0,
      deliverBroadcasts: 0,
      payloadBytesDelivered: 0,
      payloadRebroadcastsSkipped: 0,
      backpressureDeferrals: 0,
      evictions: 0,
    },
    dropped: Object.fromEntries(DROP_REASONS.map((reason) => [reason, 0])) as Node['dropped'],
  };
}
