import type { DataFilter } from './data-filter.js';
import type { EventFilter, PipelineFilter } from './event-filter.js';
import { ANY_DATA, assetMatcher, type Matcher, type Topic, topic } from './topic.js';

export type { Topic } from './topic.js';

/** Each block has this topic. A schedule has no topic, since the time alone decides. */
export const PRE_COMMIT_TOPIC = topic('Time', 'PreCommit');

/** The filter matches an event that has one of these topics. */
export function topicsOfFilter({ kind, value }: EventFilter): Topic[] {
  switch (kind) {
    case 'Pipeline':
      return topicsOfPipeline(value);
    case 'Data':
      return topicsOfData(value);
    case 'Time':
      return value.kind === 'PreCommit' ? [PRE_COMMIT_TOPIC] : [];
    case 'ExecuteTrigger':
      return [topic('TriggerRun', 'Called', [value.trigger_id, value.authority])];
    case 'TriggerCompleted':
      return [topic('TriggerRun', 'Completed', [value.trigger_id, value.outcome_type])];
  }
}

function topicsOfPipeline({ kind, value }: PipelineFilter): Topic[] {
  const status = value.status?.kind ?? null;
  if (kind === 'Block') return [topic('Pipeline', kind, [value.height, status])];
  const height = value.block_height && (value.block_height.height ?? 'none');
  return [topic('Pipeline', kind, [value.hash, height, value.lane_id, value.dataspace_id, status])];
}

function topicsOfData(filter: DataFilter): Topic[] {
  if (filter.kind === 'Any') return [ANY_DATA];
  const matchers = matchersOf(filter);
  return filter.value.event_set.map((name) => topic(filter.kind, name, matchers));
}

function matchersOf({ kind, value }: Exclude<DataFilter, { kind: 'Any' }>): Matcher[] {
  switch (kind) {
    case 'Configuration':
    case 'Executor':
      return [];
    case 'Da':
      return [value.lane_matcher, value.owner_matcher];
    case 'Asset':
      return [value.id_matcher && assetMatcher(value.id_matcher), value.asset_definition_matcher];
    case 'Soracloud':
      return [value.app_matcher, value.service_matcher];
    case 'Sorafs':
      return [value.digest_matcher, value.provider_matcher];
    case 'SpaceDirectory':
      return [value.dataspace_matcher, value.uaid_matcher];
    case 'Soradns':
      return [value.directory_matcher, value.resolver_matcher];
    case 'Escrow':
      return [value.id_matcher, value.seller_matcher, value.buyer_matcher, value.status_matcher];
    default:
      return [value.id_matcher];
  }
}
