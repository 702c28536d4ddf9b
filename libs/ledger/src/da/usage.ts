import { type AccountId, type DaBlob, type DaUsage } from '@iroha-ts/model';
import { accountKey } from '../state/keys.js';
import { SOLE_KEY, tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { NO_DA_COUNTS } from './tables.js';

export function usageOf(world: World, account: AccountId): DaUsage {
  const stored = world.rows(tables.daUsage).get(accountKey(account));
  return stored ?? { used_bytes: 0, quota_bytes: null };
}

export function setUsage(world: World, account: AccountId, usage: DaUsage): void {
  const rows = world.rows(tables.daUsage);
  if (usage.used_bytes === 0 && usage.quota_bytes === null) rows.delete(accountKey(account));
  else rows.set(accountKey(account), usage);
}

/** Counts a blob against its owner's quota, or with -1 gives that room back. */
export function charge(world: World, blob: DaBlob, sign: 1 | -1): void {
  const bytes = sign * blob.charged_bytes;
  const usage = usageOf(world, blob.owner);
  setUsage(world, blob.owner, { ...usage, used_bytes: usage.used_bytes + bytes });
  if (!blob.is_pooled) return;
  const rows = world.rows(tables.daCounts);
  const counts = rows.get(SOLE_KEY) ?? NO_DA_COUNTS;
  rows.set(SOLE_KEY, { ...counts, pooled_bytes: counts.pooled_bytes + bytes });
}
