import { join } from 'node:path';
import { z } from '@iroha-ts/platform';
import type { Driver } from '../driver.js';
import { readIfThere, writeDurably } from './host-folder.js';

const LeaseRecord = z.object({
  service: z.string(),
  /** A state below this height does not know of the assignment, so it cannot say that it ended. */
  assigned_height: z.number(),
  left_at_ms: z.number().nullable(),
});
type LeaseRecord = z.output<typeof LeaseRecord>;

/** A reading of the ledger, made while the peer was caught up. */
export interface LeaseView {
  /** The service of each lease that is assigned here, or still in use. */
  readonly assigned: ReadonlyMap<string, string>;
  /** The heights before and after it was made. */
  readonly heights: readonly [number, number];
  readonly nowMs: number;
}

/**
 * Decides when volumes may go: only those that it saw assigned on this chain, once a later state
 * has lacked them for the whole retention. Volumes that it has no record of are left alone.
 */
export class Leases {
  private records = new Map<string, LeaseRecord>();
  private stored = '{}';
  private readonly path: string;

  constructor(
    dir: string,
    genesisHash: string,
    private readonly driver: Pick<Driver, 'leases' | 'release'>,
    private readonly retentionMs: number,
  ) {
    this.path = join(dir, `leases-${genesisHash.slice(0, 16)}.json`);
  }

  async open(): Promise<void> {
    this.stored = (await readIfThere(this.path)) ?? '{}';
    try {
      const records = z.record(z.string(), LeaseRecord).parse(JSON.parse(this.stored));
      this.records = new Map(Object.entries(records));
    } catch (error) {
      throw new Error(`${this.path} is damaged; restore it, or delete it`, { cause: error });
    }
  }

  get services(): Set<string> {
    return new Set([...this.records.values()].map(({ service }) => service));
  }

  async observe({ assigned, heights: [before, after], nowMs }: LeaseView): Promise<void> {
    for (const [lease, service] of assigned) {
      if (this.records.get(lease)?.left_at_ms === null) continue;
      this.records.set(lease, { service, assigned_height: after, left_at_ms: null });
    }
    for (const [lease, record] of this.records) {
      if (assigned.has(lease)) continue;
      record.left_at_ms = before < record.assigned_height ? null : (record.left_at_ms ?? nowMs);
    }
    await this.save();
  }

  /** Call it right after `observe`. Gives the services whose volumes it deleted. */
  async releaseExpired(nowMs: number): Promise<string[]> {
    const expired = [...this.records].filter(
      ([, { left_at_ms }]) => left_at_ms !== null && nowMs - left_at_ms >= this.retentionMs,
    );
    if (expired.length === 0) return [];
    const present = await this.driver.leases();
    for (const [lease] of expired) {
      if (present.includes(lease)) await this.driver.release(lease);
      this.records.delete(lease);
    }
    await this.save();
    return expired.map(([, { service }]) => service);
  }

  private async save(): Promise<void> {
    const text = JSON.stringify(Object.fromEntries(this.records));
    if (text === this.stored) return;
    await writeDurably(this.path, `${text}\n`);
    this.stored = text;
  }
}
