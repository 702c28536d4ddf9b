// What a trigger may learn of the events that set it off.
import type { AccountId, DataEvent, EventFilter } from '@iroha-ts/model';
import type { World } from '../state/world.js';
import type { Cause, TriggerState } from './records.js';

/** On a private chain, a trigger on others' events would tell its authority of them. */
export function mayWatch(
  world: World,
  { filter, authority }: Pick<TriggerState, 'filter' | 'authority'>,
): boolean {
  return (
    world.constants.access === 'Public' ||
    isOwnBusiness(filter, authority) ||
    world.grants.holds(authority, { kind: 'CanReadLedger' })
  );
}

function isOwnBusiness({ kind, value }: EventFilter, authority: AccountId): boolean {
  if (kind === 'Time' || kind === 'ExecuteTrigger') return true;
  if (kind === 'Pipeline') return value.kind === 'Block';
  if (kind !== 'Data') return false;
  if (value.kind === 'Asset') return value.value.id_matcher?.account === authority;
  return value.kind === 'Account' && value.value.id_matcher === authority;
}

/** A cause is stored, weighed and read by programs, so with a message in it rewording would fork. */
export function causeOf(event: DataEvent): Cause {
  if (event.kind !== 'TriggerRun' || event.value.kind !== 'Completed') {
    return { kind: 'Data', value: event };
  }
  const { trigger, failure } = event.value.value;
  const value = { trigger, failure: failure && { ...failure, message: '' } };
  return { kind: 'Data', value: { kind: 'TriggerRun', value: { kind: 'Completed', value } } };
}
