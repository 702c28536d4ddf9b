/* eslint-disable @typescript-eslint/no-unsafe-class-instance-assignment, @typescript-eslint/no-misused-spread --
   The client declares its plain JSON types as classes. */
import type { Logger } from '@iroha-ts/platform';
import type { V1PersistentVolumeClaim } from '@kubernetes/client-node';
import { type ClusterApi, CONFLICT, NOT_FOUND, unlessRefused } from './cluster-api.js';
import { claimObject, LEASE_LABEL, type PodShape } from './objects.js';
import type { KubernetesSettings } from './settings.js';

const ATTEMPTS = 3;
/** Its storage class cannot grow a volume, or a quota forbids that. */
const CANNOT_GROW = [403, 422];
const PREFIXES = 'KMGTPE';

/** The API server rewrites a quantity, as in 1Gi, 500M or 12e3. */
function bytesOf(claim: V1PersistentVolumeClaim): number {
  const quantity = claim.spec?.resources?.requests?.storage ?? '0';
  const [, digits = quantity, prefix, binary] = /^([\d.]+)([kKMGTPE])(i?)$/.exec(quantity) ?? [];
  const power = prefix ? PREFIXES.indexOf(prefix.toUpperCase()) + 1 : 0;
  return Number(digits) * (binary ? 1024 : 1000) ** power;
}

/** The lease volumes of one host. They outlive its pods, and its release of the chart. */
export class Claims {
  constructor(
    private readonly api: ClusterApi,
    private readonly settings: KubernetesSettings,
    private readonly log: Logger,
  ) {}

  /** Makes those that are missing, and grows those that are too small. */
  async provide(shape: PodShape): Promise<void> {
    for (const volume of shape.volumes) {
      const wanted = claimObject(this.settings, shape, volume);
      for (
        let attempt = 1;
        !(await unlessRefused([CONFLICT], this.bringAbout(wanted)));
        attempt++
      ) {
        if (attempt < ATTEMPTS) continue;
        throw new Error(`the claim of the volume ${volume.name} is another's, or keeps changing`);
      }
    }
  }

  async leases(): Promise<string[]> {
    const kept = (await this.list()).filter(({ metadata }) => !metadata?.deletionTimestamp);
    return [...new Set(kept.flatMap(({ metadata }) => metadata?.labels?.[LEASE_LABEL] ?? []))];
  }

  async release(lease: string): Promise<void> {
    const { api } = this;
    for (const { metadata: { name = '', uid, labels } = {} } of await this.list()) {
      if (labels?.[LEASE_LABEL] !== lease) continue;
      const request = { namespace: api.own.namespace, name, body: { preconditions: { uid } } };
      const deletion = api.call('delete a claim', () =>
        api.core.deleteNamespacedPersistentVolumeClaim(request),
      );
      await unlessRefused([NOT_FOUND, CONFLICT], deletion);
    }
  }

  private async list(): Promise<V1PersistentVolumeClaim[]> {
    const { api } = this;
    const listing = api.call('list claims', () =>
      api.core.listNamespacedPersistentVolumeClaim(api.own),
    );
    return (await listing).items;
  }

  private async bringAbout(wanted: V1PersistentVolumeClaim): Promise<true> {
    const { api } = this;
    const { namespace } = api.own;
    const name = wanted.metadata?.name ?? '';
    const found = (await this.list()).find(({ metadata }) => metadata?.name === name);
    if (found === undefined) {
      await api.call('create a claim', () =>
        api.core.createNamespacedPersistentVolumeClaim({ namespace, body: wanted }),
      );
    } else if (found.metadata?.deletionTimestamp) {
      throw new Error('a claim of its volumes is being deleted');
    } else if (bytesOf(found) < bytesOf(wanted)) {
      const body = { ...found, spec: { ...found.spec, resources: wanted.spec?.resources } };
      const growth = api.call('grow a claim', () =>
        api.core.replaceNamespacedPersistentVolumeClaim({ namespace, name, body }),
      );
      if (!(await unlessRefused(CANNOT_GROW, growth))) {
        this.log.warn({ claim: name }, 'a lease volume keeps its old size');
      }
    }
    return true;
  }
}
