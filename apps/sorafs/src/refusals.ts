import { status } from '@grpc/grpc-js';
import { RpcError } from '@iroha-ts/platform';

/** The status over gRPC, and the one that Torii gives. */
const STATUSES = {
  pin_not_found: [status.NOT_FOUND, 404],
  pin_retired: [status.NOT_FOUND, 410],
  content_not_uploaded: [status.NOT_FOUND, 404],
  file_not_found: [status.NOT_FOUND, 404],
  chunk_not_found: [status.NOT_FOUND, 404],
  content_unavailable: [status.DATA_LOSS, 503],
  invalid_archive: [status.INVALID_ARGUMENT, 422],
  commitment_mismatch: [status.INVALID_ARGUMENT, 422],
  not_a_provider: [status.FAILED_PRECONDITION, 409],
  storage_full: [status.RESOURCE_EXHAUSTED, 507],
  too_many_requests: [status.RESOURCE_EXHAUSTED, 429],
  invalid_token_request: [status.INVALID_ARGUMENT, 400],
  invalid_token: [status.PERMISSION_DENIED, 403],
  token_limit: [status.RESOURCE_EXHAUSTED, 429],
} as const;

/** Its message is for the user, so it names no internal host. */
export function refusal(code: keyof typeof STATUSES, message: string, retryAfterMs = 0): RpcError {
  const [rpcStatus, http_status] = STATUSES[code];
  const retry = retryAfterMs > 0 && { retry_after_ms: Math.ceil(retryAfterMs) };
  return new RpcError(rpcStatus, code, message, { http_status, ...retry });
}
