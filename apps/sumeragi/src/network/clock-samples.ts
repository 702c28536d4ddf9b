import type { PublicKey } from '@iroha-ts/crypto';

export interface ClockSample {
  /** How far the other clock is ahead of ours. It is off by at most half the round trip. */
  readonly offsetMs: number;
  readonly rttMs: number;
}

export interface PeerClock {
  readonly peer: PublicKey;
  readonly last: ClockSample;
  readonly count: number;
}

export interface ClockEstimate {
  readonly peers: readonly PeerClock[];
  /** The median of the peers' offsets, so a minority cannot move it far. */
  readonly offsetMs: number;
  /** The median distance from that offset, plus the median error of a sample. */
  readonly confidenceMs: number;
  /** Round trips since the process started. Counts are cumulative, as in Prometheus. */
  readonly rtt: {
    readonly buckets: readonly { readonly le: number; readonly count: number }[];
    readonly sumMs: number;
    readonly count: number;
  };
}

const KEPT_SAMPLES = 8;
const RTT_BOUNDS_MS = [1, 2, 5, 10, 25, 50, 100, 250, 500, 1000];

/** How the peers' clocks compare with ours. It only informs operators: consensus never reads it. */
export class ClockSamples {
  private readonly peers = new Map<PublicKey, { recent: ClockSample[]; count: number }>();
  private readonly rtt = {
    buckets: RTT_BOUNDS_MS.map((le) => ({ le, count: 0 })),
    sumMs: 0,
    count: 0,
  };

  add(peer: PublicKey, sample: ClockSample): void {
    const { recent, count } = this.peers.get(peer) ?? { recent: [], count: 0 };
    this.peers.set(peer, { recent: [sample, ...recent].slice(0, KEPT_SAMPLES), count: count + 1 });
    for (const bucket of this.rtt.buckets) if (sample.rttMs <= bucket.le) bucket.count += 1;
    this.rtt.sumMs += sample.rttMs;
    this.rtt.count += 1;
  }

  forget(peer: PublicKey): void {
    this.peers.delete(peer);
  }

  estimate(): ClockEstimate {
    const peers: PeerClock[] = [];
    const quickest: ClockSample[] = [];
    for (const [peer, { recent, count }] of this.peers) {
      const [last] = recent;
      if (last === undefined) continue;
      peers.push({ peer, last, count });
      quickest.push(recent.reduce((best, sample) => (sample.rttMs < best.rttMs ? sample : best)));
    }
    const offsetMs = median(quickest.map((sample) => sample.offsetMs));
    const spreadMs = median(quickest.map((sample) => Math.abs(sample.offsetMs - offsetMs)));
    const confidenceMs = spreadMs + median(quickest.map((sample) => sample.rttMs / 2));
    return { peers, offsetMs, confidenceMs, rtt: structuredClone(this.rtt) };
  }
}

function median(values: number[]): number {
  values.sort((left, right) => left - right);
  const middle = (values.length - 1) / 2;
  return ((values[Math.floor(middle)] ?? 0) + (values[Math.ceil(middle)] ?? 0)) / 2;
}
