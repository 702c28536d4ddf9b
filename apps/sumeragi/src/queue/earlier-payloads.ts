import type { Hash } from '@iroha-ts/crypto';
import type { ChainServices } from '../chain/chain-services.js';
import type { CommittedPayloads } from './committed-payloads.js';

interface Payload {
  readonly payloadDigest: Hash;
  readonly expiresAtMs: number;
}

/**
 * The live payloads that were committed before this process started. A busy chain has millions, so
 * the peer works while they load, and until then asks Kura about each payload that it must judge.
 */
export class EarlierPayloads {
  /** While it is set, a payload that `committed` lacks may still be committed. */
  isLoading = true;
  private loading: Promise<void> | undefined;

  constructor(
    private readonly committed: CommittedPayloads,
    private readonly services: Pick<ChainServices, 'forEachLivePayload' | 'committedHashes'>,
  ) {}

  /** Loads them once, however often it is called. */
  load(): Promise<void> {
    return (this.loading ??= this.loadAll());
  }

  /** Resolves once `committed` has each of these payloads that is in Kura. */
  async cover(payloads: readonly Payload[]): Promise<void> {
    if (!this.isLoading) return;
    const found = await this.services.committedHashes(payloads);
    for (const { payloadDigest, expiresAtMs } of payloads) {
      if (found.has(payloadDigest)) this.committed.add(payloadDigest, expiresAtMs);
    }
  }

  private async loadAll(): Promise<void> {
    await this.services.forEachLivePayload((digest, expiresAtMs) =>
      this.committed.add(digest, expiresAtMs),
    );
    this.isLoading = false;
  }
}
