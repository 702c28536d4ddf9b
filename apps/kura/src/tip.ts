import { type Hash, type HashAlgorithm, hashFromBytes } from '@iroha-ts/crypto';
import type { ISql } from 'postgres';

/** The last stored block, and how the chain began. */
export interface Tip {
  readonly chain: string;
  readonly hashAlgorithm: HashAlgorithm;
  readonly genesisHash: Hash;
  /** Zero, unless the chain started from a snapshot. */
  readonly snapshotHeight: number;
  /** The first block after genesis that is kept. */
  readonly firstHeight: number;
  /** Names the snapshot that is being staged. */
  readonly stagingAttempt: string | null;
  readonly height: number;
  readonly hash: Hash;
  readonly resultHash: Hash;
  readonly timeMs: number;
}

interface TipRow {
  chain: string;
  hash_algorithm: HashAlgorithm;
  genesis_hash: Uint8Array;
  snapshot_height: string;
  first_height: string;
  staging_attempt: string | null;
  height: string;
  hash: Uint8Array;
  result_hash: Uint8Array;
  time_ms: string;
}

/** Always read from Postgres, since another process may be writing. Undefined before genesis. */
export async function readTip(sql: ISql): Promise<Tip | undefined> {
  const [row] = await sql<TipRow[]>`
    select chain, hash_algorithm, genesis_hash, snapshot_height, first_height, staging_attempt,
      last.*
    from kura.chain, (
      select height, hash, result_hash, time_ms
      from kura.blocks where height <= (select readable_through from kura.chain)
      order by height desc limit 1
    ) last`;
  return (
    row && {
      chain: row.chain,
      hashAlgorithm: row.hash_algorithm,
      genesisHash: hashFromBytes(row.genesis_hash),
      snapshotHeight: Number(row.snapshot_height),
      firstHeight: Number(row.first_height),
      stagingAttempt: row.staging_attempt,
      height: Number(row.height),
      hash: hashFromBytes(row.hash),
      resultHash: hashFromBytes(row.result_hash),
      timeMs: Number(row.time_ms),
    }
  );
}
