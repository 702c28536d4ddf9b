// Which hosts run a service. The ledger decides with these functions, and a client foresees the
// decision with them, to know whom to seal a secret to.
import { CodedError, compareUtf8, encodeUtf8 } from '@iroha-ts/codec';
import { blake3Hex, type PublicKey } from '@iroha-ts/crypto';
import type { HostResources, SoracloudHost, SoracloudService } from '@iroha-ts/model';
import type { ManifestPair } from './rules/findings.js';

/** Whatever it advertises. This bounds the work of moving a host's services. */
export const MAX_REPLICAS_PER_HOST = 128;

export const NO_RESOURCES: HostResources = {
  cpu_millis: 0,
  memory_bytes: 0,
  storage_bytes: 0,
  replicas: 0,
};
const RESOURCES = Object.keys(NO_RESOURCES) as (keyof HostResources)[];

export class PlacementError extends CodedError<'no_capacity'> {}

export interface Vacancies {
  readonly service_name: string;
  /** The revisions that run side by side. */
  readonly revisions: readonly ManifestPair[];
  /** The hosts that it has and keeps, in order. */
  readonly kept: readonly PublicKey[];
  readonly avoided: readonly PublicKey[];
  readonly hosts: readonly SoracloudHost[];
}

export interface PlacementRequest {
  readonly service_name: string;
  readonly hosts: readonly SoracloudHost[];
  /** Absent before its first deploy, as is `active` before its first promotion. */
  readonly service?: Pick<SoracloudService, 'hosts' | 'avoided_hosts'> | undefined;
  readonly active?: ManifestPair | undefined;
  readonly revision: ManifestPair;
}

export function addResources(a: HostResources, b: HostResources, sign: 1 | -1 = 1): HostResources {
  const sum = { ...a };
  for (const resource of RESOURCES) sum[resource] += sign * b[resource];
  return sum;
}

export function hostedReplicas({ service }: ManifestPair): number {
  return service.execution_plane === 'HttpService' ? service.replicas : 0;
}

/** Of the host at this place in a service's list. Revisions there share volumes of one name. */
export function demandAt(place: number, revisions: readonly ManifestPair[]): HostResources {
  const volumes = new Map<string, number>();
  let demand = NO_RESOURCES;
  for (const { container, service } of runningAt(place, revisions)) {
    const {
      cpu_millis,
      memory_bytes,
      ephemeral_storage_bytes: storage_bytes,
    } = container.resources;
    demand = addResources(demand, { cpu_millis, memory_bytes, storage_bytes, replicas: 1 });
    for (const { volume_name, max_total_bytes } of service.lease_volumes) {
      volumes.set(volume_name, Math.max(volumes.get(volume_name) ?? 0, max_total_bytes));
    }
  }
  const leased = [...volumes.values()].reduce((sum, bytes) => sum + bytes, 0);
  return { ...demand, storage_bytes: demand.storage_bytes + leased };
}

/**
 * Adds hosts with room until there are enough, or no more. They are ranked by a hash of service and
 * peer, so a host that overstates its capacity comes no earlier for it.
 */
export function fillVacancies(vacancies: Vacancies): PublicKey[] {
  const { service_name, revisions, kept, avoided, hosts } = vacancies;
  const wanted = Math.max(0, ...revisions.map(hostedReplicas));
  const chosen = kept.slice(0, wanted);
  if (chosen.length === wanted) return chosen;
  const ranked = hosts
    .filter(({ peer }) => !avoided.includes(peer))
    .map((host) => ({ host, rank: blake3Hex(encodeUtf8(`${service_name} ${host.peer}`)) }))
    .sort((a, b) => compareUtf8(a.rank, b.rank));
  while (chosen.length < wanted) {
    const next = ranked.find(
      ({ host }) => !chosen.includes(host.peer) && !misfitOf(host, chosen.length, revisions),
    );
    if (!next) break;
    chosen.push(next.host.peer);
  }
  return chosen;
}

/**
 * A service's hosts once a revision starts beside the active one. It keeps those that it has, since
 * its volumes are there. Throws a PlacementError unless every new replica has room.
 */
export function placeService(request: PlacementRequest): PublicKey[] {
  const { service_name, hosts, service, active, revision } = request;
  const held = service?.hosts ?? [];
  const avoided = service?.avoided_hosts ?? [];
  const isActive = active?.service.service_version === revision.service.service_version;
  const revisions = active && !isActive ? [active, revision] : [revision];
  const kept = held.map(({ host }) => host);
  const chosen = fillVacancies({ service_name, revisions, kept, avoided, hosts });
  if (isActive) return chosen;

  const wanted = hostedReplicas(revision);
  held.slice(0, wanted).forEach(({ host: peer, reserved }, place) => {
    const host = hosts.find((each) => each.peer === peer);
    const misfit = host && misfitOf(host, place, revisions, reserved);
    if (!misfit) return;
    const message = `${service_name} stays on host ${peer}, which ${misfit}; ask for less, or move the service off that host`;
    throw new PlacementError('no_capacity', message);
  });
  if (chosen.length >= wanted) return chosen;

  const other = hosts.find(({ peer }) => !chosen.includes(peer) && !avoided.includes(peer));
  const hint = other
    ? `host ${other.peer} ${misfitOf(other, chosen.length, revisions) ?? 'has no room'}`
    : `${hosts.length} in all advertise capacity (a peer does once hosting is enabled on it)`;
  const message = `${service_name} needs a host for each of its ${wanted} replicas, and ${chosen.length} can take one: ${hint}`;
  throw new PlacementError('no_capacity', message);
}

function runningAt(place: number, revisions: readonly ManifestPair[]): ManifestPair[] {
  return revisions.filter((revision) => hostedReplicas(revision) > place);
}

/** Why the host cannot take that place. What the service has reserved there counts as free. */
function misfitOf(
  { architecture, capacity, used }: SoracloudHost,
  place: number,
  revisions: readonly ManifestPair[],
  reserved = NO_RESOURCES,
): string | undefined {
  for (const { container } of runningAt(place, revisions)) {
    const images = container.inrou?.guest_images;
    if (images?.size && !images.has(architecture)) {
      return `is ${architecture}, for which there is no guest image`;
    }
  }
  const limit = { ...capacity, replicas: Math.min(capacity.replicas, MAX_REPLICAS_PER_HOST) };
  const free = addResources(limit, addResources(used, reserved, -1), -1);
  const demand = demandAt(place, revisions);
  const short = RESOURCES.find((resource) => demand[resource] > free[resource]);
  return short && `has ${Math.max(0, free[short])} ${short} free, of the ${demand[short]} needed`;
}
