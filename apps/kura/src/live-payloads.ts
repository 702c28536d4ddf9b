import type { ListLivePayloadsResponse, PayloadKey } from '@iroha-ts/contracts';
import { HASH_BYTES } from '@iroha-ts/crypto';
import type { ISql } from 'postgres';

export const LIVE_PAYLOADS_PER_PAGE = 16_384;

/** A page of the payloads that expire at `timeMs` or later, in the order of their index. */
export async function readLivePayloads(
  sql: ISql,
  timeMs: number,
  after: PayloadKey = { expiresAtMs: timeMs, digest: new Uint8Array() },
): Promise<ListLivePayloadsResponse> {
  // The page comes as one row, since the driver is slow with many.
  const [page] = await sql<[{ digests: Uint8Array; expiries: number[] }]>`
    select coalesce(string_agg(payload_digest, '' order by expires_at_ms, payload_digest), '') as digests,
      coalesce(json_agg(expires_at_ms order by expires_at_ms, payload_digest), '[]') as expiries
    from (
      select expires_at_ms, payload_digest from kura.transactions
      where (expires_at_ms, payload_digest) > (${after.expiresAtMs}::bigint, ${after.digest}::bytea)
        and height <= (select readable_through from kura.chain)
      order by expires_at_ms, payload_digest limit ${LIVE_PAYLOADS_PER_PAGE}
    ) live`;
  const lastExpiry = page.expiries[LIVE_PAYLOADS_PER_PAGE - 1];
  return {
    payloadDigests: page.digests,
    expiresAtMs: page.expiries,
    last:
      lastExpiry === undefined
        ? undefined
        : { expiresAtMs: lastExpiry, digest: page.digests.subarray(-HASH_BYTES) },
  };
}
