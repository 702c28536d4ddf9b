import type { INetworkPolicySpec } from 'kubernetes-models/networking.k8s.io/v1';
import { NAMESPACE } from '../helm.js';
import {
  COMPONENT,
  type Manifest,
  ofKind,
  PEER,
  type PodPlan,
  podsOf,
  portOf,
  selects,
} from '../manifest.js';

const IN_CLUSTER = new RegExp(`([-a-z\\d]+)\\.${NAMESPACE}\\.svc:(\\d+)`, 'g');

/** The ports that another peer may reach. Its own kind must reach the first two. */
const PEER_PORTS = ['p2p', 'plane'];
const DOORS = [...PEER_PORTS, 'torii', 'dns', 'dns-udp'];

export function policiesIn(manifests: Iterable<Manifest>, namespace: string): INetworkPolicySpec[] {
  return ofKind(manifests, 'NetworkPolicy')
    .filter(({ metadata }) => metadata.namespace === namespace)
    .flatMap(({ spec }) => spec ?? []);
}

/** Whether the policies let one of the release's pods connect to another. */
type Admits = (from: PodPlan, to: PodPlan, port: number) => boolean;

export function admitter(manifests: readonly Manifest[]): Admits {
  const policies = policiesIn(manifests, NAMESPACE);
  const found = new Map<PodPlan, INetworkPolicySpec[]>();
  const around = (pod: PodPlan): INetworkPolicySpec[] => {
    const own = found.get(pod) ?? policies.filter((each) => selects(each.podSelector, pod.labels));
    found.set(pod, own);
    return own;
  };
  return (from, to, port) => {
    if (around(from).some(({ policyTypes }) => policyTypes?.includes('Egress'))) return false;
    const rules = around(to).flatMap(({ ingress = [] }) => ingress);
    const isOpened = rules.some(
      (rule) =>
        (rule.ports?.some((each) => portOf(to, each.port ?? port) === port) ?? true) &&
        (rule.from?.some(
          (peer) => !peer.namespaceSelector && selects(peer.podSelector, from.labels),
        ) ??
          true),
    );
    return around(to).length === 0 || isOpened;
  };
}

/** A pod must reach the addresses in its spec, and nothing of another peer's but its doors. */
export function* trafficFaults(manifests: readonly Manifest[]): Generator<string> {
  const pods = podsOf(manifests);
  const admits = admitter(manifests);
  const services = ofKind(manifests, 'Service');
  for (const from of pods) {
    const { name } = from.owner.metadata;
    for (const [address, host, port] of JSON.stringify(from.container).matchAll(IN_CLUSTER)) {
      const service = services.find(({ metadata }) => metadata.name === host);
      const matchLabels = service?.spec?.selector;
      const to = matchLabels && pods.find(({ labels }) => selects({ matchLabels }, labels));
      if (!to || !admits(from, to, Number(port))) yield `${name} cannot reach ${address}`;
    }
    if (from.labels[PEER] === undefined) continue;
    for (const to of pods.filter(({ labels }) => labels[PEER] !== from.labels[PEER])) {
      for (const { name: port = '', containerPort } of to.container.ports ?? []) {
        const isOpen = admits(from, to, containerPort);
        const isNeeded =
          PEER_PORTS.includes(port) && from.labels[COMPONENT] === to.labels[COMPONENT];
        if (isOpen ? !DOORS.includes(port) : isNeeded) {
          yield `${name} ${isOpen ? 'can' : 'cannot'} reach ${port} of ${to.owner.metadata.name}`;
        }
      }
    }
  }
}
