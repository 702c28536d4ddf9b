import type { PublicKey } from '@iroha-ts/crypto';
import { SOLE_KEY, tables } from '@iroha-ts/ledger';
import { type Plane, type ServiceKey, serviceKeyId } from '@iroha-ts/model';
import { addScrapedGauge, type ServiceContext, sleep } from '@iroha-ts/platform';
import type { PlaneLedger } from '../ledger/plane-ledger.js';

export interface Listing {
  /** Every registered peer, whether or not it runs the plane. */
  readonly peers: readonly PublicKey[];
  /** Sorted by peer key. */
  readonly services: readonly ServiceKey[];
}

const GATHER_MS = 5000;
const POLL_MS = 25;

/** The peers that run one plane, as the ledger has them. */
export class Directory {
  private listing: Listing | undefined;
  private reading: Promise<unknown> = Promise.resolve();
  private gathering: Promise<unknown> | undefined;
  private readonly listeners: ((listing: Listing) => void)[] = [];

  constructor(
    private readonly plane: Plane,
    private readonly ledger: PlaneLedger,
    private readonly context: ServiceContext,
    private readonly register: () => Promise<void>,
  ) {
    addScrapedGauge(context.metrics, {
      name: 'plane_peers',
      help: 'Peers whose service key for this plane is in the ledger',
      read: () => this.listing?.services.length ?? 0,
    });
  }

  async list(): Promise<ServiceKey[]> {
    return [...(await this.current()).services];
  }

  /**
   * Registers, which has the other peers' planes do the same, and waits for them. A peer may be
   * down or lack the plane, so only the first call of a process waits.
   */
  async gather(timeoutMs = GATHER_MS): Promise<ServiceKey[]> {
    await this.register();
    const isWhole = ({ peers, services }: Listing): boolean => services.length === peers.length;
    await (this.gathering ??= this.until(isWhole, timeoutMs));
    return this.list();
  }

  async current(): Promise<Listing> {
    return this.listing ?? this.refresh();
  }

  /** Gives the listing once it passes the test, or as it is when time is up. */
  async until(test: (listing: Listing) => boolean, timeoutMs: number): Promise<Listing> {
    const { signal } = this.context;
    const deadlineMs = performance.now() + timeoutMs;
    for (;;) {
      const listing = await this.current();
      if (test(listing) || signal.aborted || performance.now() >= deadlineMs) return listing;
      await sleep(POLL_MS, signal);
    }
  }

  onChange(listener: (listing: Listing) => void): void {
    this.listeners.push(listener);
  }

  /** Reads take turns, so that an older answer never replaces a newer one. */
  refresh(): Promise<Listing> {
    const next = this.reading.then(() => this.read());
    this.reading = next.catch(() => undefined);
    return next;
  }

  /** Until the service drains. `react` has a watch of its own, since it may wait for a block. */
  async follow(react: () => Promise<void>): Promise<void> {
    const watched = [tables.peers, tables.serviceKeys];
    await Promise.all([
      this.ledger.watch(watched, async () => {
        await this.refresh();
      }),
      this.ledger.watch(watched, react),
    ]);
  }

  private async read(): Promise<Listing> {
    const registered = (await this.ledger.get(tables.peers, SOLE_KEY)) ?? [];
    const peers = registered.map(({ key }) => key);
    const ids = peers.map((peer) => serviceKeyId(this.plane, peer));
    const found = await this.ledger.getAll(tables.serviceKeys, ids);
    const listing = { peers, services: found.filter((service) => service !== undefined) };
    this.listing = listing;
    for (const listener of this.listeners) listener(listing);
    return listing;
  }
}
