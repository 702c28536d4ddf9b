import {
  COMPONENT,
  isPlane,
  type Manifest,
  ofKind,
  PEER,
  type PodPlan,
  podsOf,
} from '../manifest.js';

interface Plan {
  readonly peers: readonly {
    readonly name: string;
    readonly key: { readonly name: string };
    readonly service_keys: readonly { readonly name: string }[];
  }[];
}

const ALLOWED_VOLUMES = [
  'name',
  'configMap',
  'secret',
  'projected',
  'persistentVolumeClaim',
  'emptyDir',
];

/** The restricted Pod Security Standard, resources, probes, and who may see which key. */
export function* podFaults(manifests: readonly Manifest[]): Generator<string> {
  const plans = ofKind(manifests, 'ConfigMap').flatMap(({ data }) => data?.['plan.json'] ?? []);
  const { peers } = JSON.parse(plans.join('')) as Plan;
  for (const pod of podsOf(manifests)) {
    const { name, kind } = { ...pod.owner, ...pod.owner.metadata };
    for (const [rule, holds] of Object.entries(rulesOf(pod))) {
      if (!holds) yield `${kind} ${name} must ${rule}`;
    }
    const mounted = JSON.stringify(pod.spec.volumes ?? []);
    for (const secret of peers.flatMap(({ service_keys }) => service_keys)) {
      if (mounted.includes(`"${secret.name}"`) && !isPlane(pod.labels)) {
        yield `${kind} ${name} has the service key ${secret.name}`;
      }
    }
    if (mounted.includes('"governance_key"') && pod.labels[COMPONENT] !== 'da') {
      yield `${kind} ${name} has the governance key`;
    }
    for (const peer of peers) {
      const isItsSumeragi = pod.labels[COMPONENT] === 'sumeragi' && pod.labels[PEER] === peer.name;
      const { volumes } = pod.spec;
      const { env, envFrom } = pod.container;
      if (
        JSON.stringify([volumes, env, envFrom]).includes(`"${peer.key.name}"`) !== isItsSumeragi
      ) {
        yield `${kind} ${name} ${isItsSumeragi ? 'lacks' : 'has'} the key of ${peer.name}`;
      }
    }
  }
}

function rulesOf({ owner, labels, spec, container }: PodPlan): Record<string, boolean> {
  const { securityContext: security, resources } = container;
  const isServer =
    ['Deployment', 'StatefulSet'].includes(owner.kind) && labels[COMPONENT] !== 'maintenance';
  const probes = [container.startupProbe, container.livenessProbe, container.readinessProbe];
  return {
    'not run as root': spec.securityContext?.runAsNonRoot === true,
    'have the default seccomp profile':
      spec.securityContext?.seccompProfile?.type === 'RuntimeDefault',
    "keep out of the host's namespaces": !(spec.hostNetwork ?? spec.hostPID ?? spec.hostIPC),
    'gain no privilege': security?.allowPrivilegeEscalation === false && !security.privileged,
    'drop every capability':
      security?.capabilities?.drop?.[0] === 'ALL' && !security.capabilities.add,
    'have a read-only root': security?.readOnlyRootFilesystem === true,
    'use only restricted volumes': (spec.volumes ?? [])
      .flatMap((volume) => Object.keys(volume))
      .every((key) => ALLOWED_VOLUMES.includes(key)),
    'get an API token only with an account of its own':
      spec.automountServiceAccountToken === (spec.serviceAccountName !== undefined),
    'request CPU and memory, and limit memory': [
      resources?.requests?.cpu,
      resources?.requests?.memory,
      resources?.limits?.memory,
    ].every(Boolean),
    'give the state 70% of its memory':
      !['executor', 'maintenance'].includes(labels[COMPONENT] ?? '') || hasSizedHeap(container),
    'have three probes': !isServer || probes.every(Boolean),
  };
}

function hasSizedHeap({ env, resources }: PodPlan['container']): boolean {
  const limitGiB = parseFloat(String(resources?.limits?.memory));
  const options = env?.find(({ name }) => name === 'NODE_OPTIONS')?.value;
  return options?.endsWith(`--max-old-space-size=${Math.floor(limitGiB * 1024 * 0.7)}`) ?? false;
}
