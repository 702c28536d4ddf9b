import type { Chart, Figure } from './board.js';
import { peerGauge } from './charts.js';
import { from, rate, series, sumBy } from './promql.js';

/** A count of the whole network that is red unless it is zero. */
export function faultCount(title: string, description: string, query: string): Figure {
  const levels = [
    { from: 0, color: 'green' },
    { from: 1, color: 'red' },
  ];
  return { title, description, unit: 'none', query, levels };
}

/** A plane's counter that has no series until it first counts, and is drawn as zero until then. */
export function rareRate(plane: string, label: string, title: string, name: string): Chart {
  const counted = sumBy(label, rate(series(name, from(plane))));
  const zero = `0 * max(${series('up', from(plane))})`;
  return { title, unit: 'ops', queries: { [`{{${label}}}`]: `${counted} or on () ${zero}` } };
}

/** What every plane that holds bytes has: its store, and its dealings with the ledger and peers. */
export function holderRows(plane: string): Record<string, Chart[]> {
  const own = (name: string): string => series(name, from(plane));
  const stored = own('plane_stored_bytes');
  return {
    Store: [
      peerGauge('Bytes held', 'bytes', stored),
      {
        ...peerGauge('Store fill', 'percentunit', `${stored} / ${own('plane_store_limit_bytes')}`),
        description: 'Of `storage.max_bytes`. A store without that limit is left out.',
      },
      peerGauge('Objects held', 'short', own('plane_stored_blobs')),
    ],
    'The ledger and other peers': [
      peerGauge('Peers with a registered key', 'none', own('plane_peers')),
      rareRate(plane, 'outcome', 'Its own transactions', 'plane_transactions_total'),
      rareRate(plane, 'reason', 'Refused calls of other peers', 'plane_calls_refused_total'),
    ],
  };
}
