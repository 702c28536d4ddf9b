// The ways to reach a site: by a host of its own, or under a path on Torii's.
import { normalizeSoradnsName } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { parseParameter } from '../http/parameters.js';
import type { RateLimit } from '../limits/rate-limit.js';
import { routerPath } from '../routing/declaration.js';
import type { Routes } from '../routing/routes.js';
import { HostRouter } from './host-router.js';
import type { SiteSettings } from './settings.js';
import { ROOT, UNDER_ROOT } from './site-declarations.js';
import type { Sites } from './sites.js';

/**
 * Gives a site every path of its hosts, so that no route of the API answers there. It must be the
 * first hook, since the others judge a request by the API route that its path happens to match.
 */
export function routeSiteHosts(
  app: FastifyInstance,
  settings: SiteSettings,
  sites: Sites,
  rate: RateLimit,
): void {
  const router = new HostRouter(settings);
  app.addHook('onRequest', (request, reply, done) => {
    const address = router.siteOf(request.headers.host);
    if (address === undefined) {
      done();
      return;
    }
    rate.charge(request.raw, 1);
    const path = pathOf(request).slice(1);
    // Only a failure calls `done`, which is what keeps the request from the router.
    sites.serve({ id: address.id, address, path, request, reply }).catch(done);
  });
}

export function addSitePathRoute(routes: Routes, sites: Sites): void {
  routes.describe(ROOT);
  routes.app.route({
    method: ['GET', 'HEAD'],
    url: routerPath(ROOT),
    // Without the slash, the page's relative links would leave the site.
    handler: (request, reply) => reply.redirect(`${nameOf(request)}/${queryOf(request)}`, 308),
  });
  for (const route of UNDER_ROOT) {
    routes.describe(route);
    routes.app.route({
      method: route.method === 'GET' ? ['GET', 'HEAD'] : route.method,
      url: routerPath(route),
      // As on a site's own hosts, it is answered before any parser can take its body.
      onRequest: (request, reply, done) => {
        const path = pathOf(request).split('/').slice(3).join('/');
        sites.serve({ id: nameOf(request), address: null, path, request, reply }).catch(done);
      },
      handler: () => undefined,
    });
  }
}

function nameOf({ params }: FastifyRequest): string {
  return parseParameter('name', () => normalizeSoradnsName((params as { name: string }).name));
}

function pathOf({ url }: FastifyRequest): string {
  const [path = ''] = url.split('?', 1);
  if (path.startsWith('/')) return path;
  throw new HttpError(400, 'bad_request', 'the target of a request for a site must be a path');
}

function queryOf({ url }: FastifyRequest): string {
  return url.includes('?') ? url.slice(url.indexOf('?')) : '';
}
