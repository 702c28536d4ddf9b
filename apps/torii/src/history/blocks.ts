import { stringifyJson } from '@iroha-ts/codec';
import type { HashFunction } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  BlockBodyFrame,
  type BlockCommit,
  BlockCommitFrame,
  BlockDetail,
  blockHash,
  type BlockPage,
  BlockReportFrame,
  type BlockSummary,
  type ChainConstants,
  GENESIS_HEIGHT,
  resultHash,
} from '@iroha-ts/model';
import { type BlockStore, isNotKept } from '../chain/block-store.js';
import type { ReadLimit } from '../limits/read-limit.js';
import { evidenceIn } from './block-evidence.js';

/** Readable blocks, as the API shows them. */
export class Blocks {
  private readonly reads = new Map<number, Promise<string>>();

  constructor(
    private readonly store: BlockStore,
    private readonly limit: ReadLimit,
  ) {}

  /** Those who wait for one height share one read, and one rendering. */
  json(height: number, constants: ChainConstants): Promise<string> {
    let read = this.reads.get(height);
    if (!read) {
      const json = { chainDiscriminant: constants.chain_discriminant };
      read = this.limit
        .run(async () => stringifyJson(BlockDetail, await this.detail(height, constants), json))
        .finally(() => this.reads.delete(height));
      this.reads.set(height, read);
    }
    return read;
  }

  /** From `top` downwards. It steps over the gap that a snapshot left. */
  async page(
    top: number,
    maxCount: number,
    constants: ChainConstants,
  ): Promise<Omit<BlockPage, 'total'>> {
    const range = { maxCount, descending: true };
    const blocks = await this.limit.run(() =>
      this.store.run(top, range).catch((error: unknown) => {
        if (isNotKept(error)) return this.store.run(GENESIS_HEIGHT, range);
        throw error;
      }),
    );
    const hasher = nativeCrypto.hashFunction(constants.default_hash);
    const items = blocks.map(({ commit }) => summaryOf(BlockCommitFrame.decode(commit), hasher));
    const lowest = items.at(-1)?.height ?? GENESIS_HEIGHT;
    return { items, next_cursor: lowest > GENESIS_HEIGHT ? `${lowest - 1}` : null };
  }

  private async detail(height: number, constants: ChainConstants): Promise<BlockDetail> {
    const hasher = nativeCrypto.hashFunction(constants.default_hash);
    const stored = await this.store.one(height, { withReport: true });
    const commit = BlockCommitFrame.decode(stored.commit);
    const evidence = await evidenceIn(commit.header, hasher, async () =>
      BlockBodyFrame.decode((await this.store.one(height, { withBody: true })).body),
    );
    const transactions = BlockReportFrame.decode(stored.report).transactions.map(
      ({ hash, rejection, gas_used }) =>
        ({ hash, status: rejection ? 'Rejected' : 'Applied', rejection, gas_used }) as const,
    );
    return { ...summaryOf(commit, hasher), transactions, evidence };
  }
}

function summaryOf({ header, result }: BlockCommit, hasher: HashFunction): BlockSummary {
  return {
    height: header.height,
    hash: blockHash(hasher, header),
    state_root: result.state_root,
    result_hash: resultHash(hasher, result),
    prev_block_hash: header.prev_block_hash,
    transactions_root: header.transactions_root,
    creation_time_ms: header.creation_time_ms,
    view: header.view,
    proposer: header.proposer,
    transaction_count: header.transaction_count,
    da: header.da,
  };
}
