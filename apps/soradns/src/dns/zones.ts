// What the zones hold. Every registered name leads to this network's gateways.
import { isIPv4 } from 'node:net';
import { type NameRecord, SORADNS_ZONE } from '@iroha-ts/model';
import type { SiteHost } from '@iroha-ts/soradns';
import type { Answer } from 'dns-packet';
import type { Question } from './query.js';
import type { Outcome } from './reply.js';

export const TYPES = { A: 1, NS: 2, SOA: 6, TXT: 16, AAAA: 28, IXFR: 251, AXFR: 252, ANY: 255 };

export interface ZoneSettings {
  readonly gateway_addresses: readonly string[];
  readonly name_server: string;
  readonly ttl_secs: number;
}

export type Site = Pick<NameRecord, 'manifest_digest'>;

/** `site` is what the ledger holds for the host's name, if anything. */
export function answerInZone(
  question: Question,
  place: SiteHost,
  site: Site | undefined,
  settings: ZoneSettings,
): Outcome {
  const { host, type } = question;
  const start = startOfAuthority(place.zone, settings);
  const held =
    host === place.zone ? apexRecords(start, settings) : siteRecords(host, site, settings);
  const matching = held.filter((record) => TYPES[record.type as keyof typeof TYPES] === type);
  // One record is enough for ANY, by RFC 8482, and all of them would make a larger reply.
  const answers = type === TYPES.ANY ? held.slice(0, 1) : matching;
  if (answers.length > 0) return { rcode: 'NOERROR', answers };
  // Names lie below this one, and NXDOMAIN would tell a resolver that none does.
  const isAboveNames = place.form === 'pretty' && host === `${SORADNS_ZONE}.${place.zone}`;
  const exists = site !== undefined || host === place.zone || isAboveNames;
  return { rcode: exists ? 'NOERROR' : 'NXDOMAIN', authorities: [start] };
}

function siteRecords(name: string, site: Site | undefined, settings: ZoneSettings): Answer[] {
  if (site === undefined) return [];
  const ttl = settings.ttl_secs;
  const records = settings.gateway_addresses.map((data): Answer => ({
    name,
    ttl,
    type: isIPv4(data) ? 'A' : 'AAAA',
    data,
  }));
  if (site.manifest_digest === null) return records;
  return [...records, { name, ttl, type: 'TXT', data: `manifest=${site.manifest_digest}` }];
}

function apexRecords(start: Answer, { name_server, ttl_secs }: ZoneSettings): Answer[] {
  return [start, { name: start.name, ttl: ttl_secs, type: 'NS', data: name_server }];
}

/** No zone is ever transferred, so only the time for which an absence is cached has a use. */
function startOfAuthority(zone: string, { name_server, ttl_secs }: ZoneSettings): Answer {
  const timers = { serial: 1, refresh: 3600, retry: 600, expire: 86_400, minimum: ttl_secs };
  const data = { mname: name_server, rname: '.', ...timers };
  return { name: zone, ttl: ttl_secs, type: 'SOA', data };
}
