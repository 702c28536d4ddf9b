import type { Board } from '../board.js';
import { grpcCharts, peerGauge, rateBy } from '../charts.js';
import { maxBy, series, sumBy } from '../promql.js';

const queries = series('soradns_queries_total');
const sites = series('soradns_site_requests_total');

export const soradns: Board = {
  name: 'soradns',
  title: 'SoraDNS',
  rows: {
    Resolvers: [
      rateBy('transport', 'Queries', queries),
      rateBy('rcode', 'Answers', queries),
      rateBy('reason', 'Turned away', series('soradns_dropped_total')),
      {
        title: 'Open connections',
        unit: 'short',
        queries: { '{{peer}}': sumBy('peer', series('soradns_open_connections')) },
      },
    ],
    Sites: [
      rateBy('form', 'Requests, by the form of their host', sites),
      rateBy('status', 'Requests, by status', sites),
    ],
    Attestations: [
      {
        title: 'Resolvers of the latest directory',
        unit: 'none',
        queries: { '{{status}}': maxBy('status', series('soradns_resolvers')) },
      },
      {
        ...peerGauge('Time left', 's', series('soradns_attestation_remaining_seconds')),
        description: 'Only a resolver with a `resolver_id` has an attestation to keep.',
      },
    ],
    gRPC: grpcCharts('soradns'),
  },
};
