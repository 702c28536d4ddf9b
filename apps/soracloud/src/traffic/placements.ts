import { tables } from '@iroha-ts/ledger';
import type { PlaneLedger } from '@iroha-ts/planes';
import type { Placement } from './router.js';

const FRESH_MS = 1000;
const MAX_KEPT = 1024;

interface Kept {
  readonly placement: Placement;
  readonly readAtMs: number;
}

/** Spares the executor a read for each request, and outlasts its restart. */
export class Placements {
  private readonly kept = new Map<string, Kept>();

  constructor(private readonly ledger: Pick<PlaneLedger, 'get'>) {}

  /** `version` is the one that the caller has seen active, or empty. */
  async of(service: string, version: string): Promise<Placement | undefined> {
    const kept = this.kept.get(service);
    const isSame = kept && (version === '' || version === kept.placement.version);
    if (isSame && performance.now() - kept.readAtMs < FRESH_MS) return kept.placement;
    try {
      return await this.read(service);
    } catch (error) {
      if (isSame) return kept.placement;
      throw error;
    }
  }

  private async read(name: string): Promise<Placement | undefined> {
    const readAtMs = performance.now();
    const service = await this.ledger.get(tables.soracloudServices, name);
    this.kept.delete(name);
    if (service?.execution_plane !== 'HttpService' || !service.active) return undefined;
    const { version, replicas } = service.active;
    const hosts = replicas.map(({ host, status }) => ({ host, isHealthy: status === 'Healthy' }));
    const placement = { version, hosts };
    if (this.kept.size >= MAX_KEPT) this.kept.clear();
    this.kept.set(name, { placement, readAtMs });
    return placement;
  }
}
