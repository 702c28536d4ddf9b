import {
  Server,
  ServerCredentials,
  type ServerDuplexStream,
  type ServerInterceptor,
  status,
} from '@grpc/grpc-js';
import type { LinkFrame } from '@iroha-ts/contracts';
import { type Address, formatAddress, listenError, receiveWindow } from '@iroha-ts/platform';
import { FrameStream, LINK_METHOD, LINK_OPTIONS, LINK_WINDOW_BYTES } from './frame-stream.js';
import { PeerFault } from './peer-fault.js';
import type { TlsIdentity } from './tls-identity.js';

export interface ListenerEvents {
  /** A call has begun. Nothing is authenticated yet. */
  onStream(stream: FrameStream, remote: string): void;
  /** gRPC ended a call because a frame was too large. */
  onOversized(fault: PeerFault, remote: string): void;
}

/** Serves `Link` over TLS. Resolves with the function that stops it. */
export async function listen(
  address: Address,
  tls: TlsIdentity,
  events: ListenerEvents,
): Promise<() => void> {
  const server = new Server({
    ...LINK_OPTIONS,
    'grpc.max_concurrent_streams': 4,
    'grpc.max_connection_idle_ms': 5000,
    interceptors: [reportOversized(events, receiveWindow(LINK_WINDOW_BYTES))],
  });
  const link = (call: ServerDuplexStream<Buffer, LinkFrame>): void => {
    const stream = new FrameStream(call, (cause) => {
      // Emitting an error is how a handler sends a status.
      const code = cause instanceof PeerFault ? status.PERMISSION_DENIED : status.UNAVAILABLE;
      call.emit('error', { code, details: cause instanceof PeerFault ? cause.message : 'closed' });
    });
    events.onStream(stream, call.getPeer());
  };
  server.addService({ link: LINK_METHOD }, { link });
  const keyPair = { private_key: tls.privateKeyPem, cert_chain: tls.certificatePem };
  await new Promise<void>((resolve, reject) => {
    server.bindAsync(
      formatAddress(address),
      ServerCredentials.createSsl(null, [keyPair]),
      (error) => {
        if (error) reject(listenError('network.address', address, error));
        else resolve();
      },
    );
  });
  return () => server.forceShutdown();
}

/** grpc-js answers an oversized frame itself, below the interceptors, so its answer is watched. */
function reportOversized(events: ListenerEvents, next: ServerInterceptor): ServerInterceptor {
  return (method, call) => {
    const sendStatus = call.sendStatus.bind(call);
    call.sendStatus = (answer) => {
      if (answer.code === status.RESOURCE_EXHAUSTED) {
        events.onOversized(new PeerFault('oversized', answer.details), call.getPeer());
      }
      sendStatus(answer);
    };
    return next(method, call);
  };
}
