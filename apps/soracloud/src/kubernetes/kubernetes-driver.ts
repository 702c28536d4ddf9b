import type { Driver, DriverContext, Replica, ReplicaSpec } from '../driver.js';
import { Canary } from './canary.js';
import { Claims } from './claims.js';
import { ClusterApi } from './cluster-api.js';
import { fingerprintOf, loadFingerprintKey } from './fingerprint.js';
import { PodStarter } from './pod-starter.js';
import { PACE, type Pace, Reconciler } from './reconciler.js';
import { type KubernetesSection, type KubernetesSettings, requireSettings } from './settings.js';

interface Parts {
  readonly fingerprintKey: Buffer;
  readonly reconciler: Reconciler;
  readonly claims: Claims;
  readonly starter: PodStarter;
}

export function createKubernetesDriver(
  section: KubernetesSection,
  context: DriverContext,
  pace = PACE,
): Driver {
  return new KubernetesDriver(requireSettings(section), context, pace);
}

/** Runs each replica as a pod, in a namespace that has nothing else. */
class KubernetesDriver implements Driver {
  private parts: Parts | undefined;
  private isProved = false;

  constructor(
    private readonly settings: KubernetesSettings,
    private readonly context: DriverContext,
    private readonly pace: Pace,
  ) {}

  async open(): Promise<void> {
    this.isProved = false;
    this.parts ??= await this.assemble();
    await this.parts.reconciler.open();
    try {
      await this.parts.starter.trial(this.context.signal);
    } catch (error) {
      this.parts.reconciler.disinherit();
      throw error;
    }
    this.isProved = true;
  }

  async start(spec: ReplicaSpec, signal: AbortSignal): Promise<Replica> {
    if (!this.isProved) throw new Error('the cluster has not been shown to isolate pods');
    const { fingerprintKey, reconciler, starter } = this.opened();
    const fingerprint = fingerprintOf(fingerprintKey, this.settings, spec);
    return reconciler.adopt(fingerprint, spec) ?? starter.start(spec, fingerprint, signal);
  }

  async leases(): Promise<string[]> {
    return this.opened().claims.leases();
  }

  async release(lease: string): Promise<void> {
    const { reconciler, claims } = this.opened();
    reconciler.disinherit(lease);
    await claims.release(lease);
  }

  private opened(): Parts {
    if (this.parts) return this.parts;
    throw new Error('the Kubernetes driver is not open');
  }

  private async assemble(): Promise<Parts> {
    const { settings, context } = this;
    const { log } = context;
    const api = await ClusterApi.connect(settings, log);
    const fingerprintKey = await loadFingerprintKey(context.dir);
    const canary = await Canary.listen(settings.canary_address);
    const reconciler = new Reconciler(api, this.pace, log);
    context.onClose(async () => {
      canary.close();
      await reconciler.close();
    });
    const claims = new Claims(api, settings, log);
    const starter = new PodStarter({ settings, api, reconciler, claims, canary, log });
    return { fingerprintKey, reconciler, claims, starter };
  }
}
