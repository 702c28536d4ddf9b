/* eslint-disable @typescript-eslint/no-unsafe-class-instance-assignment --
   The client declares its plain JSON types as classes. */
import type {
  V1LabelSelector,
  V1NetworkPolicy,
  V1NetworkPolicyIngressRule,
  V1OwnerReference,
} from '@kubernetes/client-node';
import type { ClusterApi } from './cluster-api.js';

const ENFORCE_LABEL = 'pod-security.kubernetes.io/enforce';

/** The API server has answered, and a pod of this namespace would not be isolated. */
export class UnsafeNamespace extends Error {}

/**
 * The host may not write the namespace or its policies, so that whoever takes the host over cannot
 * open them. It checks them instead, and gives the policy that admits it, as the owner for its pods.
 */
export async function auditNamespace(api: ClusterApi): Promise<V1OwnerReference> {
  const { namespace } = api.own;
  // Whoever may create a pod can mount every Secret beside it.
  if (namespace === api.homeNamespace) {
    throw new UnsafeNamespace("hosted pods need a namespace other than the peer's");
  }
  const [{ metadata }, { items }] = await Promise.all([
    api.call('read the namespace', () => api.core.readNamespace({ name: namespace })),
    api.call('list network policies', () =>
      api.networking.listNamespacedNetworkPolicy({ namespace }),
    ),
  ]);
  if (metadata?.labels?.[ENFORCE_LABEL] !== 'restricted') {
    throw new UnsafeNamespace(`the namespace lacks the label ${ENFORCE_LABEL}=restricted`);
  }
  return auditPolicies(items);
}

/** Policies add up, so any one of them can open what another closes. */
function auditPolicies(policies: readonly V1NetworkPolicy[]): V1OwnerReference {
  for (const { metadata, spec } of policies) {
    const subject = `the network policy ${metadata?.name ?? ''}`;
    if (spec?.egress?.length) throw new UnsafeNamespace(`${subject} lets hosted pods dial out`);
    if (spec?.ingress?.some((rule) => !namesItsCallers(rule))) {
      throw new UnsafeNamespace(`${subject} admits more than certain pods of one namespace`);
    }
  }
  const general = policies.filter(({ spec }) => !isNarrowing(spec?.podSelector));
  for (const direction of ['Ingress', 'Egress']) {
    if (!general.some(({ spec }) => spec?.policyTypes?.includes(direction))) {
      throw new UnsafeNamespace(`no network policy closes the ${direction} of every hosted pod`);
    }
  }
  const { name, uid } = general.find(({ spec }) => spec?.ingress?.length)?.metadata ?? {};
  if (!name || !uid) throw new UnsafeNamespace('no network policy admits the host');
  return { apiVersion: 'networking.k8s.io/v1', kind: 'NetworkPolicy', name, uid };
}

/** The client calls the field `from` so. Without it, a rule admits everyone. */
function namesItsCallers({ _from: callers = [] }: V1NetworkPolicyIngressRule): boolean {
  return (
    callers.length > 0 &&
    callers.every(
      ({ namespaceSelector, podSelector }) =>
        namespaceSelector?.matchLabels?.['kubernetes.io/metadata.name'] !== undefined &&
        isNarrowing(podSelector),
    )
  );
}

function isNarrowing({ matchLabels = {}, matchExpressions = [] }: V1LabelSelector = {}): boolean {
  return Object.keys(matchLabels).length + matchExpressions.length > 0;
}
