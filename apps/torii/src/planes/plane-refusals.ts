import { status } from '@grpc/grpc-js';
import { HttpError, RpcError } from '@iroha-ts/platform';

const BY_STATUS: Readonly<Partial<Record<status, number>>> = {
  [status.INVALID_ARGUMENT]: 400,
  [status.PERMISSION_DENIED]: 403,
  [status.NOT_FOUND]: 404,
  [status.ALREADY_EXISTS]: 409,
  [status.FAILED_PRECONDITION]: 409,
  [status.ABORTED]: 409,
  [status.OUT_OF_RANGE]: 416,
  [status.RESOURCE_EXHAUSTED]: 429,
  [status.DATA_LOSS]: 502,
};

const BY_CODE = new Map([
  ['blob_too_large', 413],
  ['storage_full', 507],
]);

/**
 * A plane's refusal keeps its code and message, and may name its status as `details.http_status`.
 * A failure is left as it is, and is answered as any other service's.
 */
export function refusalOfPlane(error: unknown): unknown {
  if (!(error instanceof RpcError) || error.code === 'call_failed') return error;
  const { http_status: named, ...details } = error.details;
  const code =
    typeof named === 'number' ? named : (BY_CODE.get(error.code) ?? BY_STATUS[error.status]);
  if (code === undefined) return error;
  const waitMs = Number(details.retry_after_ms ?? 1000);
  return new HttpError(
    code,
    error.code,
    error.message,
    details,
    code === 429 || code === 503 ? { 'retry-after': String(Math.ceil(waitMs / 1000)) } : {},
  );
}
