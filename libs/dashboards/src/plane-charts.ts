import type { Chart, Figure } from './board.js';
import { peerGauge, rateBy } from './charts.js';
import { from, series } from './promql.js';

/** A count of the whole network that is red unless it is zero. */
export function faultCount(title: string, description: string, query: string): Figure {
  const levels = [
    { from: 0, color: 'green' },
    { from: 1, color: 'red' },
  ];
  return { title, description, unit: 'none', query, levels };
}

/** What every plane that other peers call has. */
export function peerRows(plane: string): Record<string, Chart[]> {
  const own = (name: string): string => series(name, from(plane));
  return {
    'The ledger and other peers': [
      peerGauge('Peers with a registered key', 'none', own('plane_peers')),
      rateBy('outcome', 'Its own transactions', own('plane_transactions_total')),
      rateBy('reason', 'Refused calls of other peers', own('plane_calls_refused_total')),
    ],
  };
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
    ...peerRows(plane),
  };
}
