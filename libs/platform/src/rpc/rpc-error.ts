import { Metadata, type ServiceError, status, type StatusObject } from '@grpc/grpc-js';
import { CodecError, CodedError } from '@iroha-ts/codec';
import { errorMessage, type Logger } from '../logger.js';
import { isPostgresOutage } from '../postgres/outage.js';

type Details = Readonly<Record<string, string | number | boolean>>;

/** A refusal whose status, code, message and details reach the caller of a gRPC method. */
export class RpcError extends CodedError {
  constructor(
    readonly status: status,
    code: string,
    message: string,
    details: Details = {},
  ) {
    super(code, message, details);
  }
}

/** `service` cannot answer now. The outcome of a write is unknown. */
export function unavailable(service: string, cause: string): RpcError {
  const message = `${service} is unavailable: ${cause}`;
  return new RpcError(status.UNAVAILABLE, 'service_unavailable', message, { service });
}

/** Whether a call may succeed if it is made again. `details.service` names what is away. */
export function isUnavailable(error: unknown): error is RpcError {
  return error instanceof RpcError && error.status === status.UNAVAILABLE;
}

/** What a handler threw, as its caller should see it. Undefined means that it is a fault of ours. */
function asRpcError(error: unknown): RpcError | undefined {
  if (error instanceof RpcError) return error;
  if (isPostgresOutage(error)) return unavailable('postgres', errorMessage(error));
  if (error instanceof CodecError) {
    return new RpcError(status.INVALID_ARGUMENT, 'malformed_request', error.message);
  }
  return undefined;
}

const ERROR_TRAILER = 'iroha-error-bin';
/** Trailers are small, and a peer that gets too large a one resets the stream. */
const MAX_MESSAGE_LENGTH = 1000;

export function toGrpcStatus(error: RpcError): StatusObject {
  const metadata = new Metadata();
  const trailer = JSON.stringify({ code: error.code, details: error.details });
  metadata.set(ERROR_TRAILER, Buffer.from(trailer));
  const details = error.message.slice(0, MAX_MESSAGE_LENGTH).toWellFormed();
  return { code: error.status, details, metadata };
}

/** What the transport reports when a connection breaks or a server goes away in mid-call. */
const INTERRUPTIONS = new Set([
  status.UNAVAILABLE,
  status.DEADLINE_EXCEEDED,
  status.CANCELLED,
  status.INTERNAL,
  // A server answers this between binding its port and registering its methods.
  status.UNIMPLEMENTED,
]);

export function fromGrpcStatus(service: string, error: ServiceError): RpcError {
  const named = readTrailer(error.metadata.get(ERROR_TRAILER)[0]);
  if (named) return new RpcError(error.code, named.code, error.details, named.details);
  if (INTERRUPTIONS.has(error.code)) return unavailable(service, error.details);
  return new RpcError(error.code, 'call_failed', `${service}: ${error.details}`, { service });
}

/** Another peer's plane may have written it, so it can be anything. */
function readTrailer(trailer: unknown): { code: string; details: Details } | undefined {
  try {
    const { code, details } = JSON.parse(String(trailer)) as Record<string, unknown>;
    return typeof code === 'string' ? { code, details: Object(details) as Details } : undefined;
  } catch {
    return undefined;
  }
}

/** What a caller is told of anything that a handler threw. A fault of ours is logged. */
export function refusalFor(error: unknown, service: { name: string; log: Logger }): RpcError {
  const known = asRpcError(error);
  if (known) return known;
  const { log, name } = service;
  log.error({ err: error }, 'a call failed');
  const message = `${name} failed: ${errorMessage(error)}`;
  return new RpcError(status.INTERNAL, 'internal_error', message, { service: name });
}
