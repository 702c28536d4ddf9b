import { bool, enumeration, type Infer, option, safeU64, struct, u32, u8 } from '@iroha-ts/codec';
import {
  AccountId,
  DataEvent,
  EventFilter,
  HashType,
  Repeats,
  RetryPolicy,
  TriggerId,
} from '@iroha-ts/model';

/** A trigger without its executable and metadata, which a run does not have to write again. */
export const TriggerState = struct({
  id: TriggerId,
  /** Tells it from an earlier trigger with the same id. */
  serial: safeU64,
  authority: AccountId,
  filter: EventFilter,
  repeats: Repeats,
  retry_policy: option(RetryPolicy),
  /** Of a schedule: the instant that fires next. */
  next_instant_ms: option(safeU64),
  /** Set while that instant's run has failed and is to be tried again. */
  retry: option(struct({ used: u32, at_ms: safeU64 })),
  /** Of a schedule: the time of the block in which it last ran. */
  last_run_ms: option(safeU64),
  /** Of a schedule: how many instants in a row have failed and been passed over. */
  failures: safeU64,
});
export type TriggerState = Infer<typeof TriggerState>;

/** What set a run off. */
export const Cause = enumeration({
  Data: DataEvent,
  Transaction: { hash: HashType, is_applied: bool },
  Block: { height: safeU64 },
  Time: { instant_ms: safeU64 },
});
export type Cause = Infer<typeof Cause>;

/** A match that is waiting to run. */
export const TriggerRun = struct({
  trigger: TriggerId,
  serial: safeU64,
  /** One for a run that no other run set off. */
  depth: u8,
  /** The most runs in the chain from here, this one included. */
  length: u32,
  /** Kept only for a program. */
  cause: option(Cause),
});
export type TriggerRun = Infer<typeof TriggerRun>;

export const TriggerCounts = struct({
  next_serial: safeU64,
  /** The backlog has the places from `first_run` to before `next_run`. */
  first_run: safeU64,
  next_run: safeU64,
  /** The earliest block time at which a schedule fires. */
  next_firing_ms: option(safeU64),
  /** By the runs of the last block in which any used gas. Peers that differ then differ in root. */
  gas_used: safeU64,
});
export type TriggerCounts = Infer<typeof TriggerCounts>;

export const NO_TRIGGER_COUNTS: TriggerCounts = {
  next_serial: 0,
  first_run: 0,
  next_run: 0,
  next_firing_ms: null,
  gas_used: 0,
};

/** The kind of its filter, with schedules apart from the other time filter. */
export function familyOf({ kind, value }: EventFilter): EventFilter['kind'] | 'Schedule' {
  return kind === 'Time' && value.kind === 'Schedule' ? 'Schedule' : kind;
}
