import { randomUUID } from 'node:crypto';
import type { IContainerStatus } from 'kubernetes-models/v1';
import type { Manifest, Of, PodPlan } from '../manifest.js';
import { policiesIn } from '../static/network-policy.js';
import { type Answer, type Call, refusal } from './api-server.js';
import type { ObjectStore } from './object-store.js';
import type { Pod } from './pod.js';

/** Runs one container. Those of one pod share its address and its volumes. */
export type StartContainer = (name: string, plan: PodPlan, env: Record<string, string>) => Pod;

interface HostedPod {
  readonly object: Of<'Pod'>;
  /** The one that runs, or that ran last. */
  container?: Pod;
  exitCode?: number;
}

/** The namespace in which a host makes pods and claims. */
export class HostedPods {
  /** Every pod and claim that was asked for. */
  readonly requested: Manifest[] = [];
  private readonly pods = new Map<string, HostedPod>();

  constructor(
    private readonly objects: ObjectStore,
    private readonly startContainer: StartContainer,
  ) {}

  answer({ namespace, verb, resource, name = '' }: Call, body: string): Answer {
    const stored = (kind: string): Manifest[] =>
      [...this.objects]
        .filter((each) => each.kind === kind && each.metadata.namespace === namespace)
        .map((each) => ({ ...each, metadata: { ...each.metadata, uid: each.metadata.name } }));
    const pod = this.pods.get(name);
    switch (`${verb} ${resource}`) {
      case 'get namespaces':
        return [200, this.objects.find('Namespace', name) ?? {}];
      case 'list networkpolicies':
        return [200, { items: stored('NetworkPolicy') }];
      case 'list persistentvolumeclaims':
        return [200, { items: stored('PersistentVolumeClaim') }];
      case 'list pods':
        return [200, { items: [...this.pods.values()].map(withStatus) }];
      case 'create persistentvolumeclaims':
      case 'create pods':
        return [201, this.create(namespace, JSON.parse(body) as Manifest)];
      case 'get pods/log':
        return pod ? [200, pod.container?.log() ?? ''] : refusal(404, 'NotFound');
      case 'delete pods':
        return pod ? [200, this.delete(pod)] : refusal(404, 'NotFound');
      default:
        return refusal(405, 'MethodNotAllowed');
    }
  }

  private create(namespace: string, sent: Manifest): Manifest {
    this.requested.push(sent);
    const object = { ...sent, metadata: { ...sent.metadata, namespace, uid: randomUUID() } };
    if (object.kind !== 'Pod') this.objects.put(object);
    else void this.run(namespace, { object: object as Of<'Pod'> });
    return object;
  }

  private async run(namespace: string, pod: HostedPod): Promise<void> {
    const { metadata, spec = { containers: [] } } = pod.object;
    this.pods.set(metadata.name, pod);
    const policies = policiesIn(this.objects, namespace);
    const isClosed = policies.some(({ policyTypes }) => policyTypes?.includes('Egress'));
    for (const container of [...(spec.initContainers ?? []), ...spec.containers]) {
      const plan = { owner: pod.object, labels: metadata.labels ?? {}, spec, container };
      pod.container = this.startContainer(
        metadata.name,
        plan,
        isClosed ? { REHEARSAL_CLOSED: '1' } : {},
      );
      const code = await pod.container.exited;
      if (code === 0 && !metadata.deletionTimestamp && !spec.containers.includes(container))
        continue;
      pod.exitCode = typeof code === 'number' ? code : 137;
      return;
    }
  }

  private delete({ object, container }: HostedPod): Manifest {
    object.metadata.deletionTimestamp = new Date().toISOString();
    void container?.terminate();
    void container?.exited.then(() => this.pods.delete(object.metadata.name));
    return object;
  }
}

function withStatus({ object, container, exitCode }: HostedPod): object {
  const state = exitCode === undefined ? { running: {} } : { terminated: { exitCode } };
  const current: Partial<IContainerStatus> = { name: container?.plan.container.name, state };
  const isInit = object.spec?.initContainers?.some(({ name }) => name === current.name);
  const statuses = { [isInit ? 'initContainerStatuses' : 'containerStatuses']: [current] };
  return { ...object, status: { podIP: container?.ip, ...statuses } };
}
