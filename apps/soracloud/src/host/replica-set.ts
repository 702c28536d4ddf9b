import { sleep } from '@iroha-ts/platform';
import type { ReplicaCounts } from '../metrics.js';
import type { Line, LocalReplicas } from '../traffic/exchange.js';
import type { Assignment } from './assignments.js';
import { Bell } from './bell.js';
import type { Instance } from './instance.js';
import { Keeper, type KeeperParts } from './keeper.js';
import type { Launcher } from './launcher.js';
import type { Recipe } from './recipe.js';
import { type EndingRoom, surplusOf } from './surplus.js';

export interface ReplicaSetParts extends Omit<KeeperParts, 'retire'> {
  readonly launcher: Pick<Launcher, 'launch' | 'instances'>;
  /** Runs beside each keeper, until that stops. */
  readonly report: (keeper: Keeper) => Promise<void>;
  readonly drainTimeoutMs: number;
  readonly endingRoom: EndingRoom;
  readonly signal: AbortSignal;
}

/** How long a peer that is some blocks behind may still ask for a version that has left. */
const LINGER_MS = 5000;
/** And how long a request waits here for a promotion that its sender has seen. */
const PROMOTION_WAIT_MS = 1500;
/** The planes have 8 s to drain. */
const SHUTDOWN_GRACE_MS = 4000;

const COUNTED_AS = {
  Pending: 'starting',
  Starting: 'starting',
  Waiting: 'waiting',
  Healthy: 'healthy',
  Unhealthy: 'failed',
  Failed: 'failed',
} as const;

/** This host's replicas, and which of them answers a request. */
export class ReplicaSet implements LocalReplicas {
  private readonly keepers = new Map<number, Keeper>();
  private readonly tasks = new Set<Promise<unknown>>();
  private readonly lingering = new Set<Instance>();
  private readonly draining = new Set<Instance>();
  private readonly assigned = new Bell();

  constructor(private readonly parts: ReplicaSetParts) {}

  assign(assignments: readonly Assignment[]): void {
    if (this.parts.signal.aborted) return;
    for (const [run, keeper] of this.keepers) {
      if (assignments.some((assignment) => assignment.run === run)) continue;
      this.keepers.delete(run);
      const instance = keeper.stop();
      if (instance && keeper.assignment.isCandidate) this.retire(instance);
      else if (instance) this.track(this.linger(instance));
    }
    for (const assignment of assignments) {
      const keeper = this.keepers.get(assignment.run);
      if (keeper) keeper.update(assignment);
      else this.keep(assignment);
    }
    this.killSurplus();
    this.assigned.ring();
  }

  async connect(service: string, version: string, signal: AbortSignal): Promise<Line | undefined> {
    const isCurrent = (): boolean => this.keeperOf(service, true)?.assignment.version !== version;
    await this.assigned.until(isCurrent, signal, PROMOTION_WAIT_MS);
    const instance =
      this.keeperOf(service, false)?.serving ??
      [...this.lingering].find(
        ({ recipe: { spec } }) => spec.service === service && spec.version === version,
      );
    return instance?.connect(signal);
  }

  /** Of every process that is alive or may be started. */
  get recipes(): Recipe[] {
    const wanted = [...this.keepers.values()].map(({ assignment }) => assignment.recipe);
    const alive = [...this.parts.launcher.instances].map(({ recipe }) => recipe);
    return [...wanted.filter((recipe) => typeof recipe !== 'string'), ...alive];
  }

  get counts(): ReplicaCounts {
    const draining = this.draining.size + this.lingering.size;
    const counts = { waiting: 0, starting: 0, healthy: 0, failed: 0, draining };
    for (const { state } of this.keepers.values()) counts[COUNTED_AS[state.status]]++;
    return counts;
  }

  async close(): Promise<void> {
    for (const keeper of this.keepers.values()) keeper.stop();
    const alive = [...this.parts.launcher.instances];
    await Promise.all([
      ...alive.map((instance) => instance.stop(SHUTDOWN_GRACE_MS)),
      ...this.tasks,
    ]);
  }

  private keeperOf(service: string, isCandidate: boolean): Keeper | undefined {
    return [...this.keepers.values()].find(
      ({ assignment }) => assignment.service === service && assignment.isCandidate === isCandidate,
    );
  }

  private keep(assignment: Assignment): void {
    const keeper = new Keeper(assignment, { ...this.parts, retire: (old) => this.retire(old) });
    this.keepers.set(assignment.run, keeper);
    this.track(keeper.run());
    this.track(this.parts.report(keeper));
  }

  /** Where its successor serves, nobody needs it any longer. */
  private async linger(instance: Instance): Promise<void> {
    const { signal } = this.parts;
    this.lingering.add(instance);
    await sleep(0, signal);
    if (!this.keeperOf(instance.recipe.spec.service, false)?.serving)
      await sleep(LINGER_MS, signal);
    this.lingering.delete(instance);
    this.retire(instance);
  }

  private retire(instance: Instance): void {
    this.draining.add(instance);
    const drained = instance.drain(this.parts.drainTimeoutMs);
    this.track(drained.finally(() => this.draining.delete(instance)));
    this.killSurplus();
  }

  private killSurplus(): void {
    const { launcher, endingRoom } = this.parts;
    for (const instance of surplusOf(launcher.instances, endingRoom)) this.track(instance.stop(0));
  }

  private track(task: Promise<void>): void {
    const tracked = task
      .catch((error: unknown) => this.parts.log.error({ err: error }, 'keeping a replica failed'))
      .finally(() => this.tasks.delete(tracked));
    this.tasks.add(tracked);
  }
}
