import { type AppRoute, getQuery, type RouteTable, THE_PEER } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import { matchRoute } from '@iroha-ts/soracloud';
import type { AccessGuard } from '../access/access-guard.js';
import type { ChainFollower } from '../chain/chain-follower.js';
import { accountOf } from '../history/own-part.js';
import { openToAnyPage } from '../http/any-page.js';
import type { LedgerQueries } from '../ledger/ledger-queries.js';
import { RecordCache } from '../ledger/record-cache.js';
import type { ClientIdentity } from '../limits/client-identity.js';
import type { SiteCall, SiteResponder } from '../soradns/sites.js';
import { originPolicyOf } from '../sorafs/gateway.js';
import { readAppPath } from './app-path.js';
import type { HostedProxy } from './hosted-proxy.js';
import type { AppMetrics } from './metrics.js';
import type { QueryHandlers } from './query-handlers.js';
import type { UpdateHandlers } from './update-handlers.js';

export interface RouterModules {
  readonly chain: ChainFollower;
  readonly queries: LedgerQueries;
  readonly guard: AccessGuard;
  readonly clients: ClientIdentity;
  readonly metrics: AppMetrics;
  readonly files: SiteResponder;
  readonly hosted: HostedProxy;
  readonly reads: QueryHandlers;
  readonly updates: UpdateHandlers;
}

const HANDLER_METHODS = ['GET', 'HEAD', 'POST'];

/** Gives each request for a site to the longest route of its app, or else to its files. */
export class AppRouter {
  private readonly tables: RecordCache<RouteTable>;

  constructor(private readonly modules: RouterModules) {
    this.tables = new RecordCache(modules.chain, (name) =>
      modules.queries.ask(THE_PEER, getQuery('soracloud_routes', name)),
    );
  }

  readonly respond: SiteResponder = async (call) => {
    const { site, request, reply } = call;
    const found = await this.tables.find(site.name);
    // The two records may be of different heights.
    const table = found?.owned_by === site.owned_by ? found : undefined;
    if (!table) return this.modules.files(call);
    const path = readAppPath(call.path);
    const match = matchRoute(table.routes, path.decoded);
    if (!match) return this.modules.files(withSiteOf(table, call));

    const { route, rest } = match;
    const { target } = route;
    const isHandler = target.kind === 'Handler';
    const kind = kindOf(route);
    this.modules.metrics.watch(reply.raw, kind);
    void reply.headers(policyOf(call, isHandler));
    if (isHandler && openToAnyPage(reply)) return;
    this.requireServable(call, route);
    if (!isHandler) return this.modules.hosted.serve(call, route, path);

    requireHandlerMethod(request.method);
    const context = await this.modules.chain.requireContext();
    const { reads, updates, guard } = this.modules;
    const reader = accountOf(guard.readerOf(request));
    await (kind === 'update' ? updates : reads).serve({
      ...{ request, reply, context, reader, ...target.value },
      service: route.service_name,
      rest: rest.replace(/^\//, ''),
      seesLedger: context.constants.access === 'Public' || reader !== undefined,
    });
  };

  private requireServable({ request }: SiteCall, route: AppRoute): void {
    if (route.tls_mode === 'Required' && !this.modules.clients.visitorOf(request.raw).isSecure) {
      const message = `${route.service_name} is served only over HTTPS, which a proxy in torii.trusted_proxies must report in X-Forwarded-Proto`;
      throw new HttpError(403, 'tls_required', message);
    }
    if (request.headers.upgrade !== undefined) {
      const message = "an app's routes take no WebSocket; stream with Server-Sent Events";
      throw new HttpError(501, 'upgrade_not_supported', message);
    }
  }
}

function kindOf({ target }: AppRoute): 'hosted' | 'query' | 'update' {
  if (target.kind === 'Hosted') return 'hosted';
  return target.value.handler.class === 'Update' ? 'update' : 'query';
}

/** A GAR vouches for one manifest, so a name that has one serves no other. */
function withSiteOf({ site: digest }: RouteTable, call: SiteCall): SiteCall {
  if (digest === null || call.site.gar) return call;
  return { ...call, site: { ...call.site, manifest_digest: digest } };
}

/** A GAR's lifetime for caches is that of its files, and never that of a live answer. */
function policyOf(call: SiteCall, isHandler: boolean): Record<string, string> {
  const policy = originPolicyOf(call);
  delete policy['cache-control'];
  return isHandler ? { ...policy, 'cache-control': 'no-store' } : policy;
}

function requireHandlerMethod(method: string): void {
  if (HANDLER_METHODS.includes(method)) return;
  const allow = HANDLER_METHODS.join(', ');
  const message = `a handler takes ${allow}, not ${method}`;
  throw new HttpError(405, 'method_not_allowed', message, {}, { allow });
}
