import { z } from '@iroha-ts/platform';
import {
  AppsV1Api,
  CoreV1Api,
  type KubeConfig,
  type V1Pod,
  type V1StatefulSet,
} from '@kubernetes/client-node';
import { unlessRefused } from '../kubernetes.js';
import { parseJson } from '../parse-json.js';
import type { NetworkRecord } from '../provision/network-record.js';
import { type Fleet, type PeerState, type PodState, Standing } from './fleet.js';

export const ReleasedPeers = z.array(
  z.strictObject({
    name: z.string(),
    admin_url: z.url(),
    stateful_sets: z.array(z.string()),
    plane_sets: z.array(z.string()).default([]),
  }),
);

export interface Release {
  readonly namespace: string;
  readonly release: string;
  readonly revision: string;
  readonly peers: z.output<typeof ReleasedPeers>;
  readonly network: NetworkRecord;
}

const REQUEST_TIMEOUT_MS = 5000;
/** The pod is gone, or another has taken its name. */
const ALREADY_REPLACED = [404, 409];

export class KubernetesFleet implements Fleet {
  private readonly core: CoreV1Api;
  private readonly apps: AppsV1Api;

  constructor(
    cluster: KubeConfig,
    private readonly release: Release,
  ) {
    this.core = cluster.makeApiClient(CoreV1Api);
    this.apps = cluster.makeApiClient(AppsV1Api);
  }

  async peers(): Promise<PeerState[]> {
    const { namespace, release, peers, network } = this.release;
    const query = { namespace, labelSelector: `app.kubernetes.io/instance=${release}` };
    const sets = await unlessRefused([], this.apps.listNamespacedStatefulSet(query));
    const pods = await unlessRefused([], this.core.listNamespacedPod(query));
    const podOf = (set: string): ReturnType<typeof stateOf>[] => {
      const wanted = this.wantedRevision(set, sets?.items ?? []);
      const pod = pods?.items.find(({ metadata }) => metadata?.name === `${set}-0`);
      return pod && !pod.metadata?.deletionTimestamp ? [stateOf(pod, wanted)] : [];
    };
    return peers.map(({ name, stateful_sets, plane_sets }) => {
      const core = stateful_sets.flatMap(podOf);
      const planes = plane_sets.flatMap(podOf);
      const publicKey = network.peers.find((peer) => peer.name === name)?.public_key;
      if (publicKey === undefined) throw new Error(`${name} has not been provisioned`);
      const isUp = core.length === stateful_sets.length && core.every((pod) => pod.isReady);
      const readyPlanes = planes.filter((pod) => pod.isReady).map((pod) => pod.name);
      return { name, publicKey, pods: [...core, ...planes], isUp, readyPlanes };
    });
  }

  async standing(name: string): Promise<Standing> {
    const url = `${this.release.peers.find((peer) => peer.name === name)?.admin_url ?? ''}/standing`;
    const signal = AbortSignal.timeout(REQUEST_TIMEOUT_MS);
    const response = await fetch(url, { signal }).catch(() => undefined);
    if (!response?.ok) throw new Error(`${url} does not answer`);
    return parseJson(Standing, await response.text(), url);
  }

  async replace({ name, uid }: PodState): Promise<void> {
    const request = { namespace: this.release.namespace, name, body: { preconditions: { uid } } };
    await unlessRefused(ALREADY_REPLACED, this.core.deleteNamespacedPod(request));
  }

  private wantedRevision(name: string, sets: readonly V1StatefulSet[]): string {
    const found = sets.find((set) => set.metadata?.name === name);
    if (found === undefined) throw new Error(`there is no StatefulSet ${name}`);
    const { metadata, status } = found;
    const isApplied = metadata?.annotations?.['iroha-ts/revision'] === this.release.revision;
    const isObserved = status?.observedGeneration === metadata?.generation;
    if (isApplied && isObserved && status?.updateRevision) return status.updateRevision;
    throw new Error(`the StatefulSet ${name} is not at revision ${this.release.revision}`);
  }
}

function stateOf({ metadata, status }: V1Pod, wanted: string): PodState & { isReady: boolean } {
  return {
    name: metadata?.name ?? '',
    uid: metadata?.uid ?? '',
    isOutdated: metadata?.labels?.['controller-revision-hash'] !== wanted,
    isReady: status?.conditions?.find(({ type }) => type === 'Ready')?.status === 'True',
  };
}
