import {
  Batcher,
  type CallOptions,
  type ExecutorRpc,
  type KuraRpc,
  type SumeragiRpc,
} from '@iroha-ts/platform';

/** The services behind Torii. */
export interface Neighbours {
  readonly kura: KuraRpc;
  readonly executor: ExecutorRpc;
  readonly sumeragi: SumeragiRpc;
}

/** A client is waiting, so a silent service is reported sooner than between the other services. */
export const CALL: CallOptions = { timeoutMs: 5000 };

/** The most requests that may wait on one kind of look-up. Beyond it the answer is 429. */
export const MAX_WAITING_LOOKUPS = 32_768;

/**
 * Shares one call among all who ask while another is in flight. Each gets the answer of a call
 * that began after it asked, so sharing never makes an answer stale.
 */
export function coalesced<T>(call: () => Promise<T>): () => Promise<T> {
  const batcher = new Batcher<null, T>({
    maxItems: MAX_WAITING_LOOKUPS,
    flush: async (askers) => new Array<T>(askers.length).fill(await call()),
  });
  return () => batcher.add(null);
}
