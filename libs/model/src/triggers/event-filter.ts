import {
  enumeration,
  type Infer,
  mapped,
  named,
  nonZero,
  option,
  safeU64,
  struct,
  unit,
  unitEnum,
  unsupported,
  withJsonOf,
  wrapper,
} from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { HashLiteralType } from '../ids/crypto-types.js';
import { DataspaceId, LaneId } from '../ids/dataspace.js';
import { TriggerId } from '../ids/name.js';
import { DataFilter } from './data-filter.js';

const Height = nonZero(safeU64);
const RejectedFor = unsupported('filters on one rejection reason');

/** `{ height: null }` matches transactions that are in no block yet. */
const BlockHeightMatch = withJsonOf(
  mapped(option(Height), { decode: (height) => ({ height }), encode: ({ height }) => height }),
  struct({ height: option(Height) }),
  { toForm: (match) => match, fromForm: (match) => match },
);

export const PipelineFilter = enumeration({
  Transaction: struct({
    hash: option(HashLiteralType),
    block_height: option(BlockHeightMatch),
    lane_id: option(LaneId),
    dataspace_id: option(DataspaceId),
    status: option(
      enumeration({ Queued: unit, Expired: unit, Approved: unit, Rejected: RejectedFor }),
    ),
  }),
  Block: struct({
    height: option(Height),
    status: option(
      enumeration({
        Created: unit,
        Approved: unit,
        Rejected: RejectedFor,
        Committed: unit,
        Applied: unit,
      }),
    ),
  }),
  Merge: unsupported('filters on merge ledger events'),
  Witness: unsupported('filters on witness events'),
});
export type PipelineFilter = Infer<typeof PipelineFilter>;

export const TimeFilter = wrapper(
  enumeration({
    PreCommit: unit,
    Schedule: struct({ start_ms: safeU64, period_ms: option(safeU64) }),
  }),
);
export type TimeFilter = Infer<typeof TimeFilter>;

/** What sets a trigger off. A matcher that is null matches everything. */
export const EventFilter = named(
  'EventFilter',
  enumeration({
    Pipeline: PipelineFilter,
    Data: DataFilter,
    Time: TimeFilter,
    ExecuteTrigger: struct({ trigger_id: option(TriggerId), authority: option(AccountId) }),
    TriggerCompleted: struct({
      trigger_id: option(TriggerId),
      outcome_type: option(unitEnum(['Success', 'Failure'])),
    }),
  }),
);
export type EventFilter = Infer<typeof EventFilter>;
