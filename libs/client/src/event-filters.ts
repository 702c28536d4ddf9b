// Filters for streams and triggers. Whatever is left out matches everything.
import { fromJson } from '@iroha-ts/codec';
import type { Hash } from '@iroha-ts/crypto';
import { DataFilter, DEFAULT_CHAIN_DISCRIMINANT, type EventFilter } from '@iroha-ts/model';

type Subject = Extract<DataFilter, { value: object }>;

/** Such as `dataEventFilter('Asset', { asset_definition_matcher: rose, event_set: ['Added'] })`. */
export function dataEventFilter<Kind extends Subject['kind']>(
  kind: Kind,
  matchers: Partial<Extract<Subject, { kind: Kind }>['value']> = {},
): EventFilter {
  const context = { chainDiscriminant: DEFAULT_CHAIN_DISCRIMINANT };
  const { value: all } = fromJson(DataFilter, { [kind]: {} }, context) as Subject;
  return { kind: 'Data', value: { kind, value: { ...all, ...matchers } } as DataFilter };
}

/** Every committed transaction, or each step of the one with this hash. */
export function transactionEventFilter(hash: Hash | null = null): EventFilter {
  const value = { hash, block_height: null, lane_id: null, dataspace_id: null, status: null };
  return { kind: 'Pipeline', value: { kind: 'Transaction', value } };
}

/** One event for each block, once its state can be read. */
export function blockEventFilter(): EventFilter {
  const value = { height: null, status: { kind: 'Applied' } } as const;
  return { kind: 'Pipeline', value: { kind: 'Block', value } };
}
