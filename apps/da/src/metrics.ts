import { startAtZero, TIME_BUCKETS_MS } from '@iroha-ts/platform';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

export class DaMetrics {
  /** The outcome is `accepted`, `duplicate`, `failed`, or one of the codes of refusal. */
  readonly ingests: Counter<'outcome'>;
  readonly ingestedBytes: Counter;
  readonly ingestTime: Histogram;
  readonly reads: Counter<'source'>;
  readonly storedShards: Counter<'source'>;
  readonly corruptShards: Counter<'source'>;
  readonly collected: Counter;
  readonly blobs: Gauge<'state'>;
  readonly storedBytes: Gauge;
  readonly unreachablePeers: Gauge;

  constructor(registry: Registry) {
    const registers = [registry];
    const counter = <Label extends string = never>(
      name: string,
      help: string,
      ...labelNames: Label[]
    ): Counter<Label> => new Counter({ name, help, labelNames, registers });
    this.ingests = counter('da_ingests_total', 'Ingest requests, by outcome', 'outcome');
    this.ingestedBytes = counter('da_ingested_bytes_total', 'Payload bytes that this peer took in');
    this.ingestTime = new Histogram({
      name: 'da_ingest_time_ms',
      help: 'Time from an accepted request to its receipt',
      buckets: TIME_BUCKETS_MS,
      registers,
    });
    this.reads = counter(
      'da_reads_total',
      'Payloads read, from data shards or by parity',
      'source',
    );
    this.storedShards = counter(
      'da_restored_shards_total',
      'Shards that this peer lacked and now holds, copied from a peer or rebuilt',
      'source',
    );
    this.corruptShards = counter(
      'da_corrupt_shards_total',
      'Shards that failed their commitment, held locally or sent by a peer',
      'source',
    );
    this.collected = counter('da_collected_blobs_total', 'Blobs deleted after leaving the ledger');
    this.blobs = new Gauge({
      name: 'da_blobs',
      help: "The ledger's blobs at the last sweep, by whether this peer's share is whole or damaged",
      labelNames: ['state'],
      registers,
    });
    this.storedBytes = new Gauge({
      name: 'da_stored_bytes',
      help: "Bytes in this peer's store at the last sweep",
      registers,
    });
    this.unreachablePeers = new Gauge({
      name: 'da_unreachable_peers',
      help: 'Peers whose DA service did not answer at the last sweep',
      registers,
    });
    startAtZero(this.ingests, 'outcome', ['accepted', 'duplicate', 'failed']);
    startAtZero(this.reads, 'source', ['data', 'parity']);
    startAtZero(this.storedShards, 'source', ['copied', 'rebuilt']);
    startAtZero(this.corruptShards, 'source', ['local', 'peer']);
  }
}
