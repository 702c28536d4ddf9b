import { COMPONENT, type Manifest, ofKind, PEER, podsOf, selects } from '../manifest.js';

const DNS_LABEL = /^[a-z]([-a-z\d]*[a-z\d])?$/;
const DNS_PORT = 53;
const LABEL_VALUE = /^(\w([-\w.]{0,61}\w)?)?$/;
/** Their controllers add a suffix, and put the result in a label. */
const NAME_LIMITS: Readonly<Record<string, number>> = { StatefulSet: 52, CronJob: 52 };

/** What the API server or a controller would refuse, or silently do nothing with. */
export function* objectFaults(manifests: readonly Manifest[]): Generator<string> {
  const seen = new Set<string>();
  for (const { kind, metadata } of manifests) {
    const id = `${kind} ${metadata.name}`;
    if (seen.has(id)) yield `${id} is there twice`;
    seen.add(id);
    if (!DNS_LABEL.test(metadata.name) || metadata.name.length > (NAME_LIMITS[kind] ?? 63)) {
      yield `${id} has an illegal name`;
    }
    for (const value of Object.values(metadata.labels ?? {})) {
      if (!LABEL_VALUE.test(value)) yield `${id} has the illegal label value ${value}`;
    }
  }

  const pods = podsOf(manifests);
  for (const set of [...ofKind(manifests, 'Deployment'), ...ofKind(manifests, 'StatefulSet')]) {
    const [selected, ...more] = pods.filter(({ labels }) => selects(set.spec?.selector, labels));
    if (selected?.owner !== set || more.length > 0) {
      yield `${set.kind} ${set.metadata.name} does not select exactly its own pods`;
    }
  }
  const stopped = pods.filter(({ labels }) => labels[COMPONENT] === 'maintenance');
  for (const { metadata, spec } of ofKind(manifests, 'Service')) {
    const pod = pods.find(({ labels }) => selects({ matchLabels: spec?.selector }, labels));
    // A peer in maintenance keeps its addresses.
    if (!pod && stopped.some(({ labels }) => labels[PEER] === metadata.labels?.[PEER])) continue;
    for (const { port, targetPort = port, protocol = 'TCP' } of spec?.ports ?? []) {
      const target = pod?.container.ports?.find(({ name }) => name === targetPort);
      // A pod without privileges cannot listen on the port of DNS.
      const isSame = target?.containerPort === port || port === DNS_PORT;
      if (!target || !isSame || (target.protocol ?? 'TCP') !== protocol) {
        yield `Service ${metadata.name} leads to no container on port ${port}`;
      }
    }
  }
  for (const [owner, target] of references(manifests)) {
    if (!seen.has(target)) yield `${owner.kind} ${owner.metadata.name} names no ${target}`;
  }
}

function* references(manifests: readonly Manifest[]): Generator<[Manifest, string]> {
  for (const scaler of ofKind(manifests, 'HorizontalPodAutoscaler')) {
    const { kind, name } = scaler.spec.scaleTargetRef;
    yield [scaler, `${kind} ${name}`];
  }
  for (const ingress of ofKind(manifests, 'Ingress')) {
    for (const { backend } of ingress.spec?.rules?.flatMap(({ http }) => http?.paths ?? []) ?? []) {
      yield [ingress, `Service ${backend.service?.name ?? ''}`];
    }
  }
  for (const { owner, spec, container } of podsOf(manifests)) {
    if (spec.serviceAccountName) yield [owner, `ServiceAccount ${spec.serviceAccountName}`];
    const { volumes = [] } = spec;
    const sources = [...volumes, ...volumes.flatMap(({ projected }) => projected?.sources ?? [])];
    const maps = [
      ...sources.map(({ configMap }) => configMap),
      ...(container.envFrom ?? []).map(({ configMapRef }) => configMapRef),
    ];
    for (const map of maps) if (map) yield [owner, `ConfigMap ${map.name ?? ''}`];
  }
}
