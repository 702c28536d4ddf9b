import { type Account, type DomainId, EMPTY_METADATA } from '@iroha-ts/model';

const NO_IDS: Account['opaque_ids'] = [];
const MAX_SHARED_HOMES = 1024;
const homes = new Map<DomainId, DomainId>();

function sharedHome(home: DomainId): DomainId {
  const shared = homes.get(home);
  if (shared !== undefined) return shared;
  if (homes.size >= MAX_SHARED_HOMES) homes.clear();
  homes.set(home, home);
  return home;
}

/**
 * An equal account that shares what most have in common. It takes less than half the memory,
 * and leaves each full collection fewer objects to trace.
 */
export function leanAccount(key: string, account: Account): Account {
  const { id, metadata, label, uaid, opaque_ids, home } = account;
  return {
    id: id === key ? (key as typeof id) : id,
    metadata: metadata.size === 0 ? EMPTY_METADATA : metadata,
    label,
    uaid,
    opaque_ids: opaque_ids.length === 0 ? NO_IDS : opaque_ids,
    home: home && sharedHome(home),
  };
}
