import type { Board } from '../board.js';
import { grpcCharts, peerGauge, rateBy } from '../charts.js';
import { faultCount, holderRows } from '../plane-charts.js';
import { series } from '../promql.js';

const used = series('sorafs_used_bytes');
const capacity = series('sorafs_capacity_bytes');

export const sorafs: Board = {
  name: 'sorafs',
  title: 'SoraFS',
  figures: [
    { title: 'Held, with replicas', unit: 'bytes', query: `sum(${used})` },
    { title: 'Offered', unit: 'bytes', query: `sum(${capacity})` },
    faultCount(
      'Pins short of replicas',
      'Active pins of the ledger with fewer proved replicas than they ask for.',
      `max(${series('sorafs_short_pins')})`,
    ),
  ],
  rows: {
    Content: [
      rateBy('result', 'Uploads', series('sorafs_uploads_total')),
      rateBy('source', 'Served', series('sorafs_served_bytes_total'), 'Bps'),
      peerGauge('Archives', 'short', series('sorafs_archives')),
      peerGauge('Capacity in use', 'percentunit', `${used} / (${capacity} > 0)`),
    ],
    'Proofs and repair': [
      rateBy('result', 'Challenges answered', series('sorafs_challenges_total')),
      rateBy('source', 'Missing or corrupt chunks', series('sorafs_bad_chunks_total')),
      rateBy('result', 'Work on archives', series('sorafs_archive_jobs_total')),
      peerGauge('Archives waiting for work', 'short', series('sorafs_archive_jobs')),
    ],
    ...holderRows('sorafs'),
    gRPC: grpcCharts('sorafs'),
  },
};
