import type { PublicKey } from '@iroha-ts/crypto';
import type { SoracloudApp, SoracloudBody, SoracloudService } from '@iroha-ts/model';
import { instruction } from '../instructions/instruction.js';
import { anyOf } from '../permissions/rule.js';
import { retire } from '../sorafs/pins.js';
import { pinKey } from '../sorafs/tables.js';
import type { Table } from '../state/table.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { dropRoutes, publishRoutes } from './apps.js';
import { book, offerHost, peersOf } from './assignment.js';
import {
  emit,
  manager,
  namesOf,
  ownerOfApp,
  ownerOfService,
  requireApp,
  requireService,
  revisionOf,
  servicesBy,
} from './state.js';

type RemoveService = SoracloudBody<'RemoveSoracloudService'>;
type RemoveApp = SoracloudBody<'RemoveSoracloudApp'>;

export const removeService = instruction<RemoveService>('remove this service', {
  allowed: anyOf<RemoveService>(ownerOfService, manager),
  apply(world, { service_name, retire_pins }) {
    const service = requireService(world, service_name);
    const app = requireApp(world, service.app_name);
    const bundles = deleteServices(world, [service]);
    publishRoutes(world, app);
    if (retire_pins) retireUnused(world, app, bundles);
  },
});

export const removeApp = instruction<RemoveApp>('remove this app', {
  allowed: anyOf<RemoveApp>(ownerOfApp, manager),
  apply(world, { app_name, retire_pins }) {
    const app = requireApp(world, app_name);
    const bundles = deleteServices(world, servicesBy(world, 'app', app_name));
    dropRoutes(world, app);
    world.rows(tables.soracloudApps).delete(app_name);
    emit(world, { kind: 'AppRemoved', value: app });
    if (retire_pins) retireUnused(world, app, app.site ? [...bundles, app.site] : bundles);
  },
});

/** Gives the digests of their bundles. */
function deleteServices(world: World, services: readonly SoracloudService[]): string[] {
  const bundles = services
    .filter(({ execution_plane }) => execution_plane === 'HttpService')
    .flatMap((service) => service.versions.map((version) => revisionOf(world, service, version)))
    .flatMap(({ container }) => container.bundle_hash ?? []);
  const entries: Table<unknown, 'service'>[] = [
    tables.soracloudRevisions,
    tables.soracloudConfigs,
    tables.soracloudSecrets,
  ];
  for (const service of services) {
    for (const table of entries) {
      const keys = world.keys(table, 'service', service.service_name);
      for (const key of keys) world.rows(table).delete(key);
    }
    book(world, service.hosts, -1);
    world.rows(tables.soracloudServices).delete(service.service_name);
    emit(world, { kind: 'ServiceRemoved', value: namesOf(service) });
  }
  for (const peer of new Set<PublicKey>(services.flatMap(peersOf))) offerHost(world, peer);
  return bundles;
}

/** Spares what another revision or app uses, and what the app's name is bound to. */
function retireUnused(world: World, app: SoracloudApp, digests: readonly string[]): void {
  const bound = world.rows(tables.names).get(app.host)?.manifest_digest;
  for (const digest of digests) {
    const key = pinKey({ digest, owner: app.owned_by });
    const pin = world.rows(tables.pins).get(key);
    const users =
      world.rows(tables.soracloudRevisions).by('bundle').count(key) +
      world.rows(tables.soracloudApps).by('site').count(key);
    if (!pin || pin.status === 'Retired' || users > 0 || digest === bound) continue;
    world.meter.weighRewrite(pin);
    retire(world, pin, 'its Soracloud service or app was removed');
  }
}
