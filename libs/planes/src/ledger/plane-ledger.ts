import type { Table } from '@iroha-ts/ledger';
import {
  type AnswerOf,
  type ChainContext,
  ChainContextFrame,
  type Query,
  THE_PEER,
} from '@iroha-ts/model';
import {
  type CallOptions,
  OutageLog,
  peekEntries,
  type ServiceContext,
  unavailable,
} from '@iroha-ts/platform';
import type { Neighbours } from '../neighbours.js';
import { TableWatch, type WatchOptions } from './table-watch.js';

export type { WatchOptions } from './table-watch.js';

/** Few enough that their values fit one message, and that reading them does not hold up a vote. */
const KEYS_PER_CALL = 256;

/** The committed state, as the peer itself may read it. */
export class PlaneLedger {
  private readonly call: CallOptions;
  private readonly outage: OutageLog;

  constructor(
    private readonly neighbours: Neighbours,
    private readonly service: ServiceContext,
  ) {
    this.call = { signal: service.signal };
    this.outage = new OutageLog(service.log, 'executor');
    service.readiness.add('executor', () => this.outage.problem);
  }

  async get<Value>(table: Table<Value>, key: string): Promise<Value | undefined> {
    return (await this.getAll(table, [key]))[0];
  }

  /** One for each key, in order. */
  async getAll<Value>(
    table: Table<Value>,
    wanted: readonly string[],
  ): Promise<(Value | undefined)[]> {
    return peekEntries(this.neighbours.live, table, wanted, {
      ...this.call,
      keysPerCall: KEYS_PER_CALL,
    });
  }

  /** In key order. A later page may be of a later height. */
  async *scan<Value>(table: Table<Value>, prefix = ''): AsyncGenerator<[string, Value]> {
    for (let after = '', hasMore = true; hasMore;) {
      const page = await this.neighbours.tables.scanTable(
        { table: table.id, prefix, after },
        this.call,
      );
      for (const [at, value] of page.values.entries()) {
        after = page.keys[at] ?? after;
        yield [after, table.decode(value)];
      }
      ({ hasMore } = page);
    }
  }

  /** The entries under one term of an index, in key order. */
  async *find<Value, Index extends string>(
    table: Table<Value, Index>,
    index: NoInfer<Index>,
    term: string,
  ): AsyncGenerator<[string, Value]> {
    for (let after = '', hasMore = true; hasMore;) {
      const request = { table: table.id, index, term, after };
      const found = await this.neighbours.tables.findTableKeys(request, this.call);
      for (let start = 0; start < found.keys.length; start += KEYS_PER_CALL) {
        const keys = found.keys.slice(start, start + KEYS_PER_CALL);
        const values = await this.getAll(table, keys);
        for (const [at, key] of keys.entries()) {
          const value = values[at];
          // It may have changed since its key was listed.
          const terms = value === undefined ? [] : table.indexes[index].terms(key, value);
          if (terms.includes(term)) yield [key, value as Value];
        }
      }
      after = found.keys.at(-1) ?? after;
      ({ hasMore } = found);
    }
  }

  /** From a state no older than any that this plane has read. */
  async ask<const Asked extends Query>(query: Asked): Promise<AnswerOf<Asked>> {
    const minHeight = (await this.context()).height - 1;
    return this.neighbours.queries.one(query, { ...this.call, reader: THE_PEER, minHeight });
  }

  async context(): Promise<ChainContext> {
    const { context } = await this.neighbours.live.peekContext({}, this.call);
    return ChainContextFrame.decode(context);
  }

  /**
   * Throws while the peer is catching up with the others, or its executor with its blocks. What an
   * old state lacks may well exist, so nothing should be deleted on its word.
   */
  async requireCurrent(): Promise<void> {
    const peer = await this.neighbours.sumeragi.getStatus({}, this.call);
    if (peer.catchingUp || peer.unheard) throw unavailable('sumeragi', 'it is catching up');
    // Sumeragi may count a block before the executor has applied it.
    if ((await this.context()).height < peer.height)
      throw unavailable('executor', 'it is catching up');
  }

  /**
   * Calls `react` now and after each change to one of the tables, one call at a time and only on
   * a current state, until the service drains. A call that fails is made again after a pause.
   */
  watch(
    tables: readonly Table<unknown>[],
    react: () => void | Promise<void>,
    options: WatchOptions = {},
  ): Promise<void> {
    const { service: context, neighbours, outage } = this;
    const requireCurrent = (): Promise<void> => this.requireCurrent();
    const modules = { context, executor: neighbours.tables, outage, requireCurrent };
    return new TableWatch(tables, modules).run(react, options);
  }
}
