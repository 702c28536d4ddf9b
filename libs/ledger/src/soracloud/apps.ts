// Apps, and the route tables of their names.
import {
  type AccountId,
  MAX_APPS,
  MAX_APPS_PER_ACCOUNT,
  type SoracloudApp,
  type SoracloudBody,
  type SoradnsName,
} from '@iroha-ts/model';
import { routesOf, sortRoutes } from '@iroha-ts/soracloud';
import { RejectionError } from '../errors.js';
import { instruction } from '../instructions/instruction.js';
import { allOf, type Rule } from '../permissions/rule.js';
import { requirePinnedRoot } from '../soradns/pinned.js';
import { ALL } from '../sorafs/tables.js';
import { accountKey } from '../state/keys.js';
import { tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { checkCount, deployer, emit, ownerOfApp, revisionOf, servicesBy } from './state.js';

type AppFields = SoracloudBody<'SetSoracloudApp'>;

const ownerIfAny: Rule<AppFields> = (world, fields, authority) =>
  world.rows(tables.soracloudApps).has(fields.app_name)
    ? ownerOfApp(world, fields, authority)
    : 'skip';

export const setApp = instruction<AppFields>('set this app', {
  allowed: allOf<AppFields>(deployer, ownerIfAny),
  apply(world, fields, authority) {
    const rows = world.rows(tables.soracloudApps);
    const old = rows.get(fields.app_name);
    const owned_by = old?.owned_by ?? authority;
    checkName(world, fields, owned_by);
    if (fields.site !== null) requirePinnedRoot(world, fields.site);
    if (old) dropRoutes(world, old);
    const app = {
      ...fields,
      owned_by,
      is_attached: true,
      created_at_ms: old?.created_at_ms ?? world.timeMs,
      updated_at_ms: world.timeMs,
    };
    rows.set(app.app_name, app);
    checkCount(rows.by('all').count(ALL), MAX_APPS, 'a chain', 'apps');
    const owned = rows.by('account').count(accountKey(owned_by));
    checkCount(owned, MAX_APPS_PER_ACCOUNT, 'an account', 'apps');
    publishRoutes(world, app);
    emit(world, { kind: 'AppSet', value: app });
  },
});

/** For a name that is leaving its owner. The app's services run on, so their volumes are kept. */
export function detachAppOf(world: World, name: SoradnsName): void {
  const table = world.rows(tables.soracloudRoutes).get(name);
  if (!table) return;
  const rows = world.rows(tables.soracloudApps);
  const attached = rows.known(table.app_name);
  const app = { ...attached, is_attached: false, updated_at_ms: world.timeMs };
  dropRoutes(world, attached);
  rows.set(app.app_name, app);
  emit(world, { kind: 'AppDetached', value: app });
}

/** Writes the app's route table anew from its active revisions. */
export function publishRoutes(world: World, app: SoracloudApp): void {
  if (!app.is_attached) return;
  const { host, app_name, owned_by, site } = app;
  const routes = servicesBy(world, 'app', app_name).flatMap((service) =>
    service.active ? routesOf(revisionOf(world, service, service.active.version)) : [],
  );
  const table = { host, app_name, owned_by, site, routes: sortRoutes(routes) };
  world.meter.weighRewrite(table);
  world.rows(tables.soracloudRoutes).set(host, table);
}

/** The name of a detached app may serve another's by now. */
export function dropRoutes(world: World, { host, is_attached }: SoracloudApp): void {
  if (is_attached) world.rows(tables.soracloudRoutes).delete(host);
}

function checkName(world: World, { app_name, host }: AppFields, owner: AccountId): void {
  const name = world.rows(tables.names).get(host);
  if (!name) throw new RejectionError('not_found', `the name ${host} is not registered`);
  if (name.owned_by !== owner) {
    const message = `${world.address(owner)} does not own the name ${host}`;
    throw new RejectionError('not_permitted', message);
  }
  const served = world.rows(tables.soracloudRoutes).get(host)?.app_name ?? app_name;
  if (served !== app_name) {
    throw new RejectionError('already_exists', `${host} already serves the app ${served}`);
  }
}
