// Which headers pass between a client and a hosted service. Neither of them is trusted.
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { READ_SIGNATURE_HEADER } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { Visitor } from '../limits/client-identity.js';

export interface Header {
  readonly name: string;
  readonly value: string;
}

/** Where a site stands on the host that the client asked. */
export interface Mount {
  readonly name: string;
  /** Such as `/soradns/docs.sora`, on Torii's own origin. Undefined on a host of the site's own. */
  readonly prefix: string | undefined;
}

const HOP_BY_HOP = /^(connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect|proxy-.*)$/;
/** Some servers read an underscore as a hyphen. */
const SET_BY_TORII = /^(host|forwarded|x[-_]forwarded[-_].*|x[-_]real[-_]ip)$/;
/** On Torii's own origin these are the operator's or its proxy's, and never the app's. */
const CREDENTIALS = /^(cookie|authorization)$/;
/** A proxy in front of Torii would obey these, and a client would take the last for Torii's. */
const NEVER_FROM_SERVICES = /^(x-accel-.*|x-sendfile|x-iroha-.*)$/;
/** Any other, such as Set-Cookie, Alt-Svc or Clear-Site-Data, may act on the whole origin. */
const SAFE_ON_ANY_ORIGIN =
  /^(content-.*|x-.*|accept-ranges|allow|cache-control|date|etag|expires|last-modified|location|retry-after|vary)$/;

/** In lower case, without those that speak of one connection. */
function endToEnd(headers: readonly Header[]): Header[] {
  const lowered = headers.map(({ name, value }) => ({ name: name.toLowerCase(), value }));
  const named = lowered
    .filter(({ name }) => name === 'connection')
    .flatMap(({ value }) => value.split(',').map((token) => token.trim().toLowerCase()));
  return lowered.filter(({ name }) => !HOP_BY_HOP.test(name) && !named.includes(name));
}

export function requestHeaders(
  rawHeaders: readonly string[],
  host: string,
  { address, isHttps }: Visitor,
  { name: site, prefix }: Mount,
): Header[] {
  const given = rawHeaders.flatMap((name, at) =>
    at % 2 === 0 ? { name, value: rawHeaders[at + 1] ?? '' } : [],
  );
  const isWithheld = (name: string): boolean =>
    SET_BY_TORII.test(name) ||
    name === READ_SIGNATURE_HEADER ||
    (prefix !== undefined && CREDENTIALS.test(name));
  return [
    { name: 'host', value: prefix === undefined ? host : site },
    ...endToEnd(given).filter(({ name }) => !isWithheld(name)),
    { name: 'x-forwarded-for', value: address },
    { name: 'x-forwarded-host', value: host },
    { name: 'x-forwarded-proto', value: isHttps ? 'https' : 'http' },
    ...(prefix === undefined ? [] : [{ name: 'x-forwarded-prefix', value: prefix }]),
  ];
}

/** Throws a 502 for headers that cannot be sent on. */
export function responseHeaders(
  headers: readonly Header[],
  { prefix }: Mount,
): Map<string, string[]> {
  const kept = new Map<string, string[]>();
  for (const { name, value } of endToEnd(headers)) {
    if (NEVER_FROM_SERVICES.test(name)) continue;
    if (prefix !== undefined && !SAFE_ON_ANY_ORIGIN.test(name)) continue;
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    } catch {
      throw badAnswer('a header that is not valid');
    }
    const isFromRoot = name === 'location' && /^\/(?![/\\])/.test(value);
    kept.set(name, [...(kept.get(name) ?? []), isFromRoot ? (prefix ?? '') + value : value]);
  }
  if (!/^\d{1,15}$/.test(kept.get('content-length')?.join() ?? '0')) {
    throw badAnswer('a Content-Length that is not one number');
  }
  return kept;
}

export function badAnswer(what: string): HttpError {
  return new HttpError(502, 'replica_failed', `the service answered with ${what}`);
}
