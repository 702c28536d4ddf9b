import type { Attempt, Chunk } from '@iroha-ts/sorafs';
import { inform, oneLine } from '../terminal/output.js';

const LINE_EVERY_MS = 1000;

interface ProviderReport {
  readonly provider: string;
  successes: number;
  failures: number;
  bytes: number;
  last_error: string | null;
}

/** Tells how a fetch is going, on stderr, and keeps the counts for its report. */
export class FetchProgress {
  private readonly reports: ProviderReport[];
  private readonly totalBytes: number;
  private lastLineMs = Date.now();

  constructor(
    private readonly chunks: readonly Chunk[],
    providers: readonly { readonly name: string }[],
  ) {
    this.totalBytes = chunks.reduce((sum, { length }) => sum + length, 0);
    const nothing = { successes: 0, failures: 0, bytes: 0, last_error: null };
    this.reports = providers.map(({ name }) => ({ provider: name, ...nothing }));
  }

  readonly note = ({ provider, chunk, index, error }: Attempt): void => {
    const report = this.reports.find((each) => each.provider === provider);
    if (!report) return;
    if (error) {
      if (report.failures++ === 0) inform(oneLine(`${provider}: chunk ${index}: ${error.message}`));
      report.last_error = error.message;
      return;
    }
    report.successes++;
    report.bytes += chunk.length;
    if (Date.now() - this.lastLineMs >= LINE_EVERY_MS) this.show();
  };

  finish(): Record<string, unknown> {
    this.show();
    return {
      assembled_bytes: this.totalBytes,
      chunk_count: this.chunks.length,
      chunk_retry_total: this.reports.reduce((sum, { failures }) => sum + failures, 0),
      provider_reports: this.reports,
    };
  }

  private show(): void {
    const bytes = this.reports.reduce((sum, report) => sum + report.bytes, 0);
    const percent = this.totalBytes === 0 ? 100 : Math.floor((100 * bytes) / this.totalBytes);
    inform(`Fetched ${bytes} of ${this.totalBytes} bytes (${percent}%)`);
    this.lastLineMs = Date.now();
  }
}
