import { setTimeout as delay } from 'node:timers/promises';
import { status } from '@grpc/grpc-js';
import { equalBytes } from '@iroha-ts/codec';
import { type ChainContext, ChainContextFrame } from '@iroha-ts/model';
import { RpcError, Turns } from '@iroha-ts/platform';
import type { Sql, TransactionSql } from 'postgres';
import { READ_SNAPSHOT } from '../state-store.js';
import { Snapshot } from './snapshot.js';

/** Each holds a connection, so the pool has these beside those that the writer needs. */
export const MAX_OPEN_SNAPSHOTS = 3;
const MAX_WAITING_READS = 1024;
const HEIGHT_POLL_MS = 10;

/** Opens snapshots of the stored state, a few at a time. It needs nothing but Postgres. */
export class Snapshots {
  private readonly turns = new Turns(MAX_OPEN_SNAPSHOTS, MAX_WAITING_READS, () => {
    const message = `${MAX_WAITING_READS} queries are waiting already; try again shortly`;
    return new RpcError(status.RESOURCE_EXHAUSTED, 'too_many_queries', message);
  });
  private seenHeight = 0;
  private poll: Promise<void> | undefined;
  private decoded: { readonly frame: Uint8Array; readonly context: ChainContext } | undefined;

  /** `connect` throws while the stored state is not to be read. */
  constructor(private readonly connect: () => Sql) {}

  /** Runs `read` on a snapshot of `minHeight` or later, waiting up to `waitMs` for one. */
  async use<T>(
    minHeight: number,
    waitMs: number,
    read: (snapshot: Snapshot) => Promise<T>,
  ): Promise<T> {
    const deadlineMs = performance.now() + waitMs;
    for (;;) {
      const outcome = await this.turns.run(() =>
        this.connect().begin(READ_SNAPSHOT, async (tx) => {
          const snapshot = await this.begin(tx);
          if (snapshot) this.seenHeight = snapshot.height;
          return snapshot && snapshot.height >= minHeight ? { value: await read(snapshot) } : null;
        }),
      );
      if (outcome) return outcome.value;
      if (minHeight === 0) {
        throw new RpcError(status.UNAVAILABLE, 'no_genesis', 'there is no block yet');
      }
      await this.reach(minHeight, deadlineMs);
    }
  }

  /** However many wait for a height, one statement at a time asks for it. */
  private async reach(height: number, deadlineMs: number): Promise<void> {
    do {
      if (performance.now() > deadlineMs) {
        const message = `height ${height} was asked for, and the state is at ${this.seenHeight}`;
        throw new RpcError(status.UNAVAILABLE, 'height_not_reached', message);
      }
      await (this.poll ??= this.readHeight().finally(() => (this.poll = undefined)));
    } while (this.seenHeight < height);
  }

  private async readHeight(): Promise<void> {
    await delay(HEIGHT_POLL_MS);
    const [tip] = await this.connect()<{ height: string }[]>`select height from executor.tip`;
    this.seenHeight = Number(tip?.height ?? 0);
  }

  private async begin(tx: TransactionSql): Promise<Snapshot | undefined> {
    // Each statement has one plan that follows an index, whatever the statistics say.
    const [tip] = await tx<{ context: Uint8Array }[]>`
      select context, set_config('enable_seqscan', 'off', true),
        set_config('enable_bitmapscan', 'off', true), set_config('enable_sort', 'off', true),
        set_config('jit', 'off', true), set_config('plan_cache_mode', 'force_generic_plan', true)
      from executor.tip where height > 0`;
    if (!tip) return undefined;
    if (!this.decoded || !equalBytes(this.decoded.frame, tip.context)) {
      this.decoded = { frame: tip.context, context: ChainContextFrame.decode(tip.context) };
    }
    return new Snapshot(tx, this.decoded.context);
  }
}
