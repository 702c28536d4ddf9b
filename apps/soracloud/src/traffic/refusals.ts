import { status } from '@grpc/grpc-js';
import { RpcError } from '@iroha-ts/platform';

const REFUSALS = {
  invalid_request: [status.INVALID_ARGUMENT, 400],
  service_not_found: [status.NOT_FOUND, 404],
  replica_failed: [status.ABORTED, 502],
  no_healthy_replica: [status.FAILED_PRECONDITION, 503],
  too_many_requests: [status.RESOURCE_EXHAUSTED, 503],
  replica_timeout: [status.ABORTED, 504],
} as const;

export type RefusalCode = keyof typeof REFUSALS;

export function refusal(code: RefusalCode, message: string): RpcError {
  const [grpc, http] = REFUSALS[code];
  return new RpcError(grpc, code, message, { http_status: http });
}

export function isRefusal(error: unknown, ...codes: RefusalCode[]): error is RpcError {
  return error instanceof RpcError && codes.some((code) => code === error.code);
}
