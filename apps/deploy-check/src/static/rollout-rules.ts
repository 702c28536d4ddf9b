import { COMPONENT, type Manifest, ofKind, podsOf, selects } from '../manifest.js';

const NO_DEADLINE = 2 ** 31 - 1;

/** What is valid, and would still stall or fail a rollout, a schedule or a route on a cluster. */
export function* rolloutFaults(manifests: readonly Manifest[]): Generator<string> {
  const scaled = ofKind(manifests, 'HorizontalPodAutoscaler').map(({ metadata }) => metadata.name);
  for (const { metadata, spec } of ofKind(manifests, 'Deployment')) {
    if (metadata.labels?.[COMPONENT] === 'maintenance') continue;
    if (spec?.replicas === 0 || scaled.includes(metadata.name) !== (spec?.replicas === undefined)) {
      yield `${metadata.name} would contest its replicas with an autoscaler`;
    }
    if (spec?.progressDeadlineSeconds !== NO_DEADLINE) {
      yield `${metadata.name} would fail while its peer catches up`;
    }
  }
  for (const { metadata, spec } of ofKind(manifests, 'CronJob')) {
    if (!spec.jobTemplate.spec?.activeDeadlineSeconds) yield `${metadata.name} could hang for good`;
  }
  for (const { metadata, spec } of ofKind(manifests, 'Service')) {
    if ((spec?.type === 'LoadBalancer') !== (spec?.externalTrafficPolicy === 'Local')) {
      yield `${metadata.name} must keep clients' addresses exactly if it is a load balancer`;
    }
  }
  const pods = podsOf(manifests);
  for (const { owner, spec } of pods) {
    const terms = spec.affinity?.podAffinity?.preferredDuringSchedulingIgnoredDuringExecution ?? [];
    for (const { podAffinityTerm } of terms) {
      const drawing = pods.filter(({ labels }) => selects(podAffinityTerm.labelSelector, labels));
      if (drawing.some((pod) => pod.owner.kind !== 'StatefulSet')) {
        yield `${owner.metadata.name} is drawn to pods that are spread over the nodes`;
      }
    }
  }
}
