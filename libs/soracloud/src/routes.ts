// Longest-prefix routing under one name.
import { compareUtf8 } from '@iroha-ts/codec';
import type { AppRoute, ContractAddress, ServiceManifest } from '@iroha-ts/model';

/** Stands in for the contract in a plan that is made before one is deployed. */
const NO_CONTRACT = '0'.repeat(64) as ContractAddress;

export interface RoutedRevision {
  readonly service: ServiceManifest;
  readonly contract: ContractAddress | null;
}

export interface RouteMatch {
  readonly route: AppRoute;
  /** What follows the prefix: nothing, or text that starts with "/". */
  readonly rest: string;
}

/** One form for each prefix: no "/" at its end, unless that is all of it. */
export function joinPrefix(...parts: readonly string[]): string {
  const segments = parts.flatMap((part) => part.split('/'));
  return `/${segments.filter((segment) => segment !== '').join('/')}`;
}

/** A hosted service has its whole prefix, and a deterministic one only its handlers' paths. */
export function routesOf({ service, contract }: RoutedRevision): AppRoute[] {
  const { service_name, service_version, route } = service;
  if (route?.visibility !== 'Public') return [];
  const common = { service_name, service_version, tls_mode: route.tls_mode };
  if (service.execution_plane === 'HttpService') {
    return [{ ...common, prefix: joinPrefix(route.path_prefix), target: { kind: 'Hosted' } }];
  }
  return service.handlers.flatMap((handler): AppRoute[] => {
    if (handler.route_path === null) return [];
    const prefix = joinPrefix(route.path_prefix, handler.route_path);
    const value = { contract: contract ?? NO_CONTRACT, handler };
    return [{ ...common, prefix, target: { kind: 'Handler', value } }];
  });
}

function handlerNameOf({ target }: AppRoute): string {
  return target.kind === 'Handler' ? target.value.handler.handler_name : '';
}

function compareRoutes(a: AppRoute, b: AppRoute): number {
  return (
    b.prefix.length - a.prefix.length ||
    compareUtf8(a.prefix, b.prefix) ||
    compareUtf8(a.service_name, b.service_name) ||
    compareUtf8(a.service_version, b.service_version) ||
    compareUtf8(handlerNameOf(a), handlerNameOf(b))
  );
}

/** Longest first. Ties go by service, version and handler. */
export function sortRoutes(routes: readonly AppRoute[]): AppRoute[] {
  return routes.toSorted(compareRoutes);
}

/** Says which prefix two services both claim, if there is one. */
export function routeConflict(routes: readonly AppRoute[]): string | undefined {
  const claimants = new Map<string, string>();
  for (const { prefix, service_name } of sortRoutes(routes)) {
    const other = claimants.get(prefix) ?? service_name;
    if (other !== service_name) return `${other} and ${service_name} both claim the path ${prefix}`;
    claimants.set(prefix, service_name);
  }
  return undefined;
}

/** A prefix matches whole segments. `path` is decoded, and has no query and no dot segments. */
export function matchRoute(routes: readonly AppRoute[], path: string): RouteMatch | undefined {
  let best: RouteMatch | undefined;
  for (const route of routes) {
    const stem = route.prefix === '/' ? '' : route.prefix;
    if (!path.startsWith(stem)) continue;
    const rest = path.slice(stem.length);
    if (rest !== '' && !rest.startsWith('/')) continue;
    if (!best || compareRoutes(route, best.route) < 0) best = { route, rest };
  }
  return best;
}
