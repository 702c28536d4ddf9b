// The ways to reach a site: by a host of its own, or under a path on Torii's.
import { normalizeSoradnsName } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { parseParameter } from '../http/parameters.js';
import type { RateLimit } from '../limits/rate-limit.js';
import { type RouteDeclaration, routerPath } from '../routing/declaration.js';
import { required, text } from '../routing/parameter.js';
import type { Routes } from '../routing/routes.js';
import { HostRouter } from './host-router.js';
import type { SiteSettings } from './settings.js';
import type { Sites } from './sites.js';

export const SORADNS = 'SoraDNS';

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
  const serve = async (request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> => {
    const { name } = request.params as { name: string };
    const id = parseParameter('name', () => normalizeSoradnsName(name));
    const [, , , ...parts] = pathOf(request).split('/');
    // Without the slash, the page's relative links would leave the site.
    if (parts.length === 0) return reply.redirect(`${id}/${queryOf(request)}`, 308);
    await sites.serve({ id, address: null, path: parts.join('/'), request, reply });
    return reply;
  };
  const name = required(text('Such as `docs.sora`.'));
  const root: RouteDeclaration = {
    method: 'GET',
    path: '/soradns/{name}',
    tag: SORADNS,
    summary: 'Go to the root of a named site',
    parameters: { name },
    status: 308,
  };
  const file: RouteDeclaration = {
    method: 'GET',
    path: '/soradns/{name}/{path}',
    rest: 'path',
    tag: SORADNS,
    summary: 'Get a file of a named site, sandboxed',
    description: 'For clients that cannot reach the hosts of its own that a site has.',
    parameters: {
      name,
      path: required(text('It may have slashes, or be empty. A folder gives its `index.html`.')),
    },
    reply: { mediaTypes: ['*/*'], description: 'The file' },
    errors: {
      403: "The name's GAR is not in force.",
      404: 'The name is not registered or not bound, or the site has no such file.',
      410: "The site's pin is retired.",
      451: "The name's GAR has put it under a legal hold.",
    },
  };
  for (const route of [root, file]) {
    routes.describe(route);
    routes.app.route({ method: ['GET', 'HEAD'], url: routerPath(route), handler: serve });
  }
}

function pathOf({ url }: FastifyRequest): string {
  const [path = ''] = url.split('?', 1);
  if (path.startsWith('/')) return path;
  throw new HttpError(400, 'bad_request', 'the target of a request for a site must be a path');
}

function queryOf({ url }: FastifyRequest): string {
  return url.includes('?') ? url.slice(url.indexOf('?')) : '';
}
