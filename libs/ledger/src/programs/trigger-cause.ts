import type { Host } from '@iroha-ts/ivm';
import { JSON_NULL, type Json } from '@iroha-ts/model';
import type { World } from '../state/world.js';
import { Cause } from '../triggers/records.js';
import { paidJson } from './reads.js';

/** Only the trigger's own program is told: one that it calls could mistake the event for its own. */
export function triggerEvent(world: World): Host['event'] {
  const { cause, isTrigger, programs } = world.call;
  if (!isTrigger || programs.length > 1) return undefined;
  return () => cause && paidJson(world, Cause, cause);
}

/** What `ExecuteTrigger` passed, if that set the run off. */
export function triggerArguments({ call: { cause } }: World): Json {
  const event = cause?.kind === 'Data' ? cause.value : undefined;
  const isCall = event?.kind === 'TriggerRun' && event.value.kind === 'Called';
  return isCall ? event.value.value.args : JSON_NULL;
}
