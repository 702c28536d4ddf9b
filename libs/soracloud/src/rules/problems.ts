// The rules that need no ledger. Execution applies them, so a change must not refuse what they
// once allowed, nor allow what they refused.
import { MAX_SERVICE_REPLICAS, type ServiceManifest } from '@iroha-ts/model';
import { containerHash } from '../container-hash.js';
import { checkContainer, MAX_WAIT_SECS } from './container.js';
import { errorOf, type Finding, Findings, type ManifestPair } from './findings.js';
import { checkHandlers } from './handlers.js';
import { routePathProblem } from './paths.js';
import { checkVolumes } from './volumes.js';

/** A replica has no right to listen below it. */
const FIRST_PORT = 1024;
const MAX_ROLLBACK_FAILURES = 100;

export function manifestProblems(pair: ManifestPair): Finding[] {
  const found = new Findings();
  checkContainer(pair.container, found);
  checkService(pair.service, found);
  checkReference(pair, found);
  checkDeclarations(pair, found);
  if (pair.service.execution_plane === 'HttpService') checkHosted(pair, found);
  else checkDeterministic(pair, found);
  return found.all;
}

/** Throws the first problem as a CodecError. */
export function checkManifests(pair: ManifestPair): void {
  const [first] = manifestProblems(pair);
  if (first) throw errorOf(first);
}

function checkService(service: ServiceManifest, found: Findings): void {
  const { replicas, route, rollout } = service;
  found.version('service.schema_version', service.schema_version);
  found.range('service.replicas', replicas, 1, MAX_SERVICE_REPLICAS);
  if (route) found.add('service.route.path_prefix', routePathProblem(route.path_prefix));
  const ranges = [
    ['canary_percent', 0, 100],
    ['max_unavailable_replicas', 0, replicas],
    ['health_window_secs', 1, MAX_WAIT_SECS],
    ['automatic_rollback_failures', 1, MAX_ROLLBACK_FAILURES],
  ] as const;
  for (const [field, min, max] of ranges) {
    found.range(`service.rollout.${field}`, rollout[field], min, max);
  }
}

function checkReference({ container, service }: ManifestPair, found: Findings): void {
  if (!service.container) return;
  const { manifest_hash, expected_schema_version } = service.container;
  found.version('service.container.expected_schema_version', expected_schema_version);
  if (container.bundle_hash === null) return;
  const actual = containerHash(container);
  if (actual === manifest_hash) return;
  found.add(
    'service.container.manifest_hash',
    `is ${manifest_hash}, and the container manifest has ${actual}; leave "container" out to have it filled in`,
  );
}

function checkDeclarations({ container, service }: ManifestPair, found: Findings): void {
  const bindingAt = (at: number): string => `service.state_bindings[${at}]`;
  found.distinct(
    (at) => `${bindingAt(at)}.binding_name`,
    service.state_bindings.map(({ binding_name }) => binding_name),
  );
  service.state_bindings.forEach((binding, at) => {
    const path = bindingAt(at);
    found.version(`${path}.schema_version`, binding.schema_version);
    found.range(`${path}.max_item_bytes`, binding.max_item_bytes, 1, binding.max_total_bytes);
    if (binding.encryption === 'FheCiphertext') found.refuse(`${path}.encryption`, 'FheCiphertext');
    if (binding.mutability !== 'ReadOnly' && !container.capabilities.allow_state_writes) {
      const message = `${binding.mutability} needs the container's capabilities.allow_state_writes`;
      found.add(`${path}.mutability`, message);
    }
  });
  service.artifacts.forEach(({ kind, handler_name }, at) => {
    const path = `service.artifacts[${at}]`;
    if (kind === 'ModelArtifact' || kind === 'ModelWeights') found.refuse(`${path}.kind`, kind);
    if (handler_name !== null && !service.handlers.some((it) => it.handler_name === handler_name)) {
      found.add(`${path}.handler_name`, `there is no handler ${handler_name}`);
    }
  });
}

function checkHosted(pair: ManifestPair, found: Findings): void {
  const { container, service } = pair;
  if (container.runtime === 'Ivm') {
    found.add('container.runtime', 'an HttpService needs the Inrou runtime, not Ivm');
  }
  if (service.route) {
    found.range('service.route.service_port', service.route.service_port, FIRST_PORT, 0xffff);
  } else {
    found.add('service.route', 'an HttpService needs a route, which gives its port');
  }
  if (service.handlers.length > 0) {
    found.add('service.handlers', 'an HttpService has none: it answers all under its path_prefix');
  }
  checkVolumes(pair, found);
}

function checkDeterministic(pair: ManifestPair, found: Findings): void {
  const { container, service } = pair;
  if (container.runtime === 'Inrou') {
    found.add('service.execution_plane', 'the Inrou runtime needs HttpService');
    return;
  }
  if (service.lease_volumes.length > 0) {
    found.add('service.lease_volumes', 'only an HttpService has lease volumes');
  }
  if (container.required_secret_names.length > 0) {
    const message = 'a DeterministicService runs on every peer, so it can keep no secret';
    found.add('container.required_secret_names', message);
  }
  checkHandlers(pair, found);
}
