// Reads, writes and rights that every part of Soracloud shares.
import {
  serviceEntryKey,
  type SoracloudApp,
  type SoracloudEvent,
  type SoracloudHost,
  type SoracloudRevision,
  type SoracloudService,
} from '@iroha-ts/model';
import { RejectionError } from '../errors.js';
import { globalToken } from '../permissions/rights.js';
import { allowIf, type Rule } from '../permissions/rule.js';
import { ALL } from '../sorafs/tables.js';
import { SOLE_KEY, tables } from '../state/tables.js';
import type { World } from '../state/world.js';

export const deployer = globalToken('CanDeploySoracloud');
export const manager = globalToken('CanManageSoracloud');

export const ownerOfApp: Rule<{ readonly app_name: string }> = (world, { app_name }, authority) =>
  allowIf(
    requireApp(world, app_name).owned_by === authority,
    () => `does not own the app ${app_name}`,
  );

export const ownerOfService: Rule<{ readonly service_name: string }> = (world, it, authority) =>
  allowIf(
    requireService(world, it.service_name).owned_by === authority,
    () => `does not own the service ${it.service_name}`,
  );

export function emit(world: World, value: SoracloudEvent): void {
  world.emit({ kind: 'Soracloud', value });
}

/** What each event of a service begins with. */
export function namesOf({ app_name, service_name }: SoracloudService): {
  app_name: string;
  service_name: string;
} {
  return { app_name, service_name };
}

export function requireApp(world: World, name: string): SoracloudApp {
  const app = world.rows(tables.soracloudApps).get(name);
  if (app) return app;
  throw new RejectionError('not_found', `the app ${name} does not exist`);
}

export function requireService(world: World, name: string): SoracloudService {
  const service = world.rows(tables.soracloudServices).get(name);
  if (service) return service;
  throw new RejectionError('not_found', `the service ${name} does not exist`);
}

export function servicesBy(
  world: World,
  index: 'app' | 'host' | 'short',
  term: string,
): SoracloudService[] {
  const rows = world.rows(tables.soracloudServices);
  return world.keys(tables.soracloudServices, index, term).map((name) => rows.known(name));
}

export function allHosts(world: World): SoracloudHost[] {
  const rows = world.rows(tables.soracloudHosts);
  return world.keys(tables.soracloudHosts, 'all', ALL).map((peer) => rows.known(peer));
}

export function revisionOf(
  world: World,
  { service_name }: SoracloudService,
  version: string,
): SoracloudRevision {
  return world.rows(tables.soracloudRevisions).known(serviceEntryKey(service_name, version));
}

/** The active one and the candidate, where there are such. */
export function runningRevisions(world: World, service: SoracloudService): SoracloudRevision[] {
  const runs = [service.active, service.candidate].filter((run) => run !== null);
  return runs.map(({ version }) => revisionOf(world, service, version));
}

/** Whether the version runs, or is the one that a rollback would return to. */
export function isInReach(service: SoracloudService, version: string): boolean {
  const { active, candidate, previous_version } = service;
  return [active?.version, candidate?.version, previous_version].includes(version);
}

export function saveService(world: World, changed: SoracloudService): SoracloudService {
  const service = { ...changed, updated_at_ms: world.timeMs };
  world.meter.weighRewrite(service);
  world.rows(tables.soracloudServices).set(service.service_name, service);
  return service;
}

export function nextSerial(world: World): number {
  const rows = world.rows(tables.soracloudSerial);
  const serial = (rows.get(SOLE_KEY) ?? 0) + 1;
  rows.set(SOLE_KEY, serial);
  return serial;
}

export function checkCount(count: number, max: number, holder: string, nouns: string): void {
  if (count > max)
    throw new RejectionError('limit_exceeded', `${holder} has at most ${max} ${nouns}`);
}
