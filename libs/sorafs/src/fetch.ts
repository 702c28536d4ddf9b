import { SorafsError } from './errors.js';
import { checkChunk } from './plan/content.js';
import type { Chunk } from './plan/plan.js';

export interface ChunkProvider {
  readonly name: string;
  /** Must end by itself if the other side stalls, and at once when `signal` is aborted. */
  readonly read: (chunk: Chunk, index: number, signal: AbortSignal) => Promise<Uint8Array>;
}

export interface Attempt {
  readonly provider: string;
  readonly chunk: Chunk;
  readonly index: number;
  /** Why it failed. Absent when the provider gave the right bytes. */
  readonly error?: Error;
}

export interface FetchOptions {
  /** The most attempts at any one chunk. By default three, or one for each provider if more. */
  readonly retryBudget?: number;
  /** The most chunks that are being fetched or wait their turn, which bounds memory. */
  readonly parallel?: number;
  readonly onAttempt?: (attempt: Attempt) => void;
}

const DEFAULT_PARALLEL = 4;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;

/** Gives the chunks in order, each checked against its digest, and shares them among providers. */
export async function* fetchChunks(
  chunks: readonly Chunk[],
  providers: readonly ChunkProvider[],
  options: FetchOptions = {},
): AsyncIterable<Uint8Array> {
  if (providers.length === 0) throw new SorafsError('fetch_failed', 'there is no provider');
  const { parallel = DEFAULT_PARALLEL } = options;
  const stop = new AbortController();
  const pool = new ProviderPool(providers, options, stop.signal);
  const pending: Promise<Uint8Array>[] = [];
  try {
    for (const [index, chunk] of chunks.entries()) {
      const bytes = pool.fetch(chunk, index);
      // A failure is reported in its turn, or not at all if an earlier chunk fails.
      bytes.catch(() => undefined);
      if (pending.push(bytes) >= parallel) yield* pending.splice(0, 1);
    }
    for (const bytes of pending) yield await bytes;
  } finally {
    stop.abort();
  }
}

interface Standing {
  readonly provider: ChunkProvider;
  /** Since its last success. */
  failures: number;
  requests: number;
  inFlight: number;
}

class ProviderPool {
  private readonly standings: Standing[];

  constructor(
    providers: readonly ChunkProvider[],
    private readonly options: FetchOptions,
    private readonly signal: AbortSignal,
  ) {
    this.standings = providers.map((provider) => ({
      provider,
      failures: 0,
      requests: 0,
      inFlight: 0,
    }));
  }

  async fetch(chunk: Chunk, index: number): Promise<Uint8Array> {
    if (chunk.length === 0) {
      checkChunk(chunk, new Uint8Array());
      return new Uint8Array();
    }
    const count = this.standings.length;
    const { retryBudget = Math.max(3, count) } = this.options;
    const reasons = new Map<string, string>();
    const tried = new Set<Standing>();
    for (let attempt = 0; attempt < retryBudget; attempt++) {
      if (tried.size === count) {
        tried.clear();
        await pause(Math.min(FIRST_PAUSE_MS * 2 ** (attempt / count - 1), LONGEST_PAUSE_MS));
      }
      const standing = this.standings.filter((other) => !tried.has(other)).reduce(better);
      tried.add(standing);
      const outcome = await this.ask(standing, chunk, index);
      if ('bytes' in outcome) return outcome.bytes;
      reasons.set(standing.provider.name, outcome.error.message);
    }
    const detail = [...reasons].map(([name, reason]) => `${name}: ${reason}`).join('; ');
    const reason = `chunk ${index} used up its retry budget of ${retryBudget} (${detail})`;
    throw new SorafsError('fetch_failed', reason, { index });
  }

  private async ask(
    standing: Standing,
    chunk: Chunk,
    index: number,
  ): Promise<{ bytes: Uint8Array } | { error: Error }> {
    this.signal.throwIfAborted();
    const attempt = { provider: standing.provider.name, chunk, index };
    standing.requests++;
    standing.inFlight++;
    let bytes: Uint8Array;
    try {
      bytes = await standing.provider.read(chunk, index, this.signal);
      checkChunk(chunk, bytes);
    } catch (thrown) {
      this.signal.throwIfAborted();
      const error = thrown instanceof Error ? thrown : new Error(String(thrown));
      standing.failures++;
      this.options.onAttempt?.({ ...attempt, error });
      return { error };
    } finally {
      standing.inFlight--;
    }
    standing.failures = 0;
    this.options.onAttempt?.(attempt);
    return { bytes };
  }
}

/** A provider that has failed is asked again only when the others fail as often. */
function better(left: Standing, right: Standing): Standing {
  const order =
    left.failures - right.failures ||
    left.inFlight - right.inFlight ||
    left.requests - right.requests;
  return order <= 0 ? left : right;
}

function pause(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
