// CORS: which other sites' pages a browser lets use this API.
import { quote } from '@iroha-ts/codec';
import {
  ACCESS_HEADER,
  HEIGHT_HEADER,
  READ_SIGNATURE_HEADER,
  STREAM_TOKEN_HEADER,
} from '@iroha-ts/model';
import { parsedField, z } from '@iroha-ts/platform';
import type { FastifyInstance } from 'fastify';

const ANY_ORIGIN = '*';
/** A named site or app has a policy of its own. */
const SITE_PATH = /^\/soradns\/(?!directory\/)/;

const EXPOSED_HEADERS = [HEIGHT_HEADER, ACCESS_HEADER, 'retry-after', 'etag', 'content-range'];

const PREFLIGHT_ANSWER = {
  'access-control-allow-methods': 'GET, HEAD, POST, PUT',
  'access-control-allow-headers': [
    ...['accept', 'authorization', 'content-type', 'if-none-match', 'last-event-id', 'range'],
    ...[READ_SIGNATURE_HEADER, STREAM_TOKEN_HEADER],
  ].join(', '),
  /** The longest that Chromium keeps one. */
  'access-control-max-age': '7200',
};

/** Gives the form in which a browser sends it. */
function parseOrigin(text: string): string {
  if (text === ANY_ORIGIN) return text;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && url.href === `${url.origin}/` && !url.host.includes('*')) return url.origin;
  throw new Error(`expected "*" or an origin such as https://app.example.org, not ${quote(text)}`);
}

export const corsOriginsField = z.array(parsedField(parseOrigin)).default([]);

/**
 * Call it before any hook that refuses, so that a page can read the refusal. Cookies are never
 * allowed: Torii has no use for them.
 */
export function allowCrossOrigin(app: FastifyInstance, origins: readonly string[]): void {
  if (origins.length === 0) return;
  const allowsAny = origins.includes(ANY_ORIGIN);
  const exposed = EXPOSED_HEADERS.join(', ');
  app.addHook('onRequest', ({ method, url, headers }, reply, done) => {
    if (SITE_PATH.test(url)) {
      done();
      return;
    }
    const allowed = allowsAny ? ANY_ORIGIN : origins.find((each) => each === headers.origin);
    if (!allowsAny) void reply.header('vary', 'origin');
    if (allowed !== undefined) {
      void reply.header('access-control-allow-origin', allowed);
      if (method === 'OPTIONS' && headers['access-control-request-method'] !== undefined) {
        void reply.code(204).headers(PREFLIGHT_ANSWER).send();
        return;
      }
      void reply.header('access-control-expose-headers', exposed);
    }
    done();
  });
  if (allowsAny) return;
  // A route that sets `Vary` itself has replaced the value above.
  app.addHook('onSend', (_request, reply, payload, done) => {
    const vary = String(reply.getHeader('vary') ?? 'origin');
    if (vary !== 'origin') void reply.header('vary', `${vary}, origin`);
    done(null, payload);
  });
}
