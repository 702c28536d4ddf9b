// What a revision needs of the ledger before it may start.
import { quote } from '@iroha-ts/codec';
import type { SoracloudRevision, SoracloudService } from '@iroha-ts/model';
import { routeConflict, routesOf } from '@iroha-ts/soracloud';
import { RejectionError } from '../errors.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { requireBundle } from './bundles.js';
import { revisionOf, runningRevisions, servicesBy } from './state.js';

export function admit(world: World, service: SoracloudService, revision: SoracloudRevision): void {
  const plane = revision.service.execution_plane;
  if (plane !== service.execution_plane) {
    throw invalid(`${service.service_name} is a ${service.execution_plane}, and stays one`);
  }
  if (plane === 'HttpService') {
    if (revision.contract !== null) throw invalid('an HttpService has no contract');
    requireBundle(world, revision);
    checkVolumes(world, service, revision);
  } else {
    checkContract(world, revision);
  }
  checkRoutes(world, service, revision);
}

function checkContract(world: World, revision: SoracloudRevision): void {
  const { contract: address, container, service } = revision;
  if (address === null) throw invalid("a DeterministicService needs its contract's address");
  const contract = world.rows(tables.contracts).get(address);
  if (!contract) throw new RejectionError('not_found', `contract ${address} does not exist`);
  if (contract.code_hash !== container.bundle_hash) {
    throw invalid(`container.bundle_hash is not the contract's code hash, ${contract.code_hash}`);
  }
  world.meter.weighRewrite(contract);
  for (const { handler_name, class: kind, entrypoint } of service.handlers) {
    const wanted = kind === 'Update' ? 'Public' : 'View';
    const found = contract.entrypoints.find(({ name }) => name === entrypoint)?.kind;
    if (found === wanted) continue;
    const has = found ? `the contract's is ${found}` : 'the contract has none of that name';
    throw invalid(
      `the ${kind} handler ${handler_name} needs a ${wanted} entry point ${quote(entrypoint)}, and ${has}`,
    );
  }
}

/** Hosts keep a volume by its name, so both revisions would have it open as different things. */
function checkVolumes(world: World, service: SoracloudService, next: SoracloudRevision): void {
  if (!service.active) return;
  const present = revisionOf(world, service, service.active.version).service.lease_volumes;
  for (const { volume_name, kind } of next.service.lease_volumes) {
    const old = present.find((volume) => volume.volume_name === volume_name);
    if (old && old.kind !== kind) throw invalid(`the volume ${volume_name} is a ${old.kind}`);
  }
}

/** Others' candidates count, so that no promotion can make a conflict. */
function checkRoutes(world: World, service: SoracloudService, next: SoracloudRevision): void {
  const routes = servicesBy(world, 'app', service.app_name)
    .filter(({ service_name }) => service_name !== service.service_name)
    .flatMap((other) => runningRevisions(world, other).flatMap(routesOf));
  world.meter.weighRewrite(routes);
  const conflict = routeConflict([...routes, ...routesOf(next)]);
  if (conflict !== undefined) throw new RejectionError('already_exists', conflict);
}

function invalid(message: string): RejectionError {
  return new RejectionError('invalid_instruction', message);
}
