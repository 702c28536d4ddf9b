import { addScrapedCounter, addScrapedGauge, TIME_BUCKETS_MS } from '@iroha-ts/platform';
import { Histogram, type Registry } from 'prom-client';

export class TrafficMetrics {
  readonly requests = { local: 0, forwarded: 0, refused: 0, failed: 0 };
  readonly responseTime: Histogram;
  inFlight = 0;
  failovers = 0;

  constructor(registry: Registry) {
    addScrapedCounter(registry, {
      name: 'soracloud_requests_total',
      help: "Requests from this peer's Torii, by who answered them or why nobody did",
      label: 'outcome',
      read: () => this.requests,
    });
    addScrapedGauge(registry, {
      name: 'soracloud_requests_in_flight',
      help: "Requests in progress, from this peer's Torii and from other peers",
      read: () => this.inFlight,
    });
    addScrapedCounter(registry, {
      name: 'soracloud_failovers_total',
      help: 'Times that a request went on to another host',
      read: () => this.failovers,
    });
    this.responseTime = new Histogram({
      name: 'soracloud_response_time_ms',
      help: "Time from a request's arrival to the head of its response",
      buckets: TIME_BUCKETS_MS,
      registers: [registry],
    });
  }
}

export type ReplicaCounts = Record<
  'waiting' | 'starting' | 'healthy' | 'failed' | 'draining',
  number
>;

export class HostMetrics {
  readonly exits = { exited: 0, unhealthy: 0, limit: 0, start_failed: 0 };
  readonly fetches = { fetched: 0, failed: 0 };

  constructor(registry: Registry, isHosting: () => boolean, replicas: () => ReplicaCounts) {
    addScrapedGauge(registry, {
      name: 'soracloud_hosting',
      help: 'Whether the driver can isolate a replica. Absent while hosting is off',
      read: isHosting,
    });
    addScrapedGauge(registry, {
      name: 'soracloud_replicas',
      help: 'Replicas on this host',
      label: 'state',
      read: replicas,
    });
    addScrapedCounter(registry, {
      name: 'soracloud_replica_exits_total',
      help: 'Replicas that ended unasked, or were ended for a fault',
      label: 'reason',
      read: () => this.exits,
    });
    addScrapedCounter(registry, {
      name: 'soracloud_bundle_fetches_total',
      help: 'Attempts to fetch a bundle from SoraFS',
      label: 'result',
      read: () => this.fetches,
    });
  }
}
