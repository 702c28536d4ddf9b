// What an owner does to a service. A failed check rejects the whole transaction.
import {
  MAX_KEPT_REVISIONS,
  MAX_REVISION_BYTES,
  MAX_SERVICES,
  MAX_SERVICES_PER_APP,
  type RevisionSpec,
  serviceEntryKey,
  type SoracloudApp,
  type SoracloudBody,
  type SoracloudRevision,
  type SoracloudService,
} from '@iroha-ts/model';
import { checkManifests, encodeRevision, isSameRevision } from '@iroha-ts/soracloud';
import { RejectionError } from '../errors.js';
import { rejectingAs } from '../instructions/checks.js';
import { instruction } from '../instructions/instruction.js';
import { allOf } from '../permissions/rule.js';
import { ALL } from '../sorafs/tables.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { reassign } from './assignment.js';
import { putConfig, putSecret, requireBindings } from './bindings.js';
import { deadlineOf, startRollout } from './rollout.js';
import {
  checkCount,
  deployer,
  isInReach,
  nextSerial,
  ownerOfApp,
  ownerOfService,
  requireApp,
  requireService,
  revisionOf,
  saveService,
} from './state.js';

type Deploy = SoracloudBody<'DeploySoracloudService'>;
type Rollback = SoracloudBody<'RollbackSoracloudService'>;
type Move = SoracloudBody<'MoveSoracloudService'>;

export const deployService = instruction<Deploy>('deploy a service in this app', {
  allowed: allOf<Deploy>(deployer, ownerOfApp),
  apply(world, { app_name, revision: spec, configs, secrets }) {
    const app = requireApp(world, app_name);
    const revision = storeRevision(world, app, spec);
    const { version } = revision;
    let service = serviceFor(world, app, revision);
    if (!service.versions.includes(version)) {
      service = { ...service, versions: [...service.versions, version] };
    }
    service = startRollout(world, service, revision, service.active ? 'Upgrade' : 'Deploy');
    for (const { name, value } of configs) service = putConfig(world, service, name, value);
    for (const { name, envelope } of secrets) service = putSecret(world, service, name, envelope);
    requireBindings(world, service, revision);
    saveService(world, forgetOldest(world, service));
  },
});

export const rollBackService = instruction<Rollback>('roll this service back', {
  allowed: allOf<Rollback>(deployer, ownerOfService),
  apply(world, { service_name, target_version }) {
    const service = requireService(world, service_name);
    const isSettled = service.rollout.status === 'Succeeded';
    const version =
      target_version ?? (isSettled ? service.previous_version : service.active?.version) ?? null;
    if (version === null) {
      const message = `no earlier version of ${service_name} has been active`;
      throw new RejectionError('invalid_state', message);
    }
    if (!service.versions.includes(version)) {
      const message = `${service_name} has no version ${version}; it has ${service.versions.join(', ')}`;
      throw new RejectionError('not_found', message);
    }
    const revision = revisionOf(world, service, version);
    const started = startRollout(world, service, revision, 'Rollback');
    // Nothing may stand in the way of calling a candidate off.
    if (version !== service.active?.version) requireBindings(world, started, revision);
  },
});

export const moveService = instruction<Move>('move this service', {
  allowed: allOf<Move>(deployer, ownerOfService),
  apply(world, { service_name, avoided_hosts }) {
    const service = requireService(world, service_name);
    if (service.execution_plane !== 'HttpService') {
      throw new RejectionError('invalid_instruction', `${service_name} runs on no host`);
    }
    checkAvoided(world, service, avoided_hosts);
    const { candidate } = service;
    const deadline_ms =
      candidate && deadlineOf(world, revisionOf(world, service, candidate.version));
    const rollout = { ...service.rollout, deadline_ms };
    const moved = reassign(world, { ...service, avoided_hosts, rollout });
    if (moved.hosts.length === 0 && (service.active ?? candidate)) {
      throw new RejectionError('limit_exceeded', `no other host has room for ${service_name}`);
    }
  },
});

/** A mistyped key would move nothing, and a long one would weigh on every write of the record. */
function checkAvoided(world: World, service: SoracloudService, keys: Move['avoided_hosts']): void {
  const known = [...service.avoided_hosts, ...world.peers.get().map(({ key }) => key)];
  const stranger = keys.find((key) => !known.includes(key));
  if (stranger === undefined) return;
  throw new RejectionError('not_found', `peer ${stranger} is not registered`);
}

function storeRevision(world: World, app: SoracloudApp, spec: RevisionSpec): SoracloudRevision {
  const { service_name, service_version: version, container: reference, route } = spec.service;
  const size = encodeRevision(spec).length;
  checkCount(size, MAX_REVISION_BYTES, 'a revision', 'bytes');
  world.spendIfStored(4 * size);
  rejectingAs('invalid_instruction', () => {
    checkManifests(spec);
  });
  if (!reference || spec.container.bundle_hash === null) {
    const message = 'a revision needs container.bundle_hash and service.container';
    throw new RejectionError('invalid_instruction', message);
  }
  if (!app.is_attached) {
    const message = `the app ${app.app_name} has lost the name ${app.host}; set it again with one that you own`;
    throw new RejectionError('invalid_state', message);
  }
  if (route && route.host !== app.host) {
    const message = `service.route.host is ${route.host}, and the app is at ${app.host}`;
    throw new RejectionError('invalid_instruction', message);
  }
  const holder = world.rows(tables.soracloudServices).get(service_name)?.app_name ?? app.app_name;
  if (holder !== app.app_name) {
    const message = `the service ${service_name} belongs to the app ${holder}`;
    throw new RejectionError('already_exists', message);
  }

  const [rows, key] = [
    world.rows(tables.soracloudRevisions),
    serviceEntryKey(service_name, version),
  ];
  const stored = rows.get(key);
  if (stored) {
    if (isSameRevision(stored, spec)) return stored;
    const message = `${service_name} ${version} exists with other content; give this a new service_version`;
    throw new RejectionError('already_exists', message);
  }
  const revision = {
    ...{ service_name, version, owned_by: app.owned_by, ...spec },
    container_hash: reference.manifest_hash,
    created_at_ms: world.timeMs,
  };
  rows.set(key, revision);
  return revision;
}

function serviceFor(
  world: World,
  { app_name, owned_by }: SoracloudApp,
  { service_name, version, service: { execution_plane } }: SoracloudRevision,
): SoracloudService {
  const rows = world.rows(tables.soracloudServices);
  const existing = rows.get(service_name);
  if (existing) return existing;
  checkCount(rows.by('all').count(ALL) + 1, MAX_SERVICES, 'a chain', 'services');
  checkCount(rows.by('app').count(app_name) + 1, MAX_SERVICES_PER_APP, 'an app', 'services');
  return {
    ...{ service_name, serial: nextSerial(world), app_name, owned_by, execution_plane },
    ...{ versions: [], previous_version: null, active: null, candidate: null },
    rollout: {
      ...{ kind: 'Deploy', version, status: 'InProgress', reason: null },
      ...{ started_at_ms: world.timeMs, deadline_ms: null, finished_at_ms: null },
    },
    ...{ hosts: [], avoided_hosts: [], bindings_generation: 0, updated_at_ms: world.timeMs },
  };
}

function forgetOldest(world: World, service: SoracloudService): SoracloudService {
  const oldest = service.versions.find((version) => !isInReach(service, version));
  if (service.versions.length <= MAX_KEPT_REVISIONS || oldest === undefined) return service;
  world.rows(tables.soracloudRevisions).delete(serviceEntryKey(service.service_name, oldest));
  return { ...service, versions: service.versions.filter((version) => version !== oldest) };
}
