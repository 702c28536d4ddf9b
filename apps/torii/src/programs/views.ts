import {
  type AccountId,
  type ProvenView,
  TracedViewFrame,
  type ViewCall,
  ViewCallFrame,
  type ViewOutcome,
  ViewOutcomeFrame,
} from '@iroha-ts/model';
import type { BlockStore } from '../chain/block-store.js';
import type { LiveStateRpc } from '../chain/live-entries.js';
import type { ReadLimit } from '../limits/read-limit.js';
import { CALL } from '../neighbours.js';
import { asRefusal } from '../submission/dry-run-route.js';

export interface ViewModules {
  readonly live: LiveStateRpc;
  readonly store: BlockStore;
  readonly limit: ReadLimit;
}

/** Calls contracts without a transaction, on the executor's newest state. */
export class Views {
  constructor(private readonly modules: ViewModules) {}

  /** On a private chain it sees what `reader` may. */
  async run(call: ViewCall, reader: AccountId | undefined): Promise<ViewOutcome> {
    const { live, limit } = this.modules;
    const request = { call: ViewCallFrame.encode(call), reader: reader ?? '' };
    const { outcome } = await limit.run(() => live.view(request, CALL).catch(asRefusal));
    return ViewOutcomeFrame.decode(outcome);
  }

  /** It shows raw state, so it is only for those who may see everything. */
  proven(call: ViewCall, reader: AccountId | undefined): Promise<ProvenView> {
    const { live, store, limit } = this.modules;
    const request = { call: ViewCallFrame.encode(call), reader: reader ?? '' };
    return limit.run(async () => {
      const { traced } = await live.traceView(request, CALL).catch(asRefusal);
      const { outcome, entries } = TracedViewFrame.decode(traced);
      return { ...outcome, proof: { entries, commit: await store.commit(outcome.height) } };
    });
  }
}
