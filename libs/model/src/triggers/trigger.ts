import {
  enumeration,
  type Infer,
  named,
  nonZero,
  option,
  safeU64,
  struct,
  type Type,
  u32,
  unit,
} from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { TriggerId } from '../ids/name.js';
import { type Metadata, MetadataField } from '../values/metadata.js';
import { EventFilter } from './event-filter.js';

export const Repeats = enumeration({ Indefinitely: unit, Exactly: u32 });
export type Repeats = Infer<typeof Repeats>;

export const RetryPolicy = struct({ max_retries: nonZero(u32), retry_after_ms: nonZero(safeU64) });
export type RetryPolicy = Infer<typeof RetryPolicy>;

export interface TriggerOf<Executable> {
  readonly id: TriggerId;
  readonly action: {
    readonly executable: Executable;
    readonly repeats: Repeats;
    readonly authority: AccountId;
    readonly filter: EventFilter;
    readonly retry_policy: RetryPolicy | null;
    readonly metadata: Metadata;
  };
}

/** A trigger holds instructions and an instruction registers it, so the registry closes the loop. */
export function triggerOf<Executable>(executable: Type<Executable>): Type<TriggerOf<Executable>> {
  const action = struct({
    executable,
    repeats: Repeats,
    authority: AccountId,
    filter: EventFilter,
    retry_policy: option(RetryPolicy),
    metadata: MetadataField,
  });
  return named('Trigger', struct({ id: TriggerId, action }));
}
