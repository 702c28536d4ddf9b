import type { Hash } from '@iroha-ts/crypto';
import type * as model from '@iroha-ts/model';
import type * as v2 from '../wire/index.js';
import type { Directory } from './directory.js';
import { projectEvent } from './events.js';

export function transactionEvent(
  hash: Hash,
  height: bigint | null,
  status: v2.TransactionStatus,
): v2.EventBox {
  return {
    kind: 'Pipeline',
    value: { kind: 'Transaction', value: { hash, block_height: height, status } },
  };
}

export function blockEvent(header: v2.BlockHeader, status: v2.BlockStatus): v2.EventBox {
  return { kind: 'Pipeline', value: { kind: 'Block', value: { header, status } } };
}

/** From the previous derived header's time up to this one's. Genesis has an empty interval. */
export function timeEvent(header: v2.BlockHeader, previous: v2.BlockHeader | null): v2.EventBox {
  const since_ms = (previous ?? header).creation_time_ms;
  return {
    kind: 'Time',
    value: { interval: { since_ms, length_ms: header.creation_time_ms - since_ms } },
  };
}

/**
 * A block's data and trigger events, parted where Iroha 2 puts its time event. `after` is the state
 * after the block. What the block removed or renamed is named as it was when each event happened.
 */
export function projectBlockEventsApart(
  events: readonly model.BlockEvent[],
  after: Directory,
): Record<'ofTransactions' | 'ofTriggers', v2.EventBox[]> {
  const projected = projectEach(events, after);
  const end = events.findLastIndex(({ transaction }) => transaction !== null) + 1;
  return {
    ofTransactions: projected.slice(0, end).flat(),
    ofTriggers: projected.slice(end).flat(),
  };
}

function projectEach(
  events: readonly model.BlockEvent[],
  after: Directory,
): (readonly v2.EventBox[])[] {
  const homes = new Map<model.AccountId, model.DomainId | null>();
  const aliases = new Map<model.AssetDefinitionId, model.AssetAlias | null>();
  const directory: Directory = {
    homeOf: (id) => (homes.has(id) ? (homes.get(id) ?? null) : after.homeOf(id)),
    aliasOf: (id) => (aliases.has(id) ? (aliases.get(id) ?? null) : after.aliasOf(id)),
  };
  // Going backwards, each removal says what the object was before it.
  return events
    .toReversed()
    .map(({ event }) => {
      const { kind, value: change } = event;
      if (kind === 'Account' && change.kind === 'Deleted')
        homes.set(change.value.id, change.value.home);
      if (kind === 'Account' && change.kind === 'Unlinked') {
        // An account that still has a home lost only its label.
        const { account, domain } = change.value;
        homes.set(account, directory.homeOf(account) ?? domain);
      }
      if (kind === 'AssetDefinition' && change.kind === 'Deleted')
        aliases.set(change.value.id, change.value.alias);
      return projectEvent(event, directory);
    })
    .reverse();
}
