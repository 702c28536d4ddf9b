// Keeps three things in step: a service's hosts, its runs' replicas, and what each host has in use.
import type { PublicKey } from '@iroha-ts/crypto';
import type { ServiceReplica, ServiceRun, SoracloudHost, SoracloudService } from '@iroha-ts/model';
import { addResources, demandAt, fillVacancies } from '@iroha-ts/soracloud';
import { ALL } from '../sorafs/tables.js';
import { ENTRY_WEIGHT } from '../state/meter.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { allHosts, emit, namesOf, runningRevisions, saveService, servicesBy } from './state.js';

/** Of ranking one host for one service. */
const RANKING_WEIGHT = 4 * ENTRY_WEIGHT;

export function peersOf({ hosts }: SoracloudService): PublicKey[] {
  return hosts.map(({ host }) => host);
}

/** Stores the service with these hosts. `service.hosts` is what it has reserved so far. */
export function assign(
  world: World,
  service: SoracloudService,
  peers: readonly PublicKey[],
): SoracloudService {
  const revisions = runningRevisions(world, service);
  const hosts = peers.map((host, place) => ({ host, reserved: demandAt(place, revisions) }));
  book(world, service.hosts, -1);
  book(world, hosts, 1);
  if (peersOf(service).join() !== peers.join()) {
    emit(world, { kind: 'HostsAssigned', value: { ...namesOf(service), hosts: peers } });
  }
  const [active, candidate] = [service.active, service.candidate];
  return saveService(world, {
    ...service,
    hosts,
    active: active && withReplicas(world, active, peers),
    candidate: candidate && withReplicas(world, candidate, peers),
  });
}

/** Gives up the hosts that are gone, avoided or no longer needed, and takes others that have room. */
export function reassign(world: World, service: SoracloudService): SoracloudService {
  return assign(
    world,
    service,
    chooseAmong(world, service, () => allHosts(world)),
  );
}

/** Offers a host that has more room than before to the services that lack one. */
export function offerHost(world: World, peer: PublicKey): void {
  const offered = (): SoracloudHost[] => [world.rows(tables.soracloudHosts).known(peer)];
  for (const service of servicesBy(world, 'short', ALL)) {
    const peers = chooseAmong(world, service, offered);
    if (peers.length > service.hosts.length) assign(world, service, peers);
  }
}

export function book(world: World, hosts: SoracloudService['hosts'], sign: 1 | -1): void {
  const rows = world.rows(tables.soracloudHosts);
  for (const { host: peer, reserved } of hosts) {
    const host = rows.get(peer);
    if (host) rows.set(peer, { ...host, used: addResources(host.used, reserved, sign) });
  }
}

function chooseAmong(
  world: World,
  service: SoracloudService,
  others: () => readonly SoracloudHost[],
): PublicKey[] {
  const { service_name, avoided_hosts: avoided } = service;
  const kept = peersOf(service).filter(
    (peer) => world.rows(tables.soracloudHosts).has(peer) && !avoided.includes(peer),
  );
  const revisions = runningRevisions(world, service);
  // After a first deploy has failed, the next try needs the hosts that its secrets are sealed to.
  if (revisions.length === 0) return kept;
  const hosts = others();
  world.meter.spend(RANKING_WEIGHT * hosts.length);
  return fillVacancies({ service_name, revisions, kept, avoided, hosts });
}

function withReplicas(world: World, run: ServiceRun, peers: readonly PublicKey[]): ServiceRun {
  const unreported = { detail: null, restarts: 0, updated_at_ms: world.timeMs };
  const replicaOn = (host: PublicKey): ServiceReplica =>
    run.replicas.find((it) => it.host === host) ?? { host, status: 'Pending', ...unreported };
  return { ...run, replicas: peers.slice(0, run.wanted).map(replicaOn) };
}
