import { TokenBuckets } from '@iroha-ts/platform';
import type { StreamTokenBody } from '@iroha-ts/sorafs';
import { refusal } from './refusals.js';

const MAX_TOKENS_IN_USE = 10_000;

interface Usage {
  streams: number;
  readonly requests: TokenBuckets;
  readonly bytes: TokenBuckets;
}

/** One request under a token. */
export interface Lease {
  /** Counts the bytes and gives 0, or gives how long to wait before asking again. */
  spend(bytes: number): number;
  end(): void;
}

/** Holds each token to its limits, for all of a peer's Torii replicas together. */
export class TokenMeter {
  private readonly usages = new Map<string, Usage>();

  constructor(private readonly now: () => number = () => performance.now()) {}

  admit(token: StreamTokenBody): Lease {
    const usage = this.usageOf(token);
    const check = (waitMs: number, limit: string): void => {
      if (waitMs > 0) throw refusal('token_limit', `the stream token allows ${limit}`, waitMs);
    };
    const spend = (bytes: number): number => usage.bytes.take('', bytes, this.now());
    check(usage.streams < token.max_streams ? 0 : 100, `${token.max_streams} streams at once`);
    check(spend(0), `${token.rate_limit_bytes} bytes a second`);
    check(usage.requests.take('', 1, this.now()), `${token.requests_per_minute} requests a minute`);
    usage.streams++;
    return {
      spend,
      end: () => {
        usage.streams--;
      },
    };
  }

  /** Past the bound, the idle token that was used longest ago starts afresh. */
  private usageOf({ token_id, requests_per_minute, rate_limit_bytes }: StreamTokenBody): Usage {
    const usage = this.usages.get(token_id) ?? {
      streams: 0,
      requests: new TokenBuckets(requests_per_minute / 60, requests_per_minute),
      bytes: new TokenBuckets(rate_limit_bytes, rate_limit_bytes),
    };
    this.usages.delete(token_id);
    for (const [id, { streams }] of this.usages) {
      if (this.usages.size < MAX_TOKENS_IN_USE) break;
      if (streams === 0) this.usages.delete(id);
    }
    this.usages.set(token_id, usage);
    return usage;
  }
}
