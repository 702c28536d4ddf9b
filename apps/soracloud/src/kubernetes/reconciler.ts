import { errorMessage, type Logger, OutageLog, sleep } from '@iroha-ts/platform';
import type { V1Pod } from '@kubernetes/client-node';
import { type ClusterApi, CONFLICT, NOT_FOUND, unlessRefused } from './cluster-api.js';
import { auditNamespace, UnsafeNamespace } from './namespace-audit.js';
import {
  FINGERPRINT_ANNOTATION,
  graceSecondsOf,
  LEASE_LABEL,
  REPLICA_CONTAINER,
} from './objects.js';
import { PodReplica } from './pod-replica.js';
import { stateOf } from './pod-state.js';

export interface Pace {
  /** Between listings while a pod starts or ends, and otherwise. */
  readonly busyMs: number;
  readonly steadyMs: number;
  readonly auditMs: number;
  /** How long a pod of an earlier run waits for the host to ask for it. */
  readonly adoptionMs: number;
}

export const PACE: Pace = { busyMs: 250, steadyMs: 2000, auditMs: 10_000, adoptionMs: 120_000 };

const LOG_TAIL = { container: REPLICA_CONTAINER, tailLines: 1000, limitBytes: 256 * 1024 };

const nameOf = ({ metadata }: V1Pod): string => metadata?.name ?? '';

/**
 * Holds the pods that carry this host's label against those that it wants. Each pass starts from a
 * full listing, so whatever a failed call left undone is done by the next.
 */
export class Reconciler {
  private readonly replicas = new Map<string, PodReplica>();
  /** Pods that an earlier run of this host left running. */
  private readonly inherited = new Map<string, V1Pod>();
  private readonly outage: OutageLog;
  private openedAtMs = 0;
  private auditedAtMs = performance.now();
  private pause = new AbortController();
  private isClosed = false;
  private loop: Promise<void> | undefined;

  constructor(
    private readonly api: ClusterApi,
    private readonly pace: Pace,
    private readonly log: Logger,
  ) {
    this.outage = new OutageLog(log, 'the Kubernetes API');
  }

  async open(): Promise<void> {
    if (this.loop) return;
    for (const pod of (await this.list()).values()) {
      if (stateOf(pod).stage === 'running') this.inherited.set(nameOf(pod), pod);
    }
    this.openedAtMs = performance.now();
    this.loop = this.run();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.wake();
    await this.loop;
  }

  readonly wake = (): void => this.pause.abort();

  /** It must be called before the pod is created, which would otherwise be a stray. */
  track(name: string, spec: PodReplica['spec']): PodReplica {
    const replica = new PodReplica(name, spec, this.wake);
    this.replicas.set(name, replica);
    void replica.exited.then(() => this.replicas.delete(name));
    return replica;
  }

  /** Takes over an inherited pod that runs exactly what the fingerprint stands for. */
  adopt(fingerprint: string, spec: PodReplica['spec']): PodReplica | undefined {
    const pod = [...this.inherited.values()].find(
      ({ metadata }) => metadata?.annotations?.[FINGERPRINT_ANNOTATION] === fingerprint,
    );
    if (pod === undefined) return undefined;
    this.inherited.delete(nameOf(pod));
    const replica = this.track(nameOf(pod), spec);
    replica.isCreated = true;
    replica.observe(pod);
    return replica;
  }

  /** Makes strays of the inherited pods, or of those of one lease. */
  disinherit(lease?: string): void {
    for (const [name, { metadata }] of this.inherited) {
      if (lease === undefined || metadata?.labels?.[LEASE_LABEL] === lease)
        this.inherited.delete(name);
    }
    this.wake();
  }

  private async run(): Promise<void> {
    while (!this.isClosed) {
      this.pause = new AbortController();
      try {
        await this.reconcile().finally(() => this.audit());
        this.outage.succeeded();
      } catch (error) {
        this.outage.failed(error);
      }
      const isBusy = [...this.replicas.values()].some(({ state }) => state.stage !== 'running');
      await sleep(isBusy ? this.pace.busyMs : this.pace.steadyMs, this.pause.signal);
    }
  }

  private async reconcile(): Promise<void> {
    // A pod that is created during the listing may be missing from it.
    const expected = [...this.replicas.values()].filter(({ isCreated }) => isCreated);
    const pods = await this.list();
    for (const replica of expected) replica.observe(pods.get(replica.name));
    for (const name of this.inherited.keys()) {
      const pod = pods.get(name);
      const isOffered = performance.now() - this.openedAtMs < this.pace.adoptionMs;
      if (!isOffered || !pod || stateOf(pod).stage !== 'running') this.inherited.delete(name);
    }
    // One pod that cannot be deleted must not hold up the others.
    const outcomes = await Promise.allSettled([...pods.values()].map((pod) => this.settle(pod)));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  private async settle(pod: V1Pod): Promise<void> {
    const name = nameOf(pod);
    const replica = this.replicas.get(name);
    const isGoing = pod.metadata?.deletionTimestamp !== undefined;
    if (replica === undefined) {
      if (isGoing || this.inherited.has(name)) return;
      this.log.info({ pod: name }, 'deleting a pod that this host does not want');
      return this.delete(pod, undefined);
    }
    if (replica.graceMs === undefined) return;
    const seconds = graceSecondsOf(replica.graceMs);
    if (isGoing && (pod.metadata?.deletionGracePeriodSeconds ?? 0) <= seconds) return;
    if (!isGoing) await this.keepLog(replica);
    await this.delete(pod, seconds);
  }

  /** The log goes with the pod, and it is all that says why a replica crashed. */
  private async keepLog({ name, spec }: PodReplica): Promise<void> {
    const request = { ...LOG_TAIL, namespace: this.api.own.namespace, name };
    try {
      spec.output(Buffer.from(await this.api.core.readNamespacedPodLog(request)));
    } catch (error) {
      this.log.debug({ pod: name, cause: errorMessage(error) }, 'a pod has no log');
    }
  }

  /** By its uid, in case another's pod has taken the name since the listing. */
  private async delete(pod: V1Pod, gracePeriodSeconds: number | undefined): Promise<void> {
    const { api } = this;
    const body = { gracePeriodSeconds, preconditions: { uid: pod.metadata?.uid } };
    const request = { namespace: api.own.namespace, name: nameOf(pod), body };
    const deletion = api.call('delete a pod', () => api.core.deleteNamespacedPod(request));
    await unlessRefused([NOT_FOUND, CONFLICT], deletion);
  }

  private async list(): Promise<Map<string, V1Pod>> {
    const { api } = this;
    const { items } = await api.call('list pods', () => api.core.listNamespacedPod(api.own));
    return new Map(items.map((pod) => [nameOf(pod), pod]));
  }

  private async audit(): Promise<void> {
    const isDue = performance.now() - this.auditedAtMs >= this.pace.auditMs;
    if (!isDue || this.replicas.size + this.inherited.size === 0) return;
    this.auditedAtMs = performance.now();
    await auditNamespace(this.api).catch((error: unknown) => {
      if (!(error instanceof UnsafeNamespace)) throw error;
      this.log.error({ cause: error.message }, 'ending every hosted pod');
      this.disinherit();
      for (const replica of this.replicas.values()) replica.end(error.message, 0);
    });
  }
}
