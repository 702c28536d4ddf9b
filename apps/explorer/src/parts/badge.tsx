import type { ReactNode } from 'react';
import { toWords } from '../values/format.js';

export type Tone = 'good' | 'bad' | 'waiting' | 'plain';

const TONES = new Map<string, Tone>(
  Object.entries({
    good: ['Applied', 'Active', 'Released', 'Resolved', 'Healthy', 'Succeeded', 'InStep'],
    bad: ['Rejected', 'Failed', 'Disputed', 'Frozen', 'Unhealthy', 'Unreachable'],
    waiting: [
      'Queued',
      'Committed',
      'Pending',
      'Open',
      'Accepted',
      'PaymentSent',
      'InProgress',
      'Behind',
    ],
  }).flatMap(([tone, statuses]) => statuses.map((status) => [status, tone as Tone] as const)),
);

export function Badge({ status }: { readonly status: string }): ReactNode {
  return <span className={`badge ${TONES.get(status) ?? 'plain'}`}>{toWords(status)}</span>;
}
