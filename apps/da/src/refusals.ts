import { status } from '@grpc/grpc-js';
import type { DaErrorCode } from '@iroha-ts/da';
import type { DaRefusal } from '@iroha-ts/model';
import { RpcError } from '@iroha-ts/platform';

/** Every way in which the plane refuses, with the status that Torii gives it. */
const HTTP_STATUSES = {
  invalid_body: 400,
  invalid_signature: 400,
  invalid_profile: 400,
  invalid_payload: 400,
  invalid_metadata: 400,
  invalid_offset: 400,
  unknown_lane: 400,
  unknown_submitter: 403,
  quota_exceeded: 403,
  blob_not_found: 404,
  sequence_taken: 409,
  stale_sequence: 409,
  duplicate_blob: 409,
  alias_taken: 409,
  commitment_rejected: 409,
  blob_too_large: 413,
  decompression_bomb: 413,
  too_many_requests: 429,
  inconsistent_blob: 502,
  blob_unavailable: 503,
  too_few_shards: 503,
} satisfies Record<DaErrorCode | DaRefusal['code'], number> & Record<string, number>;

export type RefusalCode = keyof typeof HTTP_STATUSES;

export function refusal(
  code: RefusalCode,
  message: string,
  details: Readonly<Record<string, number>> = {},
): RpcError {
  const facts = { ...details, http_status: HTTP_STATUSES[code] };
  return new RpcError(status.FAILED_PRECONDITION, code, message, facts);
}

export function isRefusal(error: unknown): error is RpcError {
  return error instanceof RpcError && Object.hasOwn(HTTP_STATUSES, error.code);
}

export function blobNotFound(ticket: string): RpcError {
  return refusal('blob_not_found', `no blob has the ticket ${ticket.slice(0, 64)}`);
}
