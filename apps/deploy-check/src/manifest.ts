import type { IDeployment, IStatefulSet } from 'kubernetes-models/apps/v1';
import type { IHorizontalPodAutoscaler } from 'kubernetes-models/autoscaling/v2';
import type { ICronJob, IJob } from 'kubernetes-models/batch/v1';
import type { IIngress, INetworkPolicy } from 'kubernetes-models/networking.k8s.io/v1';
import type { IPodDisruptionBudget } from 'kubernetes-models/policy/v1';
import type { IRole, IRoleBinding } from 'kubernetes-models/rbac.authorization.k8s.io/v1';
import type * as core from 'kubernetes-models/v1';

export type Labels = Readonly<Record<string, string>>;

export interface Manifest {
  readonly apiVersion: string;
  readonly kind: string;
  readonly metadata: {
    readonly name: string;
    readonly namespace?: string;
    readonly labels?: Labels;
    readonly annotations?: Labels;
  };
}

interface Kinds {
  ConfigMap: core.IConfigMap;
  CronJob: ICronJob;
  Deployment: IDeployment;
  HorizontalPodAutoscaler: IHorizontalPodAutoscaler;
  Ingress: IIngress;
  Job: IJob;
  Namespace: core.INamespace;
  NetworkPolicy: INetworkPolicy;
  Pod: core.IPod;
  PodDisruptionBudget: IPodDisruptionBudget;
  Role: IRole;
  RoleBinding: IRoleBinding;
  Secret: core.ISecret;
  Service: core.IService;
  StatefulSet: IStatefulSet;
}
export type Kind = keyof Kinds;
export type Of<K extends Kind> = Kinds[K] & Manifest;

export const COMPONENT = 'app.kubernetes.io/component';
export const INSTANCE = 'app.kubernetes.io/instance';
export const PEER = 'iroha-ts/peer';

export const PLANES = ['sorafs', 'da', 'soradns', 'soracloud'];

export function isPlane(labels: Labels = {}): boolean {
  return PLANES.includes(labels[COMPONENT] ?? '');
}

export function ofKind<K extends Kind>(manifests: Iterable<Manifest>, kind: K): Of<K>[] {
  return [...manifests].filter((manifest): manifest is Of<K> => manifest.kind === kind);
}

/** A pod as some object declares it. Every pod of the chart has one container. */
export interface PodPlan {
  readonly owner: Manifest;
  readonly labels: Labels;
  readonly spec: core.IPodSpec;
  readonly container: core.IContainer;
}

function templateOf(owner: Manifest): core.IPodTemplateSpec | undefined {
  switch (owner.kind) {
    case 'Pod':
      return owner;
    case 'CronJob':
      return (owner as Of<'CronJob'>).spec.jobTemplate.spec?.template;
    default:
      return (owner as Partial<Of<'Job'>>).spec?.template;
  }
}

export function podsOf(manifests: readonly Manifest[]): PodPlan[] {
  return manifests.flatMap((owner) => {
    const { metadata, spec } = templateOf(owner) ?? {};
    if (spec === undefined) return [];
    const [container, ...more] = [...spec.containers, ...(spec.initContainers ?? [])];
    if (!container || more.length > 0) throw new Error(`${owner.metadata.name}: not one container`);
    return [{ owner, labels: metadata?.labels ?? {}, spec, container }];
  });
}

/** The number of a container's port, given by its name or its number. */
export function portOf({ container }: PodPlan, port: string | number): number | undefined {
  return container.ports?.find((each) => [each.name, each.containerPort].includes(port))
    ?.containerPort;
}

export interface Selector {
  readonly matchLabels?: Labels;
  readonly matchExpressions?: readonly { key: string; operator: string; values?: string[] }[];
}

export function selects(selector: Selector | undefined, labels: Labels): boolean {
  if (selector === undefined) return false;
  const { matchLabels = {}, matchExpressions = [] } = selector;
  return (
    Object.entries(matchLabels).every(([key, value]) => labels[key] === value) &&
    matchExpressions.every(({ key, operator, values = [] }) => {
      if (operator !== 'In' && operator !== 'NotIn') throw new Error(`no operator ${operator}`);
      return values.includes(labels[key] ?? '') === (operator === 'In');
    })
  );
}
