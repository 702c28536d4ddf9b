import { encodeScale } from '@iroha-ts/codec';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  executorDataModel,
  planQuery,
  projectParameters,
  queryFailed,
  type QueryPlan,
  v2,
} from '@iroha-ts/iroha2';
import { Turns } from '@iroha-ts/platform';
import type { ChainFollower } from '../../chain/chain-follower.js';
import type { Iroha2Settings } from '../config.js';
import type { LedgerReads } from '../ledger-reads.js';
import { busy } from '../refusals.js';
import { Batch, type Rest } from './batch.js';
import { cursorOf, type Place, type Progress, unknownCursor } from './cursor.js';
import { fillFromHistory, type HistoryModules } from './history.js';
import { requireArguments, requireNamedItem } from './prerequisites.js';
import { fillFromSorted, KeptLists, sortList } from './sorted-lists.js';
import { stateRows } from './state-rows.js';
import { fillByWalking } from './walk.js';

export interface QueryModules extends HistoryModules {
  readonly chain: ChainFollower;
  readonly ledger: LedgerReads;
  readonly settings: Iroha2Settings;
  /** Older releases answer 404 to a query for one account or asset that does not exist. */
  readonly isPreRc: boolean;
}

/** Each holds rows in memory. */
const MAX_RUNNING_QUERIES = 16;
const MAX_WAITING_QUERIES = 1024;
export const MAX_BATCH_BYTES = 8 * 1024 * 1024;
/** How far a list may grow past the limit on sorting before the cursors in it fail. */
const GROWTH = 2;

/** Answers Iroha 2's queries. A cursor holds all that it needs, so any replica can continue it. */
export class QueryRunner {
  private readonly turns = new Turns(MAX_RUNNING_QUERIES, MAX_WAITING_QUERIES, () =>
    busy(`${MAX_WAITING_QUERIES} queries are already waiting`),
  );
  private readonly kept = new KeptLists();
  private dataModel: v2.ExecutorDataModel | undefined;

  constructor(private readonly modules: QueryModules) {}

  async singular(kind: 'FindExecutorDataModel' | 'FindParameters'): Promise<v2.QueryResponse> {
    if (kind === 'FindExecutorDataModel') {
      const value = (this.dataModel ??= executorDataModel());
      return { kind: 'Singular', value: { kind: 'ExecutorDataModel', value } };
    }
    const { parameters, custom } = await this.modules.ledger.ask({ kind: 'Parameters' });
    const value = projectParameters(
      parameters,
      Array.from(custom, ([id, payload]) => ({ id, payload })),
    );
    return { kind: 'Singular', value: { kind: 'Parameters', value } };
  }

  start(query: v2.QueryWithParams): Promise<v2.QueryResponse> {
    const plan = planQuery(query, nativeCrypto) as QueryPlan;
    const skip = Math.min(plan.offset, Number.MAX_SAFE_INTEGER);
    return this.turns.run(async () => {
      await requireArguments(this.modules.ledger, query.query);
      return this.answer(plan, { query, skip, delivered: 0, place: null });
    });
  }

  resume(progress: Progress): Promise<v2.QueryResponse> {
    const plan = planQuery(progress.query, nativeCrypto) as QueryPlan;
    if (progress.delivered >= Math.min(plan.limit, 2 ** 52)) throw unknownCursor();
    return this.turns.run(() => this.answer(plan, progress));
  }

  private async answer(
    plan: QueryPlan,
    { query, skip, delivered, place }: Omit<Progress, 'place'> & { place: Place | null },
  ): Promise<v2.QueryResponse> {
    const room = Math.min(plan.fetchSize, plan.limit - delivered);
    const columns = Math.max(1, query.query.value.selector.length);
    const batch = new Batch(skip, room, MAX_BATCH_BYTES / columns);
    const rest = await (plan.position
      ? this.fromState(batch, query.query, plan, place)
      : this.fromHistory(batch, query.query, plan, place));
    const total = delivered + batch.items.length;
    if (this.modules.isPreRc && place === null && skip === 0 && total === 0 && !rest.place) {
      await requireNamedItem(this.modules.ledger, query.query);
    }
    const cursor =
      rest.place && total < plan.limit
        ? cursorOf({ query, skip: batch.skip, delivered: total, place: rest.place })
        : null;
    return {
      kind: 'Iterable',
      value: {
        batch: { tuple: plan.select(batch.items) },
        remaining_items: BigInt(Math.min(rest.known, plan.limit - total)),
        continue_cursor: cursor,
      },
    };
  }

  private async fromHistory(
    batch: Batch,
    query: v2.QueryBox,
    plan: QueryPlan,
    place: Place | null,
  ): Promise<Rest> {
    const { chain, ledger } = this.modules;
    // Another replica may have announced a block that this one has not heard of yet.
    const { height } = await chain.refresh();
    if (place && (place.kind !== 'History' || place.value.height > height)) throw unknownCursor();
    const asked = { query, plan, json: await ledger.json() };
    return fillFromHistory(batch, this.modules, asked, place?.value ?? { height, passed: 0 });
  }

  private async fromState(
    batch: Batch,
    query: v2.QueryBox,
    plan: QueryPlan,
    place: Place | null,
  ): Promise<Rest> {
    const { ledger, settings } = this.modules;
    const read = stateRows(ledger, query, await ledger.json());
    if (place?.kind === 'History') throw unknownCursor();
    if (place?.kind === 'Walk') return fillByWalking(batch, read, plan, place.value);
    const key = (): string =>
      `${Buffer.from(encodeScale(v2.QueryBox, query)).toString('base64')} ${plan.sortKey ?? ''}`;
    const known = place && this.kept.get(key(), place.value.height);
    const list =
      known ?? (await sortList(read, plan, settings.max_sorted_items, place ? GROWTH : 1));
    if (!list && !place) return fillByWalking(batch, read, plan, null);
    if (!list) {
      const message = 'the list has grown too long to sort since the query began; start it again';
      throw queryFailed({ kind: 'NotFound' }, message);
    }
    const rest = fillFromSorted(
      batch,
      list,
      plan,
      place?.value ?? { height: list.height, after: null },
    );
    if (rest.place && !known) this.kept.keep(key(), list);
    return rest;
  }
}
