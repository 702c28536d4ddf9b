import { status } from '@grpc/grpc-js';
import type { StoredBlock } from '@iroha-ts/contracts';
import { type Hash, hashFromBytes, hashToBytes } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { BlockCommitFrame, type ChainConstants, RejectionFrame } from '@iroha-ts/model';
import { type Database, RpcError } from '@iroha-ts/platform';
import type { TransactionSql } from 'postgres';
import { checkBlock, type CheckedBlock, genesisConstants } from './checked-block.js';
import type { KuraMetrics } from './metrics.js';
import { readTip, type Tip } from './tip.js';

const UNIQUE_VIOLATION = '23505';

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
    const { tip, added } = await this.database.sql.begin(async (sql) => {
      // Two statements, so that the tip is read from a snapshot taken after the lock is held.
      const [, before] = await Promise.all([
        sql`select pg_advisory_xact_lock(hashtextextended('iroha.kura.append', 0))`.execute(),
        readTip(sql),
      ]);
      return this.extend(sql, before, blocks);
    });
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
    const tips: Tip[] = [];
    for (const block of added) {
      const previous = tips.at(-1) ?? before;
      requireLink(previous, block);
      const origin = previous ?? { chain: this.chain, hashAlgorithm, genesisHash: block.hash };
      tips.push({ ...origin, ...positionOf(block, previous?.liveUntilMs ?? 0) });
    }
    const tip = tips.at(-1);
    if (!tip) return { tip: before, added };
    if (!before) await insertChain(sql, tip);
    await Promise.all([
      ...added.map((block, index) => insertBlock(sql, block.frames, tips[index] as Tip)),
      indexTransactions(sql, added),
    ]);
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

function positionOf(
  { header, hash, resultHash, report }: CheckedBlock,
  liveUntilMs: number,
): Omit<Tip, 'chain' | 'hashAlgorithm' | 'genesisHash'> {
  return {
    height: header.height,
    hash,
    resultHash,
    timeMs: header.creation_time_ms,
    liveUntilMs: report.transactions.reduce(
      (ms, tx) => Math.max(ms, tx.expires_at_ms),
      liveUntilMs,
    ),
  };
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

async function requireSameAsStored(
  sql: TransactionSql,
  blocks: readonly CheckedBlock[],
): Promise<void> {
  if (blocks.length === 0) return;
  const rows = await sql<{ height: string; hash: Uint8Array; result_hash: Uint8Array }[]>`
    select height, hash, result_hash from kura.blocks
    where height = any (${blocks.map(({ header }) => header.height)}::bigint[])`;
  const stored = new Map(rows.map((row) => [Number(row.height), row]));
  for (const { header, hash, resultHash } of blocks) {
    const row = stored.get(header.height);
    const [storedHash, storedResult] = row ? [row.hash, row.result_hash].map(hashFromBytes) : [];
    if (storedHash === hash && storedResult === resultHash) continue;
    const message =
      `height ${header.height} holds block ${storedHash ?? 'none'} with result ` +
      `${storedResult ?? 'none'}, not ${hash} with ${resultHash}`;
    throw refusal('block_conflict', message, header.height);
  }
}

async function insertChain(sql: TransactionSql, tip: Tip): Promise<void> {
  await sql`
    insert into kura.chain (chain, hash_algorithm, genesis_hash)
    values (${tip.chain}, ${tip.hashAlgorithm}, ${hashToBytes(tip.genesisHash)})`;
}

/** One pipelined statement a block: in an array, the driver would escape megabytes of text. */
async function insertBlock(sql: TransactionSql, frames: StoredBlock, at: Tip): Promise<void> {
  await sql`
    insert into kura.blocks
      (height, hash, result_hash, time_ms, live_until_ms, commit, body, report, events)
    values (${at.height}, ${hashToBytes(at.hash)}, ${hashToBytes(at.resultHash)}, ${at.timeMs},
      ${at.liveUntilMs}, ${frames.commit}, ${frames.body}, ${frames.report}, ${frames.events})`;
}

async function indexTransactions(
  sql: TransactionSql,
  blocks: readonly CheckedBlock[],
): Promise<void> {
  const heights: number[] = [];
  const indexes: number[] = [];
  const hashes: Hash[] = [];
  const digests: Hash[] = [];
  const rejections: (Uint8Array | null)[] = [];
  for (const { header, report } of blocks) {
    report.transactions.forEach(({ hash, payload_digest, rejection }, index) => {
      heights.push(header.height);
      indexes.push(index);
      hashes.push(hash);
      digests.push(payload_digest);
      rejections.push(rejection && RejectionFrame.encode(rejection));
    });
  }
  if (hashes.length === 0) return;
  try {
    await sql`
      insert into kura.transactions (height, index, hash, payload_digest, rejection)
      select height, index, decode(hash, 'hex'), decode(digest, 'hex'), rejection
      from unnest(${heights}::bigint[], ${indexes}::integer[], ${hashes}::text[],
        ${digests}::text[], ${rejections}::bytea[]) as new (height, index, hash, digest, rejection)`;
  } catch (error) {
    const { code, detail } = error as { code?: string; detail?: string };
    if (code !== UNIQUE_VIOLATION) throw error;
    const message = `a signed payload may be in one block only: ${detail ?? 'one is repeated'}`;
    throw new RpcError(status.FAILED_PRECONDITION, 'duplicate_payload', message);
  }
}

function gap(height: number, tipHeight: number): RpcError {
  return refusal('chain_gap', `block ${height} does not follow the tip, ${tipHeight}`, height);
}

function refusal(code: string, message: string, height: number): RpcError {
  return new RpcError(status.FAILED_PRECONDITION, code, message, { height });
}
