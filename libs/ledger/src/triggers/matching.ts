import { compareUtf8 } from '@iroha-ts/codec';
import {
  type DataEvent,
  domainOfDefinition,
  type DomainLookup,
  type Topic,
  topicsOfEvent,
  type TriggerId,
} from '@iroha-ts/model';
import type { World } from '../state/world.js';
import type { Cause, TriggerState } from './records.js';
import { causeOf } from './watching.js';

export interface Match {
  readonly trigger: TriggerState;
  readonly isCall: boolean;
  readonly cause: Cause;
}

/** The triggers that wait for any of these topics, by id. */
export function triggersOn(world: World, topics: readonly Topic[]): TriggerState[] {
  const { rows } = world.triggers;
  const byTopic = rows.by('topic');
  const ids = new Set(topics.flatMap((topic) => byTopic.keys(topic)));
  return [...ids].sort(compareUtf8).map((id) => rows.known(id));
}

/**
 * What the events from `first` on set off, in their order. An event is matched once it can no
 * longer be undone, so a trigger that was registered after it is passed over here. While `wants`
 * says no, only calls are looked for.
 */
export function* matchesSince(world: World, first: number, wants: () => boolean): Generator<Match> {
  const events = world.events.slice(first).map(({ event }) => event);
  const createdAt = new Map<TriggerId, number>();
  events.forEach(({ kind, value }, index) => {
    if (kind === 'Trigger' && value.kind === 'Created') createdAt.set(value.value.id, index);
  });
  const watchersOf = watcherFinder(world, createdAt, wants);
  for (const [index, event] of events.entries()) {
    const called =
      event.kind === 'TriggerRun' && event.value.kind === 'Called' ? event.value : undefined;
    const found = called
      ? [world.triggers.rows.get(called.value.trigger)]
      : watchersOf(event, index);
    for (const trigger of found) {
      if (trigger && (createdAt.get(trigger.id) ?? -1) <= index)
        yield { trigger, isCall: !!called, cause: causeOf(event) };
    }
  }
}

/**
 * Lists each topic once, oldest trigger first, and reads it only as far as the event. So triggers
 * that came later cost nothing, and the work is in proportion to the matches, which are bounded.
 */
function watcherFinder(
  world: World,
  createdAt: ReadonlyMap<TriggerId, number>,
  wants: () => boolean,
): (event: DataEvent, index: number) => TriggerState[] {
  const { rows } = world.triggers;
  const placeOf = (id: string): number => createdAt.get(id as TriggerId) ?? -1;
  const listed = new Map<Topic, string[]>();
  return (event, index) => {
    const family = event.kind === 'TriggerRun' ? 'TriggerCompleted' : 'Data';
    if (!world.triggers.hasAny(family) || !wants()) return [];
    const ids = new Set<string>();
    for (const topic of topicsOfEvent(event, lookupIn(world))) {
      let waiting = listed.get(topic);
      if (!waiting) {
        waiting = rows
          .by('topic')
          .keys(topic)
          .sort((a, b) => placeOf(a) - placeOf(b));
        if (waiting.length > 0) listed.set(topic, waiting);
      }
      for (const id of waiting) {
        if (placeOf(id) > index) break;
        ids.add(id);
      }
    }
    return [...ids].sort(compareUtf8).map((id) => rows.known(id));
  };
}

function lookupIn(world: World): DomainLookup {
  return {
    homeOf: (account) => world.accounts.get(account)?.home ?? null,
    domainOf: (id) => domainOfDefinition({ alias: world.definitions.get(id)?.alias ?? null }),
  };
}
