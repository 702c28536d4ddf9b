// Brings the store into line with the ledger, one manifest at a time.
import { ALL_ENTRIES, tables } from '@iroha-ts/ledger';
import { freeBytesOf, type Pin, type ReplicationOrder } from '@iroha-ts/model';
import { errorMessage, type Logger, sleep } from '@iroha-ts/platform';
import { Jobs } from './jobs.js';
import { mend, type MendParts } from './mend.js';
import { isShort, isTrueOf, type LivePins, valuesOf } from './registry.js';

/** A survey reads all of this provider's orders, so it gets at most this share of the time. */
const SURVEY_SHARE = 0.1;

interface Need {
  readonly pins: LivePins;
  /** This provider's, for each pin that has one. */
  readonly orders: readonly (ReplicationOrder | undefined)[];
}

export class Keeper {
  readonly jobs: Jobs;
  /** Of the whole ledger, as of the last survey. */
  shortPins = 0;
  /** Archives whose chunks are to be read through. */
  private readonly suspects = new Set<string>();
  /** Those that an upload has only just checked. */
  private readonly fresh = new Set<string>();

  constructor(
    private readonly parts: MendParts,
    private readonly log: Logger,
  ) {
    this.jobs = new Jobs({
      concurrency: 4,
      signal: parts.signal,
      run: (digest) => this.settle(digest),
      onFailure: (digest, error, failures) => {
        parts.metrics.archive('failed');
        log.warn(
          { digest, failures, cause: errorMessage(error) },
          'an archive is not in order yet',
        );
      },
    });
  }

  uploaded(digest: string): void {
    this.fresh.add(digest);
    this.jobs.askNow(digest);
  }

  suspect(digest: string): void {
    this.suspects.add(digest);
    this.jobs.ask(digest);
  }

  async takeOrders(): Promise<void> {
    const { registry } = this.parts;
    const { id } = await registry.self();
    for await (const [, order] of registry.ledger.find(tables.orders, 'issued', id)) {
      this.jobs.ask(order.digest);
    }
  }

  /** Finds what is held without an order, and what is ordered but not held. */
  async survey(): Promise<void> {
    const { registry, holdings, signal } = this.parts;
    const startMs = performance.now();
    const { id } = await registry.self();
    const orders = await valuesOf(registry.ledger.find(tables.orders, 'holder', id));
    const ordered = new Set(orders.map(({ digest }) => digest));
    for (const digest of ordered) if (!holdings.has(digest)) this.jobs.ask(digest);
    for (const digest of holdings.digests()) if (!ordered.has(digest)) this.jobs.ask(digest);
    this.shortPins = (
      await valuesOf(registry.ledger.find(tables.pins, 'short', ALL_ENTRIES))
    ).length;
    await sleep((performance.now() - startMs) / SURVEY_SHARE, signal);
  }

  /** Reads everything through, one archive at a time, behind whatever else there is to do. */
  async scrub(): Promise<void> {
    const { holdings, signal, metrics } = this.parts;
    for (const digest of holdings.digests()) {
      const record = await holdings.readRecord(digest);
      if (!record) this.suspect(digest);
      for (const chunk of record?.plan.chunks ?? []) {
        if (signal.aborted) return;
        if (await holdings.chunk(digest, chunk.digest)) continue;
        if (holdings.has(digest)) metrics.badChunk('local');
        this.suspect(digest);
        break;
      }
    }
  }

  private async settle(digest: string): Promise<void> {
    const isSuspect = this.suspects.delete(digest);
    try {
      await this.follow(digest, isSuspect);
    } catch (error) {
      if (isSuspect) this.suspects.add(digest);
      throw error;
    }
  }

  /** Undefined if no pin needs this provider's copy, or could use it. */
  private async needOf(digest: string): Promise<Need | undefined> {
    const { registry } = this.parts;
    const [first, ...others] = await registry.livePins(digest);
    if (!first) return undefined;
    const pins: LivePins = [first, ...others];
    const orders = await registry.ordersFor(pins);
    return orders.some(Boolean) || pins.some(isShort) ? { pins, orders } : undefined;
  }

  private async follow(digest: string, isSuspect: boolean): Promise<void> {
    const { holdings } = this.parts;
    const isFresh = this.fresh.delete(digest);
    const need = await this.needOf(digest);
    if (!need) return this.collect(digest);
    const { pins, orders } = need;
    const stored = orders.filter((order) => order?.status === 'Stored');
    if (!holdings.has(digest) && stored.length > 0) return this.reportLost(stored);

    const due = await this.duePins(need);
    if (due.length === 0 && !(isSuspect && holdings.has(digest))) return;
    let record = isFresh ? await holdings.record(digest) : undefined;
    try {
      record ??= await this.parts.room.locked(digest, () => mend(this.parts, pins));
    } catch (error) {
      if (isSuspect) await this.reportLost(stored);
      throw error;
    }
    for (const pin of due) if (isTrueOf(pin, record)) await this.complete(pin);
  }

  /** Those that this provider is ordered to hold, and those that it could help unasked. */
  private async duePins({ pins, orders }: Need): Promise<Pin[]> {
    const { registry, holdings } = this.parts;
    const record = await holdings.record(pins[0].digest);
    if (record) await registry.declare();
    const provider = await registry.provider();
    const room = provider?.status === 'Active' ? freeBytesOf(provider) : 0;
    return pins.filter((pin, at) => {
      if (record && !isTrueOf(pin, record)) return false;
      const order = orders[at];
      return order ? order.status === 'Issued' : record && isShort(pin) && room >= pin.car_size;
    });
  }

  private async complete({ digest, owner }: Pin): Promise<void> {
    await this.parts.registry.submit({
      kind: 'CompleteReplicationOrder',
      value: { digest, owner },
    });
  }

  private async reportLost(orders: readonly (ReplicationOrder | undefined)[]): Promise<void> {
    for (const order of orders) {
      if (!order) continue;
      this.log.warn({ digest: order.digest }, 'a replica is lost or damaged');
      await this.parts.registry.submit({
        kind: 'ReportLostReplica',
        value: { order_id: order.id },
      });
    }
  }

  /** A ledger that is catching up may not have heard of a pin, so it is asked again once current. */
  private collect(digest: string): Promise<void> {
    const { holdings, registry, room, metrics } = this.parts;
    return room.locked(digest, async () => {
      if (!holdings.has(digest)) return;
      const storedAt = (await holdings.record(digest))?.height ?? 0;
      await registry.ledger.requireCurrent();
      if (storedAt > (await registry.height()) || (await this.needOf(digest))) return;
      await holdings.remove(digest);
      metrics.archive('collected');
    });
  }
}
