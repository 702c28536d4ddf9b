import { randomBytes } from 'node:crypto';
import { errorMessage, type Logger, sleep } from '@iroha-ts/platform';
import type { ReplicaSpec } from '../driver.js';
import type { Canary } from './canary.js';
import type { Claims } from './claims.js';
import { ApiError, type ClusterApi, CONFLICT, unlessRefused } from './cluster-api.js';
import { GATE_KEY_BYTES } from './gate/protocol.js';
import { GateClient, GateRefusal, listBundle } from './gate-client.js';
import { auditNamespace } from './namespace-audit.js';
import { podName, podObject, type PodShape } from './objects.js';
import type { PodReplica } from './pod-replica.js';
import type { Reconciler } from './reconciler.js';
import type { KubernetesSettings } from './settings.js';

export interface StarterModules {
  readonly settings: KubernetesSettings;
  readonly api: ClusterApi;
  readonly reconciler: Reconciler;
  readonly claims: Claims;
  readonly canary: Canary;
  readonly log: Logger;
}

interface Launch {
  readonly shape: PodShape & Pick<ReplicaSpec, 'output'>;
  readonly fingerprint: string;
  readonly bundleBytes: number;
  /** Called once the pod is shown to be isolated. Without it, the pod gets no further. */
  readonly deliver?: (gate: GateClient) => Promise<void>;
}

const LOOK_MS = 50;
const MIB = 2 ** 20;
const TRIAL = {
  service: 'isolation trial',
  version: '',
  lease: 'trial',
  volumes: [],
  limits: { cpuMillis: 250, memoryBytes: 64 * MIB, scratchBytes: MIB, openFiles: 64, tasks: 16 },
  stopGraceMs: 0,
  output: (): void => undefined,
};

/** Takes a new pod through its gate. */
export class PodStarter {
  constructor(private readonly modules: StarterModules) {}

  /** Runs a pod that has no bundle as far as the proof of its isolation. */
  async trial(signal: AbortSignal): Promise<void> {
    const { port } = this.modules.settings.canary_address;
    const shape = { ...TRIAL, port, id: randomBytes(8).toString('hex') };
    const replica = await this.launch({ shape, fingerprint: '', bundleBytes: 0 }, signal);
    await replica.stop(0);
  }

  async start(spec: ReplicaSpec, fingerprint: string, signal: AbortSignal): Promise<PodReplica> {
    const bundle = await listBundle(spec.bundle.dir);
    const deliver = (gate: GateClient): Promise<void> => gate.deliver(spec, bundle);
    return this.launch(
      { shape: spec, fingerprint, bundleBytes: bundle.diskBytes, deliver },
      signal,
    );
  }

  private async launch(launch: Launch, signal: AbortSignal): Promise<PodReplica> {
    const { settings, api, reconciler, claims } = this.modules;
    const { shape } = launch;
    const anchor = await auditNamespace(api);
    await claims.provide(shape);
    signal.throwIfAborted();

    const gateKey = randomBytes(GATE_KEY_BYTES);
    const body = podObject(settings, shape, { ...launch, gateKey, anchor });
    const replica = reconciler.track(podName(settings.owner, shape.id), shape);
    try {
      const creation = api.call('create a pod', () =>
        api.core.createNamespacedPod({ namespace: settings.namespace, body }),
      );
      // The name is new, so a conflict means that an attempt whose answer was lost has made it.
      await unlessRefused([CONFLICT], creation).finally(() => (replica.isCreated = true));
      reconciler.wake();
      await this.lead(replica, launch, gateKey, signal);
      return replica;
    } catch (error) {
      const stopped = replica.stop(0);
      // A pod that the host never saw holds no bundle, and the API server may be away for long.
      if (!(error instanceof ApiError)) await stopped;
      throw error;
    }
  }

  private async lead(
    replica: PodReplica,
    { shape, deliver }: Launch,
    gateKey: Buffer,
    caller: AbortSignal,
  ): Promise<void> {
    const { settings, canary, log } = this.modules;
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), settings.start_timeout_ms);
    const signal = AbortSignal.any([caller, patience.signal]);
    let obstacle = 'Pending';
    let isDelivered = false;
    try {
      while (!signal.aborted) {
        await sleep(LOOK_MS, signal);
        const { state } = replica;
        if (state.stage === 'running') return;
        if (state.stage === 'ended') throw new Error(state.exit.message);
        if (state.stage === 'pending') obstacle = state.reason;
        if (state.stage !== 'gate' || isDelivered) continue;

        const gate = new GateClient({ host: state.ip, port: shape.port }, gateKey, signal);
        try {
          await gate.proveIsolation(canary);
          if (deliver === undefined) return;
          await deliver(gate);
          isDelivered = true;
        } catch (error) {
          if (error instanceof GateRefusal) throw error;
          obstacle = 'the host cannot reach it';
          log.debug({ pod: replica.name, cause: errorMessage(error) }, obstacle);
        } finally {
          gate.close();
        }
      }
    } finally {
      clearTimeout(timer);
    }
    caller.throwIfAborted();
    throw new Error(`its pod did not start in ${settings.start_timeout_ms / 1000} s: ${obstacle}`);
  }
}
