export interface Schedule {
  /** Transfers a second. */
  readonly rate: number;
  readonly warmupSeconds: number;
  readonly durationSeconds: number;
}

export interface Latencies {
  readonly p50: number;
  readonly p95: number;
  readonly p99: number;
  readonly max: number;
}

/** What became of the transfers after the warm-up. The four outcomes add up to `offered`. */
export interface Figures {
  readonly offered: number;
  readonly applied: number;
  readonly rejected: number;
  readonly refused: number;
  /** Neither refused nor seen in a block by the end of the run. */
  readonly unconfirmed: number;
  /** The refusals by Torii's error code. */
  readonly refusals: Readonly<Record<string, number>>;
  readonly applied_per_second: number;
  /** From the intended send time until the transfer was seen Applied. Null if none was. */
  readonly latency_ms: Latencies | null;
}

export function transferCount({ rate, warmupSeconds, durationSeconds }: Schedule): number {
  return rate * (warmupSeconds + durationSeconds);
}

/** The nearest-rank percentile. */
function percentile(sorted: Float64Array, percent: number): number {
  return sorted[Math.ceil((sorted.length * percent) / 100) - 1] ?? NaN;
}

/** The outcome of every transfer of a run. Times are milliseconds since the run began. */
export class Tally {
  /** How many transfers have an outcome. */
  settled = 0;
  applied = 0;
  private readonly outcomes: (string | undefined)[];
  private readonly seenAtMs: Float64Array;

  constructor(private readonly schedule: Schedule) {
    this.outcomes = new Array<string | undefined>(transferCount(schedule)).fill(undefined);
    this.seenAtMs = new Float64Array(this.outcomes.length);
  }

  /** Latency runs from here, so a sender that falls behind cannot hide a slow network. */
  intendedAtMs(index: number): number {
    return (index * 1000) / this.schedule.rate;
  }

  refused(index: number, code: string): void {
    if (this.outcomes[index] !== undefined) return;
    this.outcomes[index] = code;
    this.settled++;
  }

  /** A block has the last word, even on a transfer that was answered with an error. */
  committed(index: number, status: 'Applied' | 'Rejected', atMs: number): void {
    if (this.outcomes[index] === undefined) this.settled++;
    if (status === 'Applied') this.applied++;
    this.outcomes[index] = status;
    this.seenAtMs[index] = atMs;
  }

  figures(): Figures {
    const { rate, warmupSeconds, durationSeconds } = this.schedule;
    const latencies: number[] = [];
    const refusals = new Map<string, number>();
    const counts = { rejected: 0, refused: 0, unconfirmed: 0 };
    // A backlog that clears after the load has ended lengthens the time that the rate is over.
    let endMs = (warmupSeconds + durationSeconds) * 1000;
    for (let index = rate * warmupSeconds; index < this.outcomes.length; index++) {
      const outcome = this.outcomes[index];
      if (outcome === 'Applied') {
        const seenAtMs = this.seenAtMs[index] ?? NaN;
        latencies.push(seenAtMs - this.intendedAtMs(index));
        endMs = Math.max(endMs, seenAtMs);
      } else if (outcome === 'Rejected') counts.rejected++;
      else if (outcome === undefined) counts.unconfirmed++;
      else {
        counts.refused++;
        refusals.set(outcome, (refusals.get(outcome) ?? 0) + 1);
      }
    }
    const sorted = Float64Array.from(latencies).sort();
    const at = (percent: number): number => percentile(sorted, percent);
    return {
      offered: rate * durationSeconds,
      applied: sorted.length,
      ...counts,
      refusals: Object.fromEntries(refusals),
      applied_per_second: sorted.length / (endMs / 1000 - warmupSeconds),
      latency_ms:
        sorted.length > 0 ? { p50: at(50), p95: at(95), p99: at(99), max: at(100) } : null,
    };
  }
}
