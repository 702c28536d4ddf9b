import { HttpError } from '@iroha-ts/platform';
import type { ChainFollower } from '../chain/chain-follower.js';

/** A name with the largest GAR takes about 20 KiB. */
const MAX_CACHED_RECORDS = 1024;

/** Records as of the newest block, so that the requests of one page cost one query between them. */
export class RecordCache<Found> {
  private readonly records = new Map<string, Promise<Found | undefined>>();
  private height = 0;

  constructor(
    private readonly chain: ChainFollower,
    /** Rejects with a 404 if there is none. */
    private readonly read: (id: string) => Promise<Found>,
  ) {}

  /** Every caller gets the same answer, so each decides who may know it. */
  find(id: string): Promise<Found | undefined> {
    if (this.height !== this.chain.height || this.records.size >= MAX_CACHED_RECORDS) {
      this.height = this.chain.height;
      this.records.clear();
    }
    let record = this.records.get(id);
    if (record) return record;
    record = this.read(id).catch((error: unknown) => {
      if (error instanceof HttpError && error.status === 404) return undefined;
      this.records.delete(id);
      throw error;
    });
    this.records.set(id, record);
    return record;
  }
}
