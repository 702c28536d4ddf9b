import { Counter, type Registry } from 'prom-client';

function counter<const Value extends string>(
  registry: Registry,
  name: string,
  help: string,
  label: string,
  values: readonly Value[],
): (value: Value, amount?: number) => void {
  const metric = new Counter({ name, help, labelNames: [label], registers: [registry] });
  for (const value of values) metric.inc({ [label]: value }, 0);
  return (value, amount = 1) => metric.inc({ [label]: value }, amount);
}

type Count<Value extends string> = (value: Value, amount?: number) => void;

export interface SorafsMetrics {
  readonly upload: Count<'stored' | 'refused'>;
  readonly served: Count<'local' | 'remote'>;
  readonly badChunk: Count<'local' | 'remote'>;
  readonly archive: Count<'replicated' | 'repaired' | 'collected' | 'failed'>;
  readonly challenge: Count<'proved' | 'failed'>;
}

export function sorafsMetrics(registry: Registry): SorafsMetrics {
  const places = ['local', 'remote'] as const;
  return {
    upload: counter(registry, 'sorafs_uploads_total', 'Uploads, by how they ended', 'result', [
      'stored',
      'refused',
    ]),
    served: counter(
      registry,
      'sorafs_served_bytes_total',
      "Bytes of chunks read for readers, from this peer's store or from other providers",
      'source',
      places,
    ),
    badChunk: counter(
      registry,
      'sorafs_bad_chunks_total',
      'Reads of a chunk that was missing or did not match its digest',
      'source',
      places,
    ),
    archive: counter(
      registry,
      'sorafs_archive_jobs_total',
      'Work on whole archives, by what came of it',
      'result',
      ['replicated', 'repaired', 'collected', 'failed'],
    ),
    challenge: counter(
      registry,
      'sorafs_challenges_total',
      'Challenges that this provider answered',
      'result',
      ['proved', 'failed'],
    ),
  };
}
