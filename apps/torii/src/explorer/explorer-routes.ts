// Every link here is relative, so the explorer also works under a proxy's path prefix.
import { quote } from '@iroha-ts/codec';
import { HttpError } from '@iroha-ts/platform';
import type { FastifyReply, FastifyRequest, RouteHandlerMethod } from 'fastify';
import { JSON_TYPE, prefers } from '../http/media-types.js';
import { type RouteDeclaration, routerPath } from '../routing/declaration.js';
import { required, text } from '../routing/parameter.js';
import type { Routes } from '../routing/routes.js';
import { type BuiltFile, BuiltFiles, isPageAsset, PAGE_FILE } from './built-files.js';

/** The browser then refuses other origins, inline code, and any text that is assigned as HTML. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  'img-src data:',
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

const HEADERS = {
  'content-security-policy': POLICY,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-cache',
  vary: 'accept-encoding',
};

const HTML = 'text/html';

export function addExplorerRoutes(routes: Routes): void {
  const files = new BuiltFiles();
  const add = (
    given: Omit<RouteDeclaration, 'method' | 'tag'>,
    handler: RouteHandlerMethod,
  ): void => {
    const route = { method: 'GET', tag: 'The explorer', access: 'open', ...given } as const;
    routes.describe(route);
    routes.app.get(routerPath(route), handler);
  };

  add(
    {
      path: '/',
      summary: 'Send a browser to the explorer',
      status: 302,
      errors: { 404: '`Accept` does not ask for HTML' },
    },
    (request, reply) => {
      void reply.header('vary', 'accept');
      if (prefers(request.headers.accept, HTML, JSON_TYPE)) return reply.redirect('explorer', 302);
      const message = 'there is no route "/"; /openapi.json lists them, and /explorer is a page';
      throw new HttpError(404, 'route_not_found', message);
    },
  );

  add(
    {
      path: '/explorer',
      summary: 'The explorer',
      reply: { mediaTypes: [HTML], description: 'Its page' },
    },
    async (request, reply) => send(await files.get(PAGE_FILE), request, reply),
  );

  add(
    {
      path: '/explorer/{file}',
      summary: "One of the explorer's files",
      parameters: { file: required(text('Its name.')) },
      reply: { mediaTypes: ['text/javascript', 'text/css'], description: 'The file' },
      errors: { 404: '`file_not_found`' },
    },
    async (request, reply) => {
      const { file } = request.params as { file: string };
      if (file === '') return reply.redirect('../explorer', 308);
      if (isPageAsset(file)) return send(await files.get(file), request, reply);
      throw new HttpError(404, 'file_not_found', `the explorer has no ${quote(file)}`);
    },
  );
}

function send(file: BuiltFile, { headers }: FastifyRequest, reply: FastifyReply): FastifyReply {
  void reply.headers({ ...HEADERS, etag: file.etag });
  if (headers['if-none-match']?.includes(file.etag)) return reply.status(304).send();
  void reply.type(file.type);
  const takesGzip = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(headers['accept-encoding'] ?? '');
  return takesGzip
    ? reply.header('content-encoding', 'gzip').send(file.gzipped)
    : reply.send(file.plain);
}
