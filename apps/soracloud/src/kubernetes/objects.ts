// The objects that the driver makes. A service's command, environment, config and secrets are in
// none of them: they go to the pod's gate, so the API server neither stores nor expands them.
/* eslint-disable @typescript-eslint/no-unsafe-class-instance-assignment, @typescript-eslint/no-misused-spread --
   The client declares its plain JSON types as classes. */
import { createHash } from 'node:crypto';
import { isIPv6 } from 'node:net';
import type {
  V1Affinity,
  V1Container,
  V1OwnerReference,
  V1PersistentVolumeClaim,
  V1Pod,
  V1ResourceRequirements,
  V1VolumeMount,
} from '@kubernetes/client-node';
import { BUNDLE_DIR, FILES_DIR, LEASE_DIR, type ReplicaSpec, type VolumeSpec } from '../driver.js';
import { GATE_KEY_VARIABLE } from './gate/protocol.js';
import { LAUNCH_FILE } from './launch-script.js';
import type { KubernetesSettings } from './settings.js';

export const OWNER_LABEL = 'iroha-ts/host';
export const LEASE_LABEL = 'iroha-ts/lease';
export const FINGERPRINT_ANNOTATION = 'iroha-ts/fingerprint';
export const GATE_CONTAINER = 'gate';
export const REPLICA_CONTAINER = 'replica';

/** Not the peers' 1000 or 999: the kernel counts some limits by user, across a node. */
const USER = 65_532;
const GATE_MEMORY_BYTES = 128 * 2 ** 20;
/** The kubelet counts a container's logs as its storage, and keeps 50 MiB of them by default. */
const LOG_BYTES = 64 * 2 ** 20;

export type PodShape = Pick<
  ReplicaSpec,
  'id' | 'service' | 'version' | 'lease' | 'port' | 'volumes' | 'limits' | 'stopGraceMs'
>;

export interface PodFacts {
  /** The room that the bundle takes on a disk. */
  readonly bundleBytes: number;
  readonly gateKey: Buffer;
  readonly fingerprint: string;
  /** The pod is collected when this object goes. */
  readonly anchor: V1OwnerReference;
}

/** Zero would have the API server forget a pod while it still runs. */
export const graceSecondsOf = (graceMs: number): number => Math.max(1, Math.ceil(graceMs / 1000));

export const podName = (owner: string, id: string): string => `${owner}-${id}`;

/** A volume's name may hold what no object's may. */
export function claimName(owner: string, lease: string, volume: string): string {
  const digest = createHash('sha256').update(JSON.stringify([owner, lease, volume]));
  return `${owner}-${lease}-${digest.digest('hex').slice(0, 16)}`;
}

export function claimObject(
  { owner, storage_class }: KubernetesSettings,
  { service, lease }: PodShape,
  volume: VolumeSpec,
): V1PersistentVolumeClaim {
  return {
    apiVersion: 'v1',
    kind: 'PersistentVolumeClaim',
    metadata: {
      name: claimName(owner, lease, volume.name),
      labels: labelsOf(owner, lease),
      annotations: { 'iroha-ts/service': service, 'iroha-ts/volume': volume.name },
    },
    spec: {
      accessModes: ['ReadWriteOnce'],
      storageClassName: storage_class,
      resources: { requests: { storage: String(volume.maxBytes) } },
    },
  };
}

export function podObject(settings: KubernetesSettings, shape: PodShape, facts: PodFacts): V1Pod {
  const { owner } = settings;
  const labels = labelsOf(owner, shape.lease);
  return {
    apiVersion: 'v1',
    kind: 'Pod',
    metadata: {
      name: podName(owner, shape.id),
      labels,
      annotations: {
        'iroha-ts/service': shape.service,
        'iroha-ts/version': shape.version,
        [FINGERPRINT_ANNOTATION]: facts.fingerprint,
      },
      ownerReferences: [facts.anchor],
    },
    spec: {
      // The host starts another, after its back-off, and that passes the gate again.
      restartPolicy: 'Never',
      terminationGracePeriodSeconds: graceSecondsOf(shape.stopGraceMs),
      runtimeClassName: settings.runtime_class,
      imagePullSecrets: settings.image_pull_secrets.map((name) => ({ name })),
      automountServiceAccountToken: false,
      enableServiceLinks: false,
      // A look-up fails at once, and does not wait for a resolver that it may not reach.
      dnsPolicy: 'None',
      dnsConfig: { nameservers: ['127.0.0.1'] },
      // As process 1, a program without a handler would ignore SIGTERM.
      shareProcessNamespace: true,
      securityContext: {
        runAsNonRoot: true,
        runAsUser: USER,
        runAsGroup: USER,
        fsGroup: USER,
        fsGroupChangePolicy: 'OnRootMismatch',
        seccompProfile: { type: 'RuntimeDefault' },
      },
      affinity: shape.volumes.length > 0 ? besidePodsWith(labels) : undefined,
      initContainers: [gateContainer(settings, shape, facts)],
      containers: [replicaContainer(settings, shape, facts)],
      volumes: [
        { name: 'bundle', emptyDir: {} },
        { name: 'files', emptyDir: { medium: 'Memory' } },
        { name: 'scratch', emptyDir: { sizeLimit: String(shape.limits.scratchBytes) } },
        ...shape.volumes.map(({ name }, index) => ({
          name: `lease-${index}`,
          persistentVolumeClaim: { claimName: claimName(owner, shape.lease, name) },
        })),
      ],
    },
  };
}

function labelsOf(owner: string, lease: string): Record<string, string> {
  return {
    'app.kubernetes.io/managed-by': 'iroha-soracloud',
    [OWNER_LABEL]: owner,
    [LEASE_LABEL]: lease,
  };
}

/** An upgrade's two pods share claims that one node can mount. The first may go to any node. */
function besidePodsWith(matchLabels: Record<string, string>): V1Affinity {
  const term = { topologyKey: 'kubernetes.io/hostname', labelSelector: { matchLabels } };
  return { podAffinity: { requiredDuringSchedulingIgnoredDuringExecution: [term] } };
}

function restricted(name: string, settings: KubernetesSettings): V1Container {
  return {
    name,
    image: settings.image,
    imagePullPolicy: settings.image_pull_policy,
    securityContext: {
      allowPrivilegeEscalation: false,
      readOnlyRootFilesystem: true,
      capabilities: { drop: ['ALL'] },
    },
  };
}

function resourcesOf(
  { limits }: PodShape,
  { bundleBytes }: PodFacts,
  memoryBytes: number,
): V1ResourceRequirements {
  const amounts = {
    cpu: `${limits.cpuMillis}m`,
    memory: String(memoryBytes),
    'ephemeral-storage': String(limits.scratchBytes + bundleBytes + LOG_BYTES),
  };
  return { requests: amounts, limits: amounts };
}

/** It mounts no lease volume, with which a service could replace the gate's own files. */
function gateContainer(
  settings: KubernetesSettings,
  shape: PodShape,
  facts: PodFacts,
): V1Container {
  const wildcard = isIPv6(settings.canary_address.host) ? '::' : '0.0.0.0';
  return {
    ...restricted(GATE_CONTAINER, settings),
    command: ['iroha-gate', wildcard, String(shape.port), BUNDLE_DIR, FILES_DIR],
    env: [
      { name: GATE_KEY_VARIABLE, value: facts.gateKey.toString('hex') },
      // The image's young generation alone would pass this container's limit.
      { name: 'NODE_OPTIONS', value: '--max-semi-space-size=4' },
    ],
    resources: resourcesOf(shape, facts, GATE_MEMORY_BYTES),
    volumeMounts: [
      { name: 'bundle', mountPath: BUNDLE_DIR },
      { name: 'files', mountPath: FILES_DIR },
    ],
  };
}

function replicaContainer(
  settings: KubernetesSettings,
  shape: PodShape,
  facts: PodFacts,
): V1Container {
  const leased = shape.volumes.flatMap(({ name, isRoot, mountPath }, index): V1VolumeMount[] => {
    const paths = [`${LEASE_DIR}/${name}`, ...(isRoot ? [] : [mountPath])];
    return paths.map((path) => ({ name: `lease-${index}`, mountPath: path }));
  });
  return {
    ...restricted(REPLICA_CONTAINER, settings),
    command: ['/bin/sh', `${FILES_DIR}/${LAUNCH_FILE}`],
    workingDir: BUNDLE_DIR,
    ports: [{ name: 'http', containerPort: shape.port }],
    resources: resourcesOf(shape, facts, shape.limits.memoryBytes),
    volumeMounts: [
      { name: 'bundle', mountPath: BUNDLE_DIR, readOnly: true },
      { name: 'files', mountPath: FILES_DIR, readOnly: true },
      { name: 'scratch', mountPath: '/tmp' },
      ...leased,
    ],
  };
}
