import { addScrapedGauge, startAtZero } from '@iroha-ts/platform';
import { RESOLVER_STATUSES } from '@iroha-ts/soradns';
import { Counter, type Registry } from 'prom-client';
import type { Attestations } from './attestations.js';
import type { ClientLimits } from './transports/limits.js';

export interface ResolverCounters {
  readonly queries: Counter<'transport' | 'rcode'>;
  readonly dropped: Counter<'reason'>;
}

/** No label holds a name or an address. */
export function resolverCounters(registry: Registry): ResolverCounters {
  const counters: ResolverCounters = {
    queries: new Counter({
      name: 'soradns_queries_total',
      help: 'Answered DNS queries',
      labelNames: ['transport', 'rcode'],
      registers: [registry],
    }),
    dropped: new Counter({
      name: 'soradns_dropped_total',
      help: 'Messages and connections that were turned away: rate, connections or malformed',
      labelNames: ['reason'],
      registers: [registry],
    }),
  };
  startAtZero(counters.dropped, 'reason', ['rate', 'connections', 'malformed']);
  return counters;
}

export function addResolverGauges(
  registry: Registry,
  limits: ClientLimits,
  attestations: Attestations,
): void {
  addScrapedGauge(registry, {
    name: 'soradns_open_connections',
    help: 'Open TCP and DNS over HTTPS connections',
    read: () => limits.connections,
  });
  addScrapedGauge(registry, {
    name: 'soradns_resolvers',
    help: 'Resolvers in the latest directory, by how their attestations stand',
    label: 'status',
    read() {
      const statuses = attestations.all().map(({ status }) => status);
      const count = (status: string): number => statuses.filter((it) => it === status).length;
      return Object.fromEntries(RESOLVER_STATUSES.map((status) => [status, count(status)]));
    },
  });
  addScrapedGauge(registry, {
    name: 'soradns_attestation_remaining_seconds',
    help: "Until this resolver's attestation expires, and zero without one. Absent without a resolver_id",
    read() {
      const own = attestations.own();
      return own && Math.max(0, (own.attestation?.valid_until_unix ?? 0) - Date.now() / 1000);
    },
  });
}
