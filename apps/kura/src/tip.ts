import { type Hash, type HashAlgorithm, hashFromBytes } from '@iroha-ts/crypto';
import type { ISql } from 'postgres';

/** The last stored block, and what genesis fixed. */
export interface Tip {
  readonly chain: string;
  readonly hashAlgorithm: HashAlgorithm;
  readonly genesisHash: Hash;
  readonly height: number;
  readonly hash: Hash;
  readonly resultHash: Hash;
  readonly timeMs: number;
  readonly liveUntilMs: number;
}

interface TipRow {
  chain: string;
  hash_algorithm: HashAlgorithm;
  genesis_hash: Uint8Array;
  height: string;
  hash: Uint8Array;
  result_hash: Uint8Array;
  time_ms: string;
  live_until_ms: string;
}

/** Always read from Postgres, since another process may be writing. Undefined before genesis. */
export async function readTip(sql: ISql): Promise<Tip | undefined> {
  const [row] = await sql<TipRow[]>`
    select chain, hash_algorithm, genesis_hash, last.*
    from kura.chain, (
      select height, hash, result_hash, time_ms, live_until_ms
      from kura.blocks order by height desc limit 1
    ) last`;
  return (
    row && {
      chain: row.chain,
      hashAlgorithm: row.hash_algorithm,
      genesisHash: hashFromBytes(row.genesis_hash),
      height: Number(row.height),
      hash: hashFromBytes(row.hash),
      resultHash: hashFromBytes(row.result_hash),
      timeMs: Number(row.time_ms),
      liveUntilMs: Number(row.live_until_ms),
    }
  );
}
