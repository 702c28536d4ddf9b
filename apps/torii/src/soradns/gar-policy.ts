import type { GarPayload } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import { garStatus, matchesHostPattern } from '@iroha-ts/soradns';
import type { SiteAddress } from './host-router.js';

/**
 * The headers that a GAR asks for, or an HttpError if it forbids this answer. `address` is null
 * under Torii's own origin, which no site may give an HSTS policy.
 */
export function applyGar(
  gar: GarPayload,
  address: SiteAddress | null,
  nowMs: number,
): Record<string, string> {
  const { name, host_patterns, csp_template, hsts_template, cdn_policy } = gar;
  const status = garStatus(gar, nowMs);
  if (status !== 'active') {
    const state = status === 'expired' ? 'has expired' : 'is not valid yet';
    throw new HttpError(403, `gar_${status}`, `the GAR of ${name} ${state}`);
  }
  if (cdn_policy?.legal_hold) {
    throw new HttpError(451, 'legal_hold', `the GAR of ${name} has put it under a legal hold`);
  }
  const needsListing = address !== null && address.form !== 'vanity';
  if (needsListing && !host_patterns.some((it) => matchesHostPattern(it, address.host))) {
    const message = `the GAR of ${name} does not allow the host ${address.host}`;
    throw new HttpError(403, 'host_not_authorised', message);
  }
  const headers: Record<string, string> = {};
  if (csp_template !== null) headers['content-security-policy'] = csp_template;
  if (hsts_template !== null && address) headers['strict-transport-security'] = hsts_template;
  const ttl = cdn_policy?.ttl_override_secs ?? null;
  if (ttl !== null) {
    const remaining = (gar.valid_until_epoch ?? Infinity) - Math.ceil(nowMs / 1000);
    headers['cache-control'] = `public, max-age=${Math.min(ttl, remaining)}`;
  }
  return headers;
}
