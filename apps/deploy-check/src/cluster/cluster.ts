import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { NAMESPACE } from '../helm.js';
import type { Image } from '../image.js';
import { COMPONENT, type Manifest, type PodPlan, podsOf, selects } from '../manifest.js';
import { API_HOST, ApiServer } from './api-server.js';
import { HostedPods } from './hosted-pods.js';
import { ObjectStore } from './object-store.js';
import { Pod } from './pod.js';
import { isSuperfluous, type WantedPod, wantedPods } from './workloads.js';

const RECONCILE_MS = 100;
const PATIENCE_MS = 300_000;
const PRELOAD = new URL('pod-preload.js', import.meta.url).href;
const ACCOUNT_FOLDER = 'var/run/secrets/kubernetes.io/serviceaccount';

/** As much of Kubernetes as the chart needs, on one machine. A crash fails the rehearsal. */
export class Cluster {
  /** The pods of Deployments and StatefulSets that run now. */
  readonly pods = new Map<string, Pod>();
  /** Every pod that has run, those of Jobs too. */
  readonly history: Pod[] = [];
  readonly objects = new ObjectStore();
  readonly hosted = new HostedPods(this.objects, (name, plan, env) =>
    this.startContainer(name, '', plan, join(this.folder, 'pods', name), env),
  );
  private api!: ApiServer;
  private wanted = new Map<string, WantedPod>();
  private readonly addresses = new Map<string, string>();
  private hosts = '';
  private failure: Error | undefined;
  private readonly timer = setInterval(() => this.reconcile(), RECONCILE_MS);

  private constructor(
    private readonly folder: string,
    private readonly images: Readonly<Record<string, Image>>,
  ) {}

  static async start(folder: string, images: Readonly<Record<string, Image>>): Promise<Cluster> {
    const cluster = new Cluster(folder, images);
    cluster.api = await ApiServer.start(cluster.objects, cluster.pods, cluster.hosted);
    cluster.reconcile();
    process.once('exit', () => void cluster.stop());
    return cluster;
  }

  get apiUrl(): string {
    return `https://${API_HOST}:${this.api.port}`;
  }

  apply(manifests: readonly Manifest[], removed: readonly Manifest[] = []): void {
    for (const manifest of removed) this.objects.remove(manifest);
    for (const manifest of manifests) this.objects.put(manifest);
    this.wanted = wantedPods(this.objects);
    this.reconcile();
  }

  /** Runs the pod of a Job, a CronJob or a Pod to its end, and gives its log. */
  async runToEnd(owner: Manifest): Promise<string> {
    const pod = this.startPod(owner.metadata.name, { owner, revision: '' });
    await this.until(() => (pod.hasExited ? [] : [`${pod.name} runs: ${pod.log()}`]));
    const code = await pod.exited;
    if (code !== 0) throw new Error(`${pod.name} ended with ${code}:\n${pod.log()}`);
    return pod.log();
  }

  /** Resolves once exactly the wanted pods run, and are ready. */
  settled(): Promise<void> {
    return this.until(() => [
      ...[...this.wanted.keys()].filter((name) => !this.pods.has(name)),
      ...[...this.pods.values()]
        .filter((pod) => !this.wanted.has(pod.name) || !pod.isReady)
        .map(({ name, problem = 'it is to stop' }) => `${name}: ${problem}`),
    ]);
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure;
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.failure ??= new Error('the cluster has stopped');
    this.api.close();
    await Promise.all(this.history.map((pod) => pod.kill()));
  }

  private async until(obstacles: () => string[]): Promise<void> {
    const deadline = performance.now() + PATIENCE_MS;
    while (obstacles().length > 0) {
      this.throwIfFailed();
      if (performance.now() > deadline) throw new Error(`timed out:\n${obstacles().join('\n')}`);
      await sleep(RECONCILE_MS);
    }
  }

  private reconcile(): void {
    if (this.failure) return;
    try {
      for (const [name, wanted] of this.wanted) if (!this.pods.has(name)) this.keep(name, wanted);
    } catch (error) {
      this.failure = error as Error;
    }
    for (const pod of this.pods.values()) {
      if (isSuperfluous(pod, this.wanted, this.pods)) void pod.terminate();
    }
    this.publishHosts();
  }

  private keep(name: string, wanted: WantedPod): void {
    const pod = this.startPod(name, wanted);
    this.pods.set(name, pod);
    void pod.exited.then((code) => {
      this.pods.delete(name);
      const hasDrained = code === 0 || pod.plan.labels[COMPONENT] === 'maintenance';
      if (pod.isTerminating && hasDrained) return;
      this.failure ??= new Error(`${name} ended with ${code}:\n${pod.log().slice(-2000)}`);
    });
  }

  private startPod(name: string, { owner, revision }: WantedPod): Pod {
    const [plan] = podsOf([owner]);
    if (!plan) throw new Error(`${name} declares no pod`);
    const root = join(this.folder, 'pods', `${name}.${this.history.length}`);
    return this.startContainer(name, revision, plan, root);
  }

  private startContainer(
    name: string,
    revision: string,
    plan: PodPlan,
    root: string,
    env: Record<string, string> = {},
  ): Pod {
    const image = this.images[plan.container.image?.split(':')[0] ?? ''];
    if (!image) throw new Error(`nothing stands in for the image of ${name}`);
    const account = join(root, ACCOUNT_FOLDER);
    mkdirSync(account, { recursive: true });
    if (plan.spec.automountServiceAccountToken !== false) {
      writeFileSync(join(account, 'token'), plan.spec.serviceAccountName ?? 'default');
      writeFileSync(join(account, 'ca.crt'), this.api.certificate);
    }
    const claims = join(this.folder, 'claims');
    const inputs = { plan, image, objects: this.objects, root, claims, ip: this.addressOf(name) };
    const pod = new Pod(name, revision, inputs, {
      KUBERNETES_SERVICE_HOST: API_HOST,
      KUBERNETES_SERVICE_PORT: String(this.api.port),
      NODE_OPTIONS: `--import=${PRELOAD}`,
      REHEARSAL_HOSTS: join(this.folder, 'hosts.json'),
      REHEARSAL_DOMAIN: `.${NAMESPACE}.svc`,
      REHEARSAL_ROOT: root,
      ...env,
    });
    this.history.push(pod);
    return pod;
  }

  /** A name keeps its address, as a Service's does. */
  private addressOf(name: string): string {
    const address = this.addresses.get(name) ?? `127.0.7.${this.addresses.size + 1}`;
    this.addresses.set(name, address);
    return address;
  }

  private publishHosts(): void {
    const hosts = this.objects.all('Service').map(({ metadata, spec }) => {
      const pods = [...this.pods.values()]
        .filter(({ plan }) => selects({ matchLabels: spec?.selector }, plan.labels))
        .filter(({ isReady }) => spec?.publishNotReadyAddresses ?? isReady);
      return [`${metadata.name}.${NAMESPACE}.svc`, pods.map(({ ip }) => ip)] as const;
    });
    const text = JSON.stringify(Object.fromEntries(hosts));
    if (text === this.hosts) return;
    this.hosts = text;
    writeFileSync(join(this.folder, 'hosts.draft'), text);
    renameSync(join(this.folder, 'hosts.draft'), join(this.folder, 'hosts.json'));
  }
}
