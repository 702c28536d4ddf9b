import type { StoredBlock } from '@iroha-ts/contracts';
import type { HashFunction } from '@iroha-ts/crypto';
import { BlockCommitFrame, blockHash, BlockReportFrame, resultHash } from '@iroha-ts/model';
import { HttpError, type KuraRpc, RpcError, unavailable } from '@iroha-ts/platform';
import { CALL } from '../neighbours.js';
import { evidenceIn } from './block-evidence.js';
import type { ReadLimit } from './read-limit.js';

/** Reads blocks from Kura as JSON text. Those who wait for one height share one read. */
export class BlockSource {
  private readonly reads = new Map<number, Promise<string>>();

  constructor(
    private readonly kura: KuraRpc,
    private readonly limit: ReadLimit,
  ) {}

  /** `height` must be readable, and so in Kura or in the gap that a snapshot left. */
  json(height: number, hasher: HashFunction): Promise<string> {
    let read = this.reads.get(height);
    if (!read) {
      read = this.limit
        .run(async () => JSON.stringify(await this.describe(height, hasher)))
        .finally(() => this.reads.delete(height));
      this.reads.set(height, read);
    }
    return read;
  }

  private async describe(height: number, hasher: HashFunction): Promise<object> {
    const block = await this.fetch(height, 'report');
    const { header } = BlockCommitFrame.decode(block.commit);
    const readBody = async (): Promise<Uint8Array> => (await this.fetch(height, 'body')).body;
    return { ...render(block, hasher), evidence: await evidenceIn(header, hasher, readBody) };
  }

  private async fetch(height: number, part: 'report' | 'body'): Promise<StoredBlock> {
    const parts = { withBody: part === 'body', withReport: part === 'report', withEvents: false };
    const request = { fromHeight: height, maxCount: 1, maxBytes: 0, ...parts };
    const [block] = (await this.kura.getBlocks(request, CALL).catch(asGone)).blocks;
    if (!block)
      throw unavailable('kura', `it lacks block ${height}, which the executor has applied`);
    return block;
  }
}

function asGone(error: unknown): never {
  if (!(error instanceof RpcError) || error.code !== 'block_not_kept') throw error;
  throw new HttpError(410, error.code, error.message, error.details);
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
