import { createHash, timingSafeEqual } from 'node:crypto';
import { Metadata, ServerInterceptingCall, type ServerInterceptor, status } from '@grpc/grpc-js';
import { RpcError, toGrpcStatus } from './rpc-error.js';

const HEADER = 'authorization';

export function bearerMetadata(token: string, waitForReady = false): Metadata {
  const metadata = new Metadata({ waitForReady });
  metadata.set(HEADER, `Bearer ${token}`);
  return metadata;
}

/** Refuses a call without the token as its headers arrive, before any of its body is read. */
export function requireBearerToken(
  service: string,
  token: string,
  onRefusal: () => void,
): ServerInterceptor {
  // Digests have one length, so the comparison reveals nothing of the token's.
  const expected = digest(`Bearer ${token}`);
  const refusal = new RpcError(
    status.UNAUTHENTICATED,
    'unauthenticated',
    `${service} refused the call: internal.token must be the same for all of a peer's services`,
    { service },
  );
  return (_method, call) =>
    new ServerInterceptingCall(call, {
      start: (listen) =>
        listen({
          onReceiveMetadata: (metadata, proceed) => {
            if (timingSafeEqual(digest(metadata.get(HEADER)[0] ?? ''), expected)) {
              proceed(metadata);
            } else {
              onRefusal();
              call.sendStatus(toGrpcStatus(refusal));
            }
          },
        }),
    });
}

function digest(value: string | Buffer): Buffer {
  return createHash('sha256').update(value).digest();
}
