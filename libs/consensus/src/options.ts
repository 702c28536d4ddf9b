import { CodedError } from '@iroha-ts/codec';
import type { CryptoSuite, Hash, Signer } from '@iroha-ts/crypto';
import type { Block, TransactionEnvelope } from '@iroha-ts/model';
import type { SafetyRecord } from './safety-record.js';

/** Local tuning. Peers that differ in it still agree; they only waste time or messages. */
export interface Tuning {
  /** Replaces the chain's `collectors_k` when not null. */
  readonly collectorsK: number | null;
  /** Replaces the chain's `redundant_send_r` when not null. */
  readonly redundantSendR: number | null;
  /** Validators that get every vote at once, besides the collectors. */
  readonly parallelTopologyFanout: number;
  readonly quorumTimeoutMultiplier: number;
  readonly availabilityTimeoutFloorMs: number;
  readonly availabilityTimeoutMultiplier: number;
  /** How long gossip gets to bring a proposal's missing transactions before they are requested. */
  readonly gossipGraceMs: number;
  /** A chunk holds at most this much, or one larger transaction. */
  readonly chunkMaxBytes: number;
  readonly storeMaxSessions: number;
  readonly storeMaxBytes: number;
}

export const DEFAULT_TUNING: Tuning = {
  collectorsK: null,
  redundantSendR: null,
  parallelTopologyFanout: 0,
  quorumTimeoutMultiplier: 2,
  availabilityTimeoutFloorMs: 2000,
  availabilityTimeoutMultiplier: 2,
  gossipGraceMs: 20,
  chunkMaxBytes: 256 * 1024,
  storeMaxSessions: 64,
  storeMaxBytes: 256 * 1024 * 1024,
};

/** The least and the greatest whole number that each setting takes. */
export const TUNING_BOUNDS: Readonly<Record<keyof Tuning, readonly [number, number]>> = {
  collectorsK: [1, 256],
  redundantSendR: [0, 255],
  parallelTopologyFanout: [0, 255],
  quorumTimeoutMultiplier: [1, 1000],
  availabilityTimeoutFloorMs: [0, 3_600_000],
  availabilityTimeoutMultiplier: [1, 1000],
  gossipGraceMs: [0, 10_000],
  chunkMaxBytes: [1, 4 * 1024 * 1024],
  storeMaxSessions: [4, 4096],
  storeMaxBytes: [1, 2 ** 40],
};

/** Reads the driver's queue. It must return only an envelope that has this hash. */
export type TransactionLookup = (hash: Hash) => TransactionEnvelope | undefined;

export interface SumeragiOptions {
  readonly crypto: CryptoSuite;
  /** The validator key. Null for an observer, which never signs even if its key is in the set. */
  readonly signer: Signer | null;
  readonly lookup: TransactionLookup;
  /** The last record persisted. Null when there is none, which starts the abstention rule. */
  readonly record: SafetyRecord | null;
  /** The blocks persisted for heights that are not yet committed. */
  readonly blocks: readonly Block[];
  /** The record came from a backup and may be out of date, which starts the abstention rule. */
  readonly restored?: boolean;
  /**
   * Other peers may hold a chain that this one has lost. A validator that is a quorum by itself
   * then does not take the exemption at genesis on its own word, and waits for `override`.
   */
  readonly hasPeers?: boolean;
  readonly tuning?: Partial<Tuning>;
}

/** Fills in the defaults, and throws `invalid_tuning` for a value out of bounds. */
export function resolveTuning(given: Partial<Tuning> = {}): Tuning {
  const tuning = { ...DEFAULT_TUNING };
  for (const name of Object.keys(TUNING_BOUNDS) as (keyof Tuning)[]) {
    const value = given[name];
    if (value === undefined || value === null) continue;
    const [min, max] = TUNING_BOUNDS[name];
    if (!Number.isInteger(value) || value < min || value > max) {
      const message = `${name} is ${value}, expected a whole number from ${min} to ${max}`;
      throw new CodedError('invalid_tuning', message, { name, value });
    }
    tuning[name] = value;
  }
  return tuning;
}
