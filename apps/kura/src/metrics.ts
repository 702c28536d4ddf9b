import { TIME_BUCKETS_MS } from '@iroha-ts/platform';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import type { CheckedBlock } from './checked-block.js';

export class KuraMetrics {
  readonly height: Gauge;
  private readonly transactions: Counter;
  private readonly bytes: Counter;
  private readonly appendTime: Histogram;

  constructor(registry: Registry) {
    const registers = [registry];
    this.height = new Gauge({
      name: 'kura_block_height',
      help: 'The height of the last stored block',
      registers,
    });
    this.transactions = new Counter({
      name: 'kura_appended_transactions_total',
      help: 'Transactions in the blocks that this process stored',
      registers,
    });
    this.bytes = new Counter({
      name: 'kura_appended_bytes_total',
      help: 'Bytes of the blocks that this process stored, before compression',
      registers,
    });
    this.appendTime = new Histogram({
      name: 'kura_append_time_ms',
      help: 'Time from an append to its durable commit',
      buckets: TIME_BUCKETS_MS,
      registers,
    });
  }

  appended(height: number, blocks: readonly CheckedBlock[], elapsedMs: number): void {
    this.height.set(height);
    this.appendTime.observe(elapsedMs);
    for (const { frames, header, bodyBytes } of blocks) {
      const { commit, report, events } = frames;
      this.transactions.inc(header.transaction_count);
      this.bytes.inc(commit.length + bodyBytes + report.length + events.length);
    }
  }
}
