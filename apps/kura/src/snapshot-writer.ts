import type {
  InstallSnapshotRequest,
  StageBlocksRequest,
  StageValidatorChangesRequest,
} from '@iroha-ts/contracts';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { BlockCommitFrame, type BlockHeader, GENESIS_HEIGHT } from '@iroha-ts/model';
import type { Database } from '@iroha-ts/platform';
import type { TransactionSql } from 'postgres';
import { discardStaged, insertBlock, refusal, requireSameAsStored } from './block-rows.js';
import { lockChain } from './chain-lock.js';
import { checkBlock } from './checked-block.js';
import type { KuraMetrics } from './metrics.js';
import { indexSenders } from './sender-index.js';
import { readTip, type Tip } from './tip.js';
import { indexTransactions } from './transaction-index.js';
import { insertValidatorChange } from './validator-changes.js';

type Link = Pick<BlockHeader, 'height' | 'prev_block_hash' | 'prev_result_hash'>;

/**
 * Takes a snapshot's blocks into a chain that is at genesis. They go straight into the chain's
 * tables, hidden from every reader, so that installing any number of them changes one row. Every
 * call can be repeated.
 */
export class SnapshotWriter {
  constructor(
    private readonly database: Database,
    private readonly metrics: KuraMetrics,
  ) {}

  async begin(attempt: string): Promise<void> {
    await this.database.sql.begin(async (sql) => {
      const tip = requireGenesis(await lockChain(sql));
      if (tip.stagingAttempt !== null) await discardStaged(sql);
      await sql`update kura.chain set staging_attempt = ${attempt}`;
    });
  }

  async stageChanges({ attempt, changes }: StageValidatorChangesRequest): Promise<void> {
    await this.database.sql.begin(async (sql) => {
      requireAttempt(await lockChain(sql), attempt);
      for (const change of changes) {
        const { height } = BlockCommitFrame.decode(change.commit).header;
        await insertValidatorChange(sql, height, change);
      }
    });
  }

  async stageBlocks({ attempt, blocks }: StageBlocksRequest): Promise<void> {
    await this.database.sql.begin(async (sql) => {
      const genesis = requireAttempt(await lockChain(sql), attempt);
      const hasher = nativeCrypto.hashFunction(genesis.hashAlgorithm);
      const checked = blocks.map((block) => checkBlock(hasher, block));
      const lowest = await lowestStaged(sql);
      const boundary = lowest?.height ?? Infinity;
      await requireSameAsStored(
        sql,
        checked.filter(({ header }) => header.height >= boundary),
      );
      const added = checked.filter(({ header }) => header.height < boundary);
      for (const [index, { header, hash, resultHash }] of added.entries()) {
        const above = added[index - 1]?.header ?? lowest;
        if (above) requireParent(above, { height: header.height, hash, resultHash });
      }
      await Promise.all([
        ...added.map((block) => insertBlock(sql, block)),
        indexSenders(sql, added),
        indexTransactions(sql, added),
      ]);
    });
  }

  async install({
    attempt,
    height,
    payloadReachMs,
  }: InstallSnapshotRequest): Promise<Tip | undefined> {
    const tip = await this.database.sql.begin(async (sql) => {
      const before = await lockChain(sql);
      if (before?.snapshotHeight === height) return before;
      const firstHeight = await requireWindow(
        sql,
        requireAttempt(before, attempt),
        height,
        payloadReachMs,
      );
      await sql`
        update kura.chain
        set staging_attempt = null, snapshot_height = ${height}, first_height = ${firstHeight}`;
      return readTip(sql);
    });
    if (tip) this.metrics.height.set(tip.height);
    return tip;
  }
}

/** Gives the lowest staged height, provided that no live payload can be below it. */
async function requireWindow(
  sql: TransactionSql,
  genesis: Tip,
  height: number,
  reachMs: number,
): Promise<number> {
  const [top] = await sql<{ height: string; time_ms: string }[]>`
    select height, time_ms from kura.blocks order by height desc limit 1`;
  const lowest = await lowestStaged(sql);
  if (!lowest || Number(top?.height) !== height) {
    throw refusal('incomplete_snapshot', `the staged blocks do not end at ${height}`, height);
  }
  if (lowest.height === GENESIS_HEIGHT + 1) requireParent(lowest, genesis);
  else if (lowest.creation_time_ms + reachMs >= Number(top?.time_ms)) {
    const message = `a block before ${lowest.height} may hold a payload that has not expired`;
    throw refusal('incomplete_snapshot', message, height);
  }
  return lowest.height;
}

async function lowestStaged(sql: TransactionSql): Promise<BlockHeader | undefined> {
  const [row] = await sql<{ commit: Uint8Array }[]>`
    select commit from kura.blocks where height > ${GENESIS_HEIGHT} order by height limit 1`;
  return row && BlockCommitFrame.decode(row.commit).header;
}

function requireParent(child: Link, parent: Pick<Tip, 'height' | 'hash' | 'resultHash'>): void {
  if (child.prev_block_hash === parent.hash && child.prev_result_hash === parent.resultHash) return;
  const message = `block ${parent.height} is not the block and result before block ${child.height}`;
  throw refusal('broken_link', message, parent.height);
}

function requireGenesis(tip: Tip | undefined): Tip {
  if (tip?.height === GENESIS_HEIGHT) return tip;
  if (!tip) throw refusal('chain_gap', 'a snapshot needs the genesis block first', 0);
  const message = `a snapshot is for a chain at genesis, and this one is at ${tip.height}`;
  throw refusal('past_genesis', message, tip.height);
}

function requireAttempt(tip: Tip | undefined, attempt: string): Tip {
  const genesis = requireGenesis(tip);
  if (genesis.stagingAttempt === attempt) return genesis;
  throw refusal('attempt_replaced', 'another snapshot has been begun since', GENESIS_HEIGHT);
}
