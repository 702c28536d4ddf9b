import { getQuery, type NameRecord, THE_PEER } from '@iroha-ts/model';
import { HttpError } from '@iroha-ts/platform';
import type { ChainFollower } from '../chain/chain-follower.js';
import type { LedgerQueries } from '../ledger/ledger-queries.js';

/** A record with the largest GAR takes about 20 KiB. */
const MAX_CACHED_NAMES = 1024;

/** Names as of the newest block, so that the files of one page cost one query between them. */
export class NameCache {
  private readonly records = new Map<string, Promise<NameRecord | undefined>>();
  private height = 0;

  constructor(
    private readonly chain: ChainFollower,
    private readonly queries: LedgerQueries,
  ) {}

  /** By name or canonical label. It reads as the peer, so the caller decides who may know. */
  find(id: string): Promise<NameRecord | undefined> {
    if (this.height !== this.chain.height || this.records.size >= MAX_CACHED_NAMES) {
      this.height = this.chain.height;
      this.records.clear();
    }
    let record = this.records.get(id);
    if (record) return record;
    record = this.queries.ask(THE_PEER, getQuery('names', id)).catch((error: unknown) => {
      if (error instanceof HttpError && error.status === 404) return undefined;
      this.records.delete(id);
      throw error;
    });
    this.records.set(id, record);
    return record;
  }
}
