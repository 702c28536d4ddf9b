import { safeU64, struct } from '@iroha-ts/codec';
import {
  type AccountId,
  DaBlob,
  DaDigest,
  DaPolicy,
  type DaSlot,
  DaUsage,
  formatDaSlot,
} from '@iroha-ts/model';
import { accountKey } from '../state/keys.js';
import { defineTable, fixed, moving } from '../state/table.js';

/** The queue holds the places from `first_queued` up to, and not including, `next_queued`. */
const DaCounts = struct({ first_queued: safeU64, next_queued: safeU64, pooled_bytes: safeU64 });

export const NO_DA_COUNTS = { first_queued: 0, next_queued: 0, pooled_bytes: 0 };

/** Without an account: the lane's own mark, from which free sequences are suggested. */
export function daCursorKey(slot: Omit<DaSlot, 'sequence'>, account?: AccountId): string {
  return `${slot.lane_id}/${slot.epoch}/${account === undefined ? '' : accountKey(account)}`;
}

export const daTables = {
  /** One entry, once it is set. */
  daPolicy: defineTable(55, 'DA policy', DaPolicy),
  /** By ticket. */
  daBlobs: defineTable(56, 'DA blobs', DaBlob).indexed({
    account: fixed((_, { owner }) => [accountKey(owner)]),
    slot: fixed((_, blob) => [formatDaSlot(blob)]),
    lane: fixed((_, { lane_id }) => [String(lane_id)]),
    manifest: fixed((_, { manifest_hash }) => [manifest_hash]),
    alias: moving((_, { alias }) => (alias === null ? [] : [alias])),
  }),
  /** By `daCursorKey`. A cursor outlives its blobs and its account, or they could be replayed. */
  daCursors: defineTable(57, 'DA cursors', safeU64),
  /** By `accountKey`. */
  daUsage: defineTable(58, 'DA quotas', DaUsage),
  /** By place, in decimal: the tickets that wait for a block to carry them. */
  daQueue: defineTable(59, 'DA queue', DaDigest),
  /** One entry, from the first blob. */
  daCounts: defineTable(60, 'DA counts', DaCounts),
} as const;
