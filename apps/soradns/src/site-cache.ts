import { tables } from '@iroha-ts/ledger';
import type { PlaneLedger } from '@iroha-ts/planes';
import { Batcher, unavailable } from '@iroha-ts/platform';
import { isCanonicalLabel } from '@iroha-ts/soradns';
import type { Site } from './dns/zones.js';

const MAX_CACHED_SITES = 20_000;
const MAX_WAITING_LOOKUPS = 2048;
const MAX_BATCH_LOOKUPS = 128;
/** A flood of made-up names costs the executor at most this rate of calls. */
const MIN_BATCH_INTERVAL_MS = 5;

/** What the ledger holds for names, absences included, until any name changes. */
export class SiteCache {
  private readonly sites = new Map<string, Promise<Site | undefined>>();
  private readonly lookups = new Batcher<string, Site | undefined>({
    maxItems: MAX_WAITING_LOOKUPS,
    maxBatchItems: MAX_BATCH_LOOKUPS,
    minIntervalMs: () => MIN_BATCH_INTERVAL_MS,
    flush: (ids) => this.read(ids),
  });

  private hasCaughtUp = false;

  constructor(private readonly ledger: Pick<PlaneLedger, 'getAll' | 'watch'>) {}

  follow(): Promise<void> {
    return this.ledger.watch([tables.names], () => {
      this.hasCaughtUp = true;
      this.sites.clear();
    });
  }

  /** By name or canonical label. */
  find(id: string): Promise<Site | undefined> {
    let site = this.sites.get(id);
    if (site) return site;
    if (this.sites.size >= MAX_CACHED_SITES) this.sites.clear();
    this.sites.set(id, (site = this.lookUp(id)));
    site.catch(() => this.sites.delete(id));
    return site;
  }

  /** A peer that replays its chain lacks names that exist, and others would cache its denial. */
  private async lookUp(id: string): Promise<Site | undefined> {
    const mayDeny = this.hasCaughtUp;
    const site = await this.lookups.add(id);
    if (site || mayDeny) return site;
    throw unavailable('executor', 'it is catching up');
  }

  private async read(ids: readonly string[]): Promise<(Site | undefined)[]> {
    const labels = ids.filter(isCanonicalLabel);
    const labelled = await this.ledger.getAll(tables.nameLabels, labels);
    const names = ids.map((id) => labelled[labels.indexOf(id)] ?? id);
    const records = await this.ledger.getAll(tables.names, names);
    return records.map((record) => record && { manifest_digest: record.manifest_digest });
  }
}
