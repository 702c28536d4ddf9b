// A candidate starts beside the active revision, and hosts' reports promote it or fail it.
import type { PublicKey } from '@iroha-ts/crypto';
import type {
  Rollout,
  ServiceRun,
  SoracloudBody,
  SoracloudRevision,
  SoracloudService,
} from '@iroha-ts/model';
import { hostedReplicas, PlacementError, placeService } from '@iroha-ts/soracloud';
import { RejectionError } from '../errors.js';
import { instruction } from '../instructions/instruction.js';
import { actingService, byPlane } from '../planes/service-keys.js';
import { ALL } from '../sorafs/tables.js';
import type { Overlay } from '../state/overlay.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { earliestMs, firstDue } from '../triggers/timetable.js';
import { admit } from './admission.js';
import { publishRoutes } from './apps.js';
import { assign, reassign } from './assignment.js';
import {
  allHosts,
  emit,
  namesOf,
  nextSerial,
  requireApp,
  requireService,
  revisionOf,
  saveService,
} from './state.js';

/** For hosts to fetch the bundle and pass keys on, beyond the times that the manifests give. */
export const ROLLOUT_ALLOWANCE_MS = 600_000;
const MAX_DEADLINES_PER_BLOCK = 64;

/** Makes the revision the one that the service is heading for. Any other candidate is cancelled. */
export function startRollout(
  world: World,
  before: SoracloudService,
  revision: SoracloudRevision,
  kind: Rollout['kind'],
): SoracloudService {
  const { version } = revision;
  const isActive = before.active?.version === version;
  if (!isActive) admit(world, before, revision);
  const peers = place(world, before, revision);
  const { rollout: latest } = before;
  const isUnderWay = isActive ? latest.status === 'Succeeded' : before.candidate !== null;
  if (isUnderWay && latest.version === version) return assign(world, before, peers);

  if (before.candidate) finish(world, before, 'Cancelled', `${version} took its place`);
  const wanted = hostedReplicas(revision);
  const rollout: Rollout = {
    ...{ kind, version, status: 'InProgress', reason: null, started_at_ms: world.timeMs },
    deadline_ms: isActive || wanted === 0 ? null : deadlineOf(world, revision),
    finished_at_ms: null,
  };
  emit(world, { kind: 'RolloutStarted', value: { ...namesOf(before), rollout } });
  if (isActive) return assign(world, finish(world, { ...before, rollout }, 'Succeeded'), peers);
  const candidate = { id: nextSerial(world), version, wanted, replicas: [] };
  return judge(world, assign(world, { ...before, candidate, rollout }, peers));
}

export function deadlineOf(world: World, { container, service }: SoracloudRevision): number {
  const seconds = container.lifecycle.start_grace_secs + service.rollout.health_window_secs;
  return world.timeMs + 1000 * seconds + ROLLOUT_ALLOWANCE_MS;
}

export const reportReplica = instruction<SoracloudBody<'ReportSoracloudReplica'>>(
  'report on a replica',
  {
    allowed: byPlane('soracloud'),
    apply(world, { service_name, run: id, status, detail, restarts }) {
      const { peer: host } = actingService(world);
      const service = requireService(world, service_name);
      const role = service.active?.id === id ? 'active' : 'candidate';
      const run = service[role];
      const old = run?.id === id ? run.replicas.find((it) => it.host === host) : undefined;
      if (!run || !old) {
        const message = `host ${host} has no replica of ${service_name} in run ${id}`;
        throw new RejectionError('not_found', message);
      }
      if (status === 'Pending') {
        throw new RejectionError('invalid_instruction', 'Pending stands for no report');
      }
      if (old.status === status && old.detail === detail && old.restarts === restarts) {
        throw new RejectionError('already_exists', 'the replica is already in that state');
      }
      const replica = { host, status, detail, restarts, updated_at_ms: world.timeMs };
      const replicas = run.replicas.map((each) => (each === old ? replica : each));
      emit(world, { kind: 'ReplicaChanged', value: { ...namesOf(service), run: id, replica } });
      judge(world, saveService(world, { ...service, [role]: { ...run, replicas } }));
    },
  },
);

/** At the end of a block, so that a silent host cannot hold a rollout open. */
export function failLateRollouts(world: World): void {
  const rows = world.rows(tables.soracloudServices);
  if (rows.by('all').count(ALL) === 0) return;
  for (const name of firstDue(rows.by('due'), world.timeMs, MAX_DEADLINES_PER_BLOCK)) {
    const service = rows.known(name);
    const late = service.candidate?.replicas.find(({ status }) => status !== 'Healthy');
    const cause = late ? describe(late) : 'it has too few hosts';
    reassign(world, finish(world, service, 'Failed', `its time ran out: ${cause}`));
  }
}

export function soracloudDueMs(state: Overlay, tipTimeMs: number): number | null {
  const rows = state.rows(tables.soracloudServices);
  const dueMs = rows.by('all').count(ALL) === 0 ? null : earliestMs(rows.by('due'));
  return dueMs === null ? null : Math.max(tipTimeMs + 1, dueMs);
}

function place(world: World, service: SoracloudService, revision: SoracloudRevision): PublicKey[] {
  const { service_name } = service;
  const active = service.active ? revisionOf(world, service, service.active.version) : undefined;
  try {
    return placeService({ service_name, hosts: allHosts(world), service, active, revision });
  } catch (error) {
    if (!(error instanceof PlacementError)) throw error;
    throw new RejectionError('limit_exceeded', error.message);
  }
}

function judge(world: World, service: SoracloudService): SoracloudService {
  const { candidate } = service;
  if (!candidate) return service;
  const { wanted, replicas, version } = candidate;
  const { max_unavailable_replicas } = revisionOf(world, service, version).service.rollout;
  const needed = wanted === 0 ? 0 : Math.max(1, wanted - max_unavailable_replicas);
  if (replicas.filter(({ status }) => status === 'Healthy').length >= needed) {
    return promote(world, service, candidate);
  }
  const decisive = replicas.filter(({ status }) => status === 'Failed')[wanted - needed];
  return decisive ? reassign(world, finish(world, service, 'Failed', describe(decisive))) : service;
}

function promote(world: World, service: SoracloudService, active: ServiceRun): SoracloudService {
  const previous_version = service.active?.version ?? null;
  const promoted = reassign(world, {
    ...finish(world, service, 'Succeeded'),
    active,
    previous_version,
  });
  publishRoutes(world, requireApp(world, service.app_name));
  return promoted;
}

/** Announces the end of the rollout. The caller stores the service. */
function finish(
  world: World,
  service: SoracloudService,
  status: Rollout['status'],
  reason: string | null = null,
): SoracloudService {
  const end = { status, reason, deadline_ms: null, finished_at_ms: world.timeMs };
  const rollout = { ...service.rollout, ...end };
  emit(world, { kind: 'RolloutFinished', value: { ...namesOf(service), rollout } });
  return { ...service, candidate: null, rollout };
}

function describe({ host, status, detail }: ServiceRun['replicas'][number]): string {
  return `the replica on host ${host} is ${status}${detail === null ? '' : ` (${detail})`}`;
}
