// Fields that are accepted, and do less than their names suggest.
import { DEFAULT_RESOURCES } from '@iroha-ts/model';
import { type Finding, Findings, type ManifestPair } from './findings.js';

const DECLARED_ONLY = 'are recorded with the revision, and not enforced';

export function manifestNotes(pair: ManifestPair): Finding[] {
  const { service } = pair;
  const found = new Findings();
  if (service.route?.visibility === 'Internal') {
    found.add('service.route.visibility', 'nothing is routed to an Internal service');
  }
  if (service.rollout.canary_percent > 0) {
    found.add(
      'service.rollout.canary_percent',
      'a candidate takes no traffic until it is promoted',
    );
  }
  if (service.state_bindings.length > 0) found.add('service.state_bindings', DECLARED_ONLY);
  if (service.artifacts.length > 0) found.add('service.artifacts', DECLARED_ONLY);
  if (service.execution_plane === 'HttpService') noteHosted(pair, found);
  else noteDeterministic(pair, found);
  return found.all;
}

function noteHosted({ container, service }: ManifestPair, found: Findings): void {
  if (container.inrou) {
    const message = "no guest image is booted: they only limit the hosts' architecture";
    found.add('container.inrou', message);
  }
  if (container.resources.cpu_millis !== DEFAULT_RESOURCES.cpu_millis) {
    found.add('container.resources.cpu_millis', 'under bubblewrap it only counts for placement');
  }
  service.lease_volumes.forEach(({ kind, storage_class }, at) => {
    const path = `service.lease_volumes[${at}]`;
    if (storage_class !== 'Warm') {
      found.add(`${path}.storage_class`, 'a host keeps every class on the same storage');
    }
    if (kind === 'ConfidentialLeaseVolume') {
      found.add(`${path}.kind`, "it is not encrypted, so the host's operator can read it");
    }
    if (kind !== 'PersistentRootLeaseVolume' && service.replicas > 1) {
      found.add(`${path}.kind`, 'each host has its own, and nothing is copied between them');
    }
  });
}

function noteDeterministic({ container, service }: ManifestPair, found: Findings): void {
  const unused = {
    'container.args': container.args.length > 0,
    'container.env': container.env.size > 0,
    'container.config_exports': container.config_exports.length > 0,
    'container.lifecycle.healthcheck_path': container.lifecycle.healthcheck_path !== null,
    'container.resources': Object.entries(container.resources).some(
      ([field, value]) => value !== DEFAULT_RESOURCES[field as keyof typeof DEFAULT_RESOURCES],
    ),
    'service.replicas': service.replicas > 1,
  };
  for (const [path, isGiven] of Object.entries(unused)) {
    if (isGiven)
      found.add(path, 'has no effect on a contract, which every peer runs within its gas');
  }
  if (container.required_config_names.length > 0) {
    found.add('container.required_config_names', 'must be set, but a contract cannot read them');
  }
  service.handlers.forEach(({ class: kind, certified_response }, at) => {
    if (kind === 'Update' || certified_response !== 'AuditReceipt') return;
    found.add(`service.handlers[${at}].certified_response`, 'a read carries a state proof instead');
  });
}
