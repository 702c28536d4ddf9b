import { enumeration, type Infer, option, safeU64, struct, unit } from '@iroha-ts/codec';
import { Certificate, HashType, ownFrame } from '@iroha-ts/model';
import { TimeoutCertificate } from './message.js';

/** What the record can say about signatures made before it began. */
export const Standing = enumeration({
  /** It knows nothing about them, and waits for the peers' reports. */
  Unsure: unit,
  /** They stop at `through_height`, provided that this validator set is still in force there. */
  Provisional: struct({ through_height: safeU64, validators_hash: HashType }),
  /** They stop at `through_height`. */
  Settled: struct({ through_height: safeU64 }),
});
export type Standing = Infer<typeof Standing>;

/**
 * The block that this validator backed in a view. A leader stores it before it proposes, when the
 * result is still unknown, and that also reserves its Prepare vote.
 */
export const Backing = struct({
  view: safeU64,
  block_hash: HashType,
  result_hash: option(HashType),
});
export type Backing = Infer<typeof Backing>;

/** What a validator must remember across a restart. It signs nothing below `height` again. */
export const SafetyRecord = struct({
  standing: Standing,
  height: safeU64,
  /** Its latest proposal or Prepare vote. */
  backed: option(Backing),
  /** The highest prepare certificate it knew at its last write. Commit votes repeat its subject. */
  lock: option(Certificate),
  /** Its latest timeout vote. */
  timeout: option(struct({ view: safeU64, lock_view: option(safeU64) })),
  /** The highest timeout certificate it knew, which lets the others follow it into its view. */
  justification: option(TimeoutCertificate),
});
export type SafetyRecord = Infer<typeof SafetyRecord>;

export const SafetyRecordFrame = ownFrame('SafetyRecord', SafetyRecord);

/** The record of a validator that has signed nothing at this height. */
export function blankRecord(standing: Standing, height: number): SafetyRecord {
  return { standing, height, backed: null, lock: null, timeout: null, justification: null };
}
