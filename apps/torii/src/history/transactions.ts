import type { StoredBlock, TransactionPlaces } from '@iroha-ts/contracts';
import { type Hash, hashToBytes } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { decodeTransaction } from '@iroha-ts/dialects';
import {
  type AccountId,
  BlockBodyFrame,
  BlockEventsFrame,
  BlockReportFrame,
  type ChainConstants,
  eventName,
  NATIVE_DIALECT,
  type TransactionDetail,
  type TransactionEnvelope,
  type TransactionOutcome,
  type TransactionPage,
  type TransactionRecord,
} from '@iroha-ts/model';
import type { KuraRpc } from '@iroha-ts/platform';
import type { BlockStore } from '../chain/block-store.js';
import type { ChainFollower } from '../chain/chain-follower.js';
import { END_OF_BLOCK, formatPosition, type Position } from '../chain/position.js';
import { CALL } from '../neighbours.js';
import type { ReadLimit } from '../limits/read-limit.js';

export interface TransactionQuery {
  readonly authority: AccountId | undefined;
  /** The newest place that the page may hold. */
  readonly from: Position;
  readonly lowestHeight: number;
  readonly limit: number;
}

/** Told how many bytes of blocks a read took, which may be far more than it shows. */
export type Charge = (bytes: number) => void;

/** A page ends early once it has read this much of blocks, or shows this much of transactions. */
const MAX_READ_BYTES = 8 * 1024 * 1024;
const MAX_SHOWN_BYTES = 1024 * 1024;
const MAX_PAGE_BLOCKS = 100;

/** Committed transactions whose state can be read, decoded. */
export class Transactions {
  constructor(
    private readonly kura: KuraRpc,
    private readonly store: BlockStore,
    private readonly chain: ChainFollower,
    private readonly limit: ReadLimit,
  ) {}

  async placeOf(hash: Hash): Promise<Position | undefined> {
    const wanted = { hashes: [hashToBytes(hash)], payloads: [] };
    const [found] = (await this.limit.run(() => this.kura.findTransactions(wanted, CALL)))
      .transactions;
    if (!found) return undefined;
    const { height } = found.height > this.chain.height ? await this.chain.refresh() : this.chain;
    return found.height <= height ? found : undefined;
  }

  at(place: Position, constants: ChainConstants, charge: Charge): Promise<TransactionRecord> {
    return this.limit.run(async () => {
      const parts = { withBody: true, withReport: true, withEvents: true };
      const stored = await this.store.one(place.height, parts);
      charge(stored.body.length + stored.events.length);
      const { detail } = new OpenBlock(stored, place.height, constants).at(place.index);
      // A block that came with a snapshot has none.
      if (stored.events.length === 0) return { ...detail, events: null };
      const events = BlockEventsFrame.decode(stored.events)
        .events.filter(({ transaction }) => transaction === place.index)
        .map(({ event }) => ({ event: eventName(event), data: event }));
      return { ...detail, events };
    });
  }

  /** Newest first. */
  page(
    query: TransactionQuery,
    constants: ChainConstants,
    charge: Charge,
  ): Promise<Omit<TransactionPage, 'total'>> {
    return this.limit.run(async () => {
      const items: TransactionDetail[] = [];
      const used = { blocks: 0, readBytes: 0, shownBytes: 0 };
      let block: OpenBlock | undefined;
      for (const place of await this.places(query)) {
        const isOpen = block?.height === place.height;
        const mayOpen = used.blocks < MAX_PAGE_BLOCKS && used.readBytes < MAX_READ_BYTES;
        if (
          items.length === query.limit ||
          used.shownBytes > MAX_SHOWN_BYTES ||
          !(isOpen || mayOpen)
        ) {
          return { items, next_cursor: formatPosition(place) };
        }
        if (!block || !isOpen) {
          const stored = await this.store.one(place.height, { withBody: true, withReport: true });
          charge(stored.body.length);
          used.blocks++;
          used.readBytes += stored.body.length;
          block = new OpenBlock(stored, place.height, constants);
        }
        const { detail, bytes } = block.at(place.index);
        used.shownBytes += bytes;
        items.push(detail);
      }
      return { items, next_cursor: null };
    });
  }

  /** At least one more than a page can take, if there are that many. */
  private async places(query: TransactionQuery): Promise<Iterable<Position>> {
    // The first block may have nothing left below the cursor.
    const maxBlocks = Math.min(query.limit, MAX_PAGE_BLOCKS) + 2;
    const request = {
      authority: query.authority ?? '',
      throughHeight: query.from.height,
      maxBlocks,
    };
    return descending((await this.kura.listTransactionPlaces(request, CALL)).blocks, query);
  }
}

function* descending(
  blocks: readonly TransactionPlaces[],
  { from, lowestHeight }: TransactionQuery,
): Generator<Position> {
  for (const { height, count, indexes } of blocks) {
    if (height < lowestHeight) return;
    const highest = height === from.height ? from.index : END_OF_BLOCK;
    for (let at = count - 1; at >= 0; at--) {
      const index = indexes[at] ?? at;
      if (index <= highest) yield { height, index };
    }
  }
}

class OpenBlock {
  private readonly envelopes: readonly TransactionEnvelope[];
  private readonly outcomes: readonly TransactionOutcome[];

  constructor(
    stored: StoredBlock,
    readonly height: number,
    private readonly constants: ChainConstants,
  ) {
    this.envelopes = BlockBodyFrame.decode(stored.body).transactions;
    this.outcomes = BlockReportFrame.decode(stored.report).transactions;
  }

  at(index: number): { detail: TransactionDetail; bytes: number } {
    const envelope = this.envelopes[index] as TransactionEnvelope;
    const { hash, rejection, gas_used } = this.outcomes[index] as TransactionOutcome;
    const { payload } = decodeTransaction(envelope, nativeCrypto, this.constants);
    const detail: TransactionDetail = {
      hash,
      entrypoint_hash: hash,
      block_height: this.height,
      index,
      timestamp_ms: payload.creation_time_ms,
      authority: payload.authority,
      dialect: envelope[0] === NATIVE_DIALECT ? 'native' : 'iroha2',
      status: rejection ? 'Rejected' : 'Applied',
      result_ok: rejection === null,
      rejection,
      gas_used,
      payload,
    };
    return { detail, bytes: envelope.length };
  }
}
