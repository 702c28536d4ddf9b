import { join } from 'node:path';
import { tables } from '@iroha-ts/ledger';
import type { PlaneContext } from '@iroha-ts/planes';
import { errorMessage, retry, runTogether } from '@iroha-ts/platform';
import { hostPublicKey } from '@iroha-ts/soracloud';
import type { HostingSettings } from '../config.js';
import type { Driver } from '../driver.js';
import { HostMetrics } from '../metrics.js';
import { advertOf, keepAdvertised } from './advert.js';
import { type Assignment, Assignments, type HostSelf } from './assignments.js';
import { Bundles, type BundleSources } from './bundles.js';
import { loadHostKey, prepareHostFolder } from './host-folder.js';
import { Launcher } from './launcher.js';
import { Leases } from './leases.js';
import { OutputLogs } from './output-logs.js';
import { ReplicaSet } from './replica-set.js';
import { keepReporting } from './reports.js';
import { keepRewrapping } from './rewrap.js';

export interface HostParts {
  readonly dir: string;
  readonly driver: Driver;
  readonly sorafs: BundleSources['sorafs'];
}

const NO_ISOLATION = "its host cannot isolate it; the host's log says why";
/** How long after its start a strict probe waits for the advert and the replicas. */
const SETTLING_MS = 120_000;
const MIN_TIDY_MS = 1000;
const MAX_TIDY_MS = 60_000;

/** Makes what runs here agree with the ledger. */
export class Host {
  readonly replicas: ReplicaSet;
  private readonly bundles: Bundles;
  private readonly logs: OutputLogs;
  private isIsolating = false;
  private isAdvertised = false;
  private hasFailedToOpen = false;
  private assigned: readonly Assignment[] | undefined;

  constructor(
    private readonly settings: HostingSettings,
    private readonly parts: HostParts,
    private readonly plane: PlaneContext,
  ) {
    const { dir, driver, sorafs } = parts;
    const { ledger, log, signal } = plane;
    const { exits, fetches: counts } = new HostMetrics(
      plane.metrics,
      () => this.isIsolating,
      () => this.replicas.counts,
    );
    const maxBytes = settings.max_bundle_bytes;
    const bundles = new Bundles(join(dir, 'bundles'), { ledger, sorafs, maxBytes, counts, signal });
    const logs = new OutputLogs(join(dir, 'logs'), settings.log_bytes);
    const healthIntervalMs = settings.health_interval_ms;
    this.bundles = bundles;
    this.logs = logs;
    this.replicas = new ReplicaSet({
      ...{ exits, log, signal, healthIntervalMs },
      launcher: new Launcher({ driver, bundles, logs, log, healthIntervalMs }),
      report: (keeper) => keepReporting(plane, keeper),
      drainTimeoutMs: settings.drain_timeout_ms,
      endingRoom: { processes: settings.max_replicas, memoryBytes: settings.memory_bytes },
    });
    const settledAtMs = performance.now() + SETTLING_MS;
    plane.readiness.addStrict('hosting', () =>
      performance.now() < settledAtMs && this.isStarting ? 'starting' : undefined,
    );
  }

  async run(): Promise<void> {
    const { plane, settings } = this;
    const { self, leases } = await this.insist(() => this.open());
    const assignments = new Assignments(plane.ledger, self);
    const everyMs = Math.min(Math.max(settings.volume_retention_ms, MIN_TIDY_MS), MAX_TIDY_MS);
    const watched = [tables.soracloudServices, tables.soracloudSecrets];
    try {
      await runTogether(plane.signal, [
        this.offer(self),
        keepRewrapping(plane, self),
        plane.ledger.watch(watched, () => this.reconcile(assignments, leases), { everyMs }),
      ]);
    } finally {
      await this.replicas.close();
    }
  }

  private get isStarting(): boolean {
    if (!this.isIsolating) return !this.hasFailedToOpen;
    return !this.isAdvertised || !this.assigned || this.replicas.counts.starting > 0;
  }

  private async open(): Promise<{ self: HostSelf; leases: Leases }> {
    const { dir, driver } = this.parts;
    const { peer, genesisHash, constants, signer } = await this.plane.identity();
    await prepareHostFolder(dir);
    const secretKey = await loadHostKey(dir, signer);
    const leases = new Leases(dir, genesisHash, driver, this.settings.volume_retention_ms);
    await Promise.all([leases.open(), this.bundles.open(), this.logs.open()]);
    return { self: { peer, genesisHash, chain: constants.chain, secretKey }, leases };
  }

  /** A host that was advertised before stays so meanwhile, since withdrawing moves its services. */
  private async offer({ secretKey }: HostSelf): Promise<void> {
    await this.insist(() => this.parts.driver.open());
    this.isIsolating = true;
    this.assign();
    const advert = advertOf(this.settings, hostPublicKey(secretKey));
    await keepAdvertised(this.plane, advert, () => (this.isAdvertised = true));
  }

  private insist<T>(attempt: () => Promise<T>): Promise<T> {
    const { signal, log } = this.plane;
    return retry(attempt, {
      ...{ signal, firstDelayMs: 2000, maxDelayMs: 60_000 },
      onFailure: (error) => {
        this.hasFailedToOpen = true;
        log.error({ cause: errorMessage(error) }, 'this host can run nothing');
        this.assign();
      },
    });
  }

  private assign(): void {
    const { assigned, isIsolating, hasFailedToOpen } = this;
    if (!assigned || !(isIsolating || hasFailedToOpen)) return;
    const held = (assignment: Assignment): Assignment => ({ ...assignment, recipe: NO_ISOLATION });
    this.replicas.assign(isIsolating ? assigned : assigned.map(held));
  }

  private async reconcile(assignments: Assignments, leases: Leases): Promise<void> {
    const { ledger, log } = this.plane;
    const before = (await ledger.context()).height;
    const read = await assignments.read();
    this.assigned = read.replicas;
    this.assign();

    const heights = [before, (await ledger.context()).height] as const;
    await ledger.requireCurrent();
    const { recipes } = this.replicas;
    const inUse = recipes.map(({ spec }) => [spec.lease, spec.service] as const);
    const nowMs = Date.now();
    await leases.observe({ assigned: new Map([...inUse, ...read.leases]), heights, nowMs });
    if (!this.isIsolating) return;
    this.bundles.keepOnly(new Set(this.replicas.recipes.map(({ bundleDigest }) => bundleDigest)));
    for (const hosted of await leases.releaseExpired(nowMs))
      log.info({ hosted }, 'volumes deleted');
    await this.logs.keepOnly(leases.services);
  }
}
