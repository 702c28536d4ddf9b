import type { StoredBlock } from '@iroha-ts/contracts';
import type { HashFunction } from '@iroha-ts/crypto';
import { BlockCommitFrame, blockHash, BlockReportFrame, resultHash } from '@iroha-ts/model';
import { type KuraRpc, unavailable } from '@iroha-ts/platform';
import { CALL } from '../neighbours.js';
import type { ReadLimit } from './read-limit.js';

/** Reads blocks from Kura as JSON text. Those who wait for one height share one read. */
export class BlockSource {
  private readonly reads = new Map<number, Promise<string>>();

  constructor(
    private readonly kura: KuraRpc,
    private readonly limit: ReadLimit,
  ) {}

  /** `height` must be readable, and so in Kura. */
  json(height: number, hasher: HashFunction): Promise<string> {
    let read = this.reads.get(height);
    if (!read) {
      read = this.limit
        .run(async () => JSON.stringify(render(await this.fetch(height), hasher)))
        .finally(() => this.reads.delete(height));
      this.reads.set(height, read);
    }
    return read;
  }

  private async fetch(height: number): Promise<StoredBlock> {
    const parts = { withBody: false, withReport: true, withEvents: false };
    const request = { fromHeight: height, maxCount: 1, maxBytes: 0, ...parts };
    const [block] = (await this.kura.getBlocks(request, CALL)).blocks;
    if (!block)
      throw unavailable('kura', `it lacks block ${height}, which the executor has applied`);
    return block;
  }
}

function render(block: StoredBlock, hasher: HashFunction): object {
  const { header, result } = BlockCommitFrame.decode(block.commit);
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
    transactions: BlockReportFrame.decode(block.report).transactions.map(({ hash, rejection }) =>
      rejection ? { hash, status: 'Rejected', rejection } : { hash, status: 'Applied' },
    ),
  };
}
