import type { Board } from '../board.js';
import { grpcCharts, peerGauge, rateBy, timeBy } from '../charts.js';
import { faultCount, holderRows } from '../plane-charts.js';
import { series } from '../promql.js';

const damaged = series('da_blobs', 'state="damaged"');

export const da: Board = {
  name: 'da',
  title: 'Data availability',
  figures: [
    {
      title: 'Blobs in the ledger',
      unit: 'none',
      query: `max(sum without (state) (${series('da_blobs')}))`,
    },
    faultCount(
      'Blobs short of shards',
      'The most blobs of which one peer lacks its share, and could not restore it.',
      `max(${damaged})`,
    ),
    faultCount(
      'Unreachable peers',
      'The most that any peer could not reach at its last sweep.',
      `max(${series('da_unreachable_peers')})`,
    ),
  ],
  rows: {
    'Ingest and reads': [
      rateBy('outcome', 'Ingests', series('da_ingests_total')),
      rateBy('peer', 'Ingested', series('da_ingested_bytes_total'), 'Bps'),
      timeBy('peer', 'Time to a receipt', 'da_ingest_time_ms'),
      rateBy('source', 'Reads, from data shards or by parity', series('da_reads_total')),
    ],
    Shards: [
      peerGauge('Blobs short of shards', 'none', damaged),
      rateBy('source', 'Shards copied or rebuilt', series('da_restored_shards_total')),
      rateBy('source', 'Corrupt shards', series('da_corrupt_shards_total')),
      rateBy('peer', 'Blobs collected', series('da_collected_blobs_total')),
    ],
    ...holderRows('da'),
    gRPC: grpcCharts('da'),
  },
};
