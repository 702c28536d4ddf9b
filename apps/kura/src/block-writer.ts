import type { StoredBlock } from '@iroha-ts/contracts';
import { hashToBytes } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { BlockCommitFrame, type ChainConstants, GENESIS_HEIGHT } from '@iroha-ts/model';
import type { Database, RpcError } from '@iroha-ts/platform';
import type { TransactionSql } from 'postgres';
import { discardStaged, insertBlock, refusal, requireSameAsStored } from './block-rows.js';
import { lockChain } from './chain-lock.js';
import { checkBlock, type CheckedBlock, genesisConstants } from './checked-block.js';
import type { KuraMetrics } from './metrics.js';
import { indexSenders } from './sender-index.js';
import type { Tip } from './tip.js';
import { indexTransactions } from './transaction-index.js';
import { indexValidatorChanges } from './validator-changes.js';

const WHOLE_CHAIN = { snapshotHeight: 0, firstHeight: GENESIS_HEIGHT + 1, stagingAttempt: null };

/** Extends the chain. Every append is one transaction under one lock, whatever process makes it. */
export class BlockWriter {
  constructor(
    private readonly database: Database,
    private readonly chain: string,
    private readonly metrics: KuraMetrics,
  ) {}

  /** Gives the tip afterwards. Blocks that are already stored are skipped, so it can be repeated. */
  async append(blocks: readonly StoredBlock[]): Promise<Tip | undefined> {
    const startedAtMs = performance.now();
    const { tip, added } = await this.database.sql.begin(async (sql) =>
      this.extend(sql, await lockChain(sql), blocks),
    );
    if (tip) this.metrics.appended(tip.height, added, performance.now() - startedAtMs);
    return tip;
  }

  private async extend(
    sql: TransactionSql,
    before: Tip | undefined,
    frames: readonly StoredBlock[],
  ): Promise<{ tip: Tip | undefined; added: CheckedBlock[] }> {
    const [first] = frames;
    if (!first) return { tip: before, added: [] };
    const constants = before ? undefined : this.constantsOfFirst(first);
    const hashAlgorithm = before?.hashAlgorithm ?? constants?.default_hash;
    if (!hashAlgorithm) throw gap(BlockCommitFrame.decode(first.commit).header.height, 0);
    const hasher = nativeCrypto.hashFunction(hashAlgorithm);
    const blocks = frames.map((block) => checkBlock(hasher, block));
    const isStored = ({ header }: CheckedBlock): boolean => header.height <= (before?.height ?? 0);
    await requireSameAsStored(sql, blocks.filter(isStored));

    const added = blocks.filter((block) => !isStored(block));
    let tip: Tip | undefined;
    for (const block of added) {
      const previous = tip ?? before;
      requireLink(previous, block);
      const origin = previous ?? {
        chain: this.chain,
        hashAlgorithm,
        genesisHash: block.hash,
        ...WHOLE_CHAIN,
      };
      const { header, hash, resultHash } = block;
      tip = { ...origin, height: header.height, hash, resultHash, timeMs: header.creation_time_ms };
    }
    if (!tip) return { tip: before, added };
    if (!before) await insertChain(sql, tip);
    else if (before.stagingAttempt !== null) await discardStaged(sql);
    await Promise.all([
      ...added.map((block) => insertBlock(sql, block)),
      indexSenders(sql, added),
      indexTransactions(sql, added),
    ]);
    await indexValidatorChanges(sql, added);
    return { tip, added };
  }

  private constantsOfFirst(frames: StoredBlock): ChainConstants | undefined {
    const constants = genesisConstants(frames);
    if (constants && constants.chain !== this.chain) {
      const [given, wanted] = [constants.chain, this.chain].map((id) => JSON.stringify(id));
      throw refusal(
        'wrong_chain',
        `the genesis is of chain ${given}, and Kura stores ${wanted}`,
        1,
      );
    }
    return constants;
  }
}

function requireLink(previous: Tip | undefined, { header }: CheckedBlock): void {
  const tipHeight = previous?.height ?? 0;
  if (header.height !== tipHeight + 1) throw gap(header.height, tipHeight);
  if (
    header.prev_block_hash !== (previous?.hash ?? null) ||
    header.prev_result_hash !== (previous?.resultHash ?? null)
  ) {
    const message = `block ${header.height} does not link to the stored block and result before it`;
    throw refusal('broken_link', message, header.height);
  }
}

async function insertChain(sql: TransactionSql, tip: Tip): Promise<void> {
  await sql`
    insert into kura.chain (chain, hash_algorithm, genesis_hash)
    values (${tip.chain}, ${tip.hashAlgorithm}, ${hashToBytes(tip.genesisHash)})`;
}

function gap(height: number, tipHeight: number): RpcError {
  return refusal('chain_gap', `block ${height} does not follow the tip, ${tipHeight}`, height);
}
