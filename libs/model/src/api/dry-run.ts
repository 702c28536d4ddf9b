import { type Infer, named, option, safeU64, struct, vec } from '@iroha-ts/codec';
import { DataEvent } from '../chain/events.js';
import { Rejection } from '../chain/report.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { Numeric } from '../values/numeric.js';
import { ownFrame } from '../versioned.js';
import { NamedEvent, OutcomeStatus } from './history.js';

export const MAX_DRY_RUN_BYTES = 64 * 1024;

/** What one transaction would do to the state at `height`. */
export const Rehearsal = struct({
  height: safeU64,
  rejection: option(Rejection),
  gas_used: safeU64,
  events: vec(DataEvent),
});
export type Rehearsal = Infer<typeof Rehearsal>;
export const RehearsalFrame = ownFrame('Rehearsal', Rehearsal);

export const DryRunOutcome = named(
  'DryRunOutcome',
  struct({
    status: OutcomeStatus,
    height: safeU64,
    rejection: option(Rejection),
    fee: option(struct({ asset: AssetDefinitionId, quantity: Numeric })),
    gas_used: safeU64,
    events: vec(NamedEvent),
  }),
);
export type DryRunOutcome = Infer<typeof DryRunOutcome>;
