// DNS over HTTPS, by RFC 8484. Clients such as dig insist on HTTP/2, which Torii does not speak.
import {
  createSecureServer,
  createServer,
  type Http2ServerRequest,
  type Http2ServerResponse,
  type Http2Session,
} from 'node:http2';
import type { Server } from 'node:net';
import { HttpError } from '@iroha-ts/platform';
import { DNS_MESSAGE_TYPE, DOH_PATH } from '@iroha-ts/soradns';
import { MAX_QUERY_BYTES, readQuery } from '../dns/query.js';
import { cacheSeconds, writeReply } from '../dns/reply.js';
import type { Resolver } from '../resolver.js';
import { type ClientLimits, IDLE_TIMEOUT_MS } from './limits.js';

const OPTIONS = { maxSessionMemory: 1, settings: { maxConcurrentStreams: 64 } };

export interface Certificate {
  readonly cert: string;
  readonly key: string;
}

/** Without a certificate it speaks HTTP/2 in the clear, for a proxy that ends TLS. */
export function dohServer(
  resolver: Resolver,
  limits: ClientLimits,
  certificate: Certificate | undefined,
): Server {
  const server = certificate
    ? createSecureServer({
        ...OPTIONS,
        ...certificate,
        allowHTTP1: true,
        handshakeTimeout: IDLE_TIMEOUT_MS,
      })
    : createServer(OPTIONS);
  server.setTimeout(IDLE_TIMEOUT_MS);
  server.on('session', (session: Http2Session) => session.on('error', () => session.destroy()));
  server.on('request', (request: Http2ServerRequest, response: Http2ServerResponse) => {
    answer(request, response, resolver, limits)
      .catch((error: unknown) => refuse(response, error))
      // A refusal throws too, on a stream that the client has reset.
      .catch(() => request.destroy());
  });
  limits.guard(server);
  return server;
}

function refuse(response: Http2ServerResponse, error: unknown): void {
  if (!(error instanceof HttpError)) throw error;
  const { status, headers, code, message } = error;
  response.writeHead(status, { ...headers, 'content-type': 'application/json' });
  response.end(JSON.stringify({ code, message }));
}

async function answer(
  request: Http2ServerRequest,
  response: Http2ServerResponse,
  resolver: Resolver,
  limits: ClientLimits,
): Promise<void> {
  const address = request.socket.remoteAddress ?? '';
  if (!limits.admits('stream', address)) {
    throw new HttpError(429, 'rate_limited', 'too many queries', {}, { 'retry-after': '1' });
  }
  const query = readQuery(await messageOf(request));
  if (query === undefined) throw new HttpError(400, 'invalid_query', 'that is not a DNS query');
  const outcome = await resolver.resolve(query, { transport: 'doh', address });
  // On a private chain the answer depends on who asks, so no shared cache may keep it.
  const caching = `private, max-age=${cacheSeconds(outcome)}`;
  const reply = writeReply(query, outcome);
  const content = { 'content-type': DNS_MESSAGE_TYPE, 'content-length': reply.length };
  response.writeHead(200, { ...content, 'cache-control': caching }).end(reply);
}

async function messageOf(request: Http2ServerRequest): Promise<Buffer> {
  const [path, search] = request.url.split('?', 2);
  if (path !== DOH_PATH) throw new HttpError(404, 'route_not_found', `the route is ${DOH_PATH}`);
  if (request.method === 'GET') {
    return Buffer.from(new URLSearchParams(search).get('dns') ?? '', 'base64url');
  }
  if (request.method !== 'POST') {
    throw new HttpError(405, 'method_not_allowed', 'use GET or POST', {}, { allow: 'GET, POST' });
  }
  if (request.headers['content-type']?.toLowerCase() !== DNS_MESSAGE_TYPE) {
    throw new HttpError(415, 'unsupported_media_type', `Content-Type must be ${DNS_MESSAGE_TYPE}`);
  }
  let body = Buffer.alloc(0);
  for await (const bytes of request.iterator({ destroyOnReturn: false })) {
    body = Buffer.concat([body, bytes as Buffer]);
    if (body.length <= MAX_QUERY_BYTES) continue;
    throw new HttpError(413, 'too_large', `a query may have at most ${MAX_QUERY_BYTES} bytes`);
  }
  return body;
}
