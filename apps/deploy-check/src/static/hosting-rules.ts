import { NAMESPACE } from '../helm.js';
import { type Manifest, ofKind, type PodPlan, podsOf, selects } from '../manifest.js';
import { policiesIn } from './network-policy.js';

const NAMESPACE_VARIABLE = 'IROHA_SORACLOUD__HOSTING__KUBERNETES__NAMESPACE';
const NAME_LABEL = 'kubernetes.io/metadata.name';
const WRITABLE = ['pods', 'persistentvolumeclaims'];
const READABLE = [...WRITABLE, 'pods/log', 'namespaces', 'networkpolicies'];

/** Exactly `hosts` pods host, and each is confined with its hosted pods to a namespace of its own. */
export function* hostingFaults(manifests: readonly Manifest[], hosts: number): Generator<string> {
  const namespaces = new Set<string>();
  for (const pod of podsOf(manifests)) {
    const namespace = pod.container.env?.find(({ name }) => name === NAMESPACE_VARIABLE)?.value;
    if (namespace === undefined) continue;
    namespaces.add(namespace);
    for (const [rule, holds] of Object.entries(rulesOf(manifests, pod, namespace))) {
      if (!holds) yield `${pod.owner.metadata.name} must ${rule}`;
    }
  }
  if (namespaces.size !== hosts) yield `${namespaces.size} namespaces host, and not ${hosts}`;
}

function rulesOf(
  manifests: readonly Manifest[],
  host: PodPlan,
  namespace: string,
): Record<string, boolean> {
  const bindings = ofKind(manifests, 'RoleBinding').filter(({ subjects }) =>
    subjects?.some(({ name }) => name === host.spec.serviceAccountName),
  );
  const rights = ofKind(manifests, 'Role')
    .filter(({ metadata }) => bindings.some(({ roleRef }) => roleRef.name === metadata.name))
    .flatMap(({ rules = [] }) => rules);
  const policies = policiesIn(manifests, namespace);
  const callers = policies.flatMap(({ ingress = [] }) => ingress).flatMap(({ from }) => from);
  const admitted = podsOf(manifests).filter(({ labels }) =>
    callers.some((caller) => !caller?.podSelector || selects(caller.podSelector, labels)),
  );
  const openToHosted = policiesIn(manifests, NAMESPACE).flatMap(({ podSelector, ingress = [] }) =>
    ingress
      .filter(({ from }) =>
        from?.some((each) => selects(each.namespaceSelector, { [NAME_LABEL]: namespace })),
      )
      .map(
        ({ ports }) => selects(podSelector, host.labels) && ports?.map(({ port }) => port).join(),
      ),
  );
  const kept = manifests.filter(
    ({ metadata }) => metadata.annotations?.['helm.sh/resource-policy'] === 'keep',
  );
  const made = ofKind(manifests, 'Namespace').filter(({ metadata }) => metadata.name === namespace);
  return {
    "have no right in the peers' namespace":
      namespace !== NAMESPACE &&
      bindings.length > 0 &&
      bindings.every(({ metadata }) => metadata.namespace === namespace),
    'write only pods and claims, and read no Secret': rights.every(({ verbs, resources = [] }) => {
      const allowed = verbs.every((verb) => ['get', 'list'].includes(verb)) ? READABLE : WRITABLE;
      return resources.every((resource) => allowed.includes(resource));
    }),
    'make only restricted pods, and keep its volumes at an uninstall': made.every(
      (each) =>
        each.metadata.labels?.['pod-security.kubernetes.io/enforce'] === 'restricted' &&
        kept.includes(each),
    ),
    'have pods that reach nothing, even after an uninstall':
      policies.every(({ egress }) => egress === undefined) &&
      policiesIn(kept, namespace).some(
        ({ podSelector, policyTypes }) =>
          selects(podSelector, {}) && policyTypes?.join() === 'Ingress,Egress',
      ),
    'be the only caller of its pods':
      admitted.length === 1 &&
      admitted[0]?.owner === host.owner &&
      callers.every((caller) => caller?.namespaceSelector?.matchLabels?.[NAME_LABEL] === NAMESPACE),
    'open its canary to its pods, and nothing else': openToHosted.join() === 'canary',
  };
}
