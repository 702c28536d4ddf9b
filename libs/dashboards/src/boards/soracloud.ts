import type { Board } from '../board.js';
import { grpcCharts, peerGauge, rateBy, timeBy } from '../charts.js';
import { faultCount, peerRows } from '../plane-charts.js';
import { series, sumBy } from '../promql.js';

const hosting = series('soracloud_hosting');
const healthy = series('soracloud_replicas', 'state="healthy"');
const routed = series('torii_app_requests_total');
const requests = series('soracloud_requests_total');

export const soracloud: Board = {
  name: 'soracloud',
  title: 'Soracloud',
  figures: [
    { title: 'Hosts', unit: 'none', query: `sum(${hosting})` },
    faultCount(
      'Hosts that cannot isolate',
      'Hosting is on there, but the driver is unusable, so they run nothing.',
      `sum(1 - ${hosting})`,
    ),
    { title: 'Healthy replicas', unit: 'none', query: `sum(${healthy})` },
  ],
  rows: {
    "Apps' routes at Torii": [
      rateBy('target', 'Requests, by what answers them', routed),
      rateBy('status', 'Requests, by status', routed),
    ],
    'Requests for hosted services': [
      rateBy('outcome', 'Requests', requests),
      timeBy('peer', "Time to the response's head", 'soracloud_response_time_ms'),
      {
        title: 'Open requests and streams',
        unit: 'short',
        queries: { '{{peer}}': sumBy('peer', series('soracloud_requests_in_flight')) },
      },
      rateBy('peer', 'Failovers to another host', series('soracloud_failovers_total')),
    ],
    Replicas: [
      {
        title: 'Replicas',
        unit: 'none',
        queries: { '{{state}}': sumBy('state', series('soracloud_replicas')) },
      },
      peerGauge('Healthy replicas', 'none', healthy),
      rateBy('reason', 'Exits', series('soracloud_replica_exits_total')),
      rateBy('result', 'Bundles fetched', series('soracloud_bundle_fetches_total')),
    ],
    ...peerRows('soracloud'),
    gRPC: grpcCharts('soracloud'),
  },
};
