import type { Logger } from '@iroha-ts/platform';
import type { HostMetrics } from '../metrics.js';
import type { Assignment, ReplicaState } from './assignments.js';
import { Bell } from './bell.js';
import { type Fault, Instance } from './instance.js';
import type { Launcher } from './launcher.js';
import type { Recipe } from './recipe.js';

export interface KeeperParts {
  readonly launcher: Pick<Launcher, 'launch'>;
  /** Takes a process that another has replaced. */
  readonly retire: (instance: Instance) => void;
  readonly exits: HostMetrics['exits'];
  readonly log: Logger;
  readonly healthIntervalMs: number;
}

const FIRST_PAUSE_MS = 250;
const MAX_PAUSE_MS = 60_000;
const MAX_WAITING_PAUSE_MS = 5000;
/** A process that has served this long makes up for the failures before it. */
const STABLE_MS = 60_000;

const fingerprintOf = ({ recipe }: Assignment): string =>
  typeof recipe === 'string' ? recipe : recipe.fingerprint;

/** Keeps one healthy process for one run. A new process takes over only once it is healthy. */
export class Keeper {
  /** Rings when `state` may have changed. */
  readonly changed = new Bell();
  serving: Instance | undefined;
  private readonly stopping = new AbortController();
  private attempt = new AbortController();
  private servingSinceMs = 0;
  private notBeforeMs = 0;
  private pauses = 0;
  private failures = 0;
  private restarts: number;
  /** Why it has no process of its present recipe. */
  private obstacle: Fault | string | undefined;

  constructor(
    public assignment: Assignment,
    private readonly parts: KeeperParts,
  ) {
    this.restarts = assignment.reported.restarts;
  }

  get signal(): AbortSignal {
    return this.stopping.signal;
  }

  get state(): ReplicaState {
    const { obstacle, restarts } = this;
    const detail = typeof obstacle === 'object' ? obstacle.message : (obstacle ?? null);
    if (this.hasFailedTrial) return { status: 'Failed', detail, restarts };
    if (this.serving) {
      return { status: 'Healthy', detail: detail && `it was not restarted: ${detail}`, restarts };
    }
    if (obstacle === undefined) return { status: 'Starting', detail, restarts };
    return { status: typeof obstacle === 'string' ? 'Waiting' : 'Unhealthy', detail, restarts };
  }

  update(assignment: Assignment): void {
    if (fingerprintOf(assignment) !== fingerprintOf(this.assignment) && !this.hasFailedTrial) {
      this.notBeforeMs = this.pauses = this.failures = 0;
      this.obstacle = undefined;
      this.attempt.abort();
    }
    this.assignment = assignment;
    this.changed.ring();
  }

  /** Gives the process that was serving, which is now the caller's to end. */
  stop(): Instance | undefined {
    const { serving } = this;
    this.serving = undefined;
    this.stopping.abort();
    this.attempt.abort();
    return serving;
  }

  /** Until `stop`. */
  async run(): Promise<void> {
    while (!this.signal.aborted) {
      const { recipe } = this.assignment;
      const pauseMs = this.notBeforeMs - performance.now();
      if (this.hasFailedTrial) await this.changed.wait(this.signal);
      else if (typeof recipe === 'string') await this.rest(recipe, Infinity);
      else if (this.isServing(recipe)) await this.rest(undefined, this.parts.healthIntervalMs);
      else if (pauseMs > 0) await this.changed.wait(this.signal, pauseMs);
      else await this.replace(recipe);
    }
  }

  private get hasFailedTrial(): boolean {
    const { obstacle, assignment } = this;
    const { isCandidate, recipe } = assignment;
    if (!isCandidate || typeof obstacle !== 'object' || typeof recipe === 'string') return false;
    return obstacle.isFinal === true || this.failures >= recipe.trial.failures;
  }

  private isServing({ fingerprint }: Recipe): boolean {
    return this.serving?.recipe.fingerprint === fingerprint && !this.serving.isOutdated;
  }

  private rest(obstacle: string | undefined, timeoutMs: number): Promise<void> {
    if (obstacle !== this.obstacle) this.meet(obstacle);
    return this.changed.wait(this.signal, timeoutMs);
  }

  private async replace(recipe: Recipe): Promise<void> {
    this.attempt = new AbortController();
    const { signal } = this.attempt;
    const launched = await this.parts.launcher.launch(recipe, signal);
    if (launched instanceof Instance) await this.try(launched, signal);
    else if (!signal.aborted) this.setBack(launched);
  }

  private async try(instance: Instance, signal: AbortSignal): Promise<void> {
    const abandon = (): void => void instance.stop(Infinity);
    signal.addEventListener('abort', abandon);
    if (signal.aborted) abandon();
    const windowMs = this.assignment.isCandidate ? instance.recipe.trial.windowMs : 0;
    const isHealthy = await instance.prove(windowMs);
    signal.removeEventListener('abort', abandon);
    if (isHealthy && !signal.aborted) {
      this.serve(instance);
      return;
    }
    const fault = await instance.ended;
    if (!signal.aborted) this.setBack(fault);
  }

  private serve(instance: Instance): void {
    const { service, version } = this.assignment;
    if (this.serving) this.parts.retire(this.serving);
    this.serving = instance;
    this.servingSinceMs = performance.now();
    this.parts.log.info({ hosted: service, version }, 'a replica is healthy');
    this.meet(undefined);
    void instance.watch();
    void instance.ended.then((fault) => {
      if (this.serving !== instance) return;
      this.serving = undefined;
      if (performance.now() - this.servingSinceMs > STABLE_MS) this.pauses = 0;
      this.setBack(fault);
    });
  }

  private setBack(obstacle: Fault | string): void {
    const isFault = typeof obstacle === 'object';
    if (isFault) {
      const { service, version } = this.assignment;
      this.parts.log.warn(
        { hosted: service, version, cause: obstacle.message },
        'a replica failed',
      );
      this.parts.exits[obstacle.reason]++;
      this.failures++;
      this.restarts++;
    }
    const longestMs = isFault ? MAX_PAUSE_MS : MAX_WAITING_PAUSE_MS;
    this.notBeforeMs = performance.now() + Math.min(FIRST_PAUSE_MS * 2 ** this.pauses++, longestMs);
    this.meet(obstacle);
  }

  private meet(obstacle: Fault | string | undefined): void {
    this.obstacle = obstacle;
    this.changed.ring();
  }
}
