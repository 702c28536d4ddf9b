import type { Http2Session, Http2Stream } from 'node:http2';
import { ServerInterceptingCall, type ServerInterceptor } from '@grpc/grpc-js';

/**
 * Lets a server take this many bytes from a caller at once. grpc-js has such a setting only for
 * clients, and with HTTP/2's 64 KiB a block would need a round trip for each 64 KiB. This must be
 * the first interceptor, since only that one sees the call that holds the HTTP/2 stream.
 */
export function receiveWindow(bytes: number): ServerInterceptor {
  const widened = new WeakSet<Http2Session>();
  return (_method, call) => {
    const session = (call as { stream?: Http2Stream }).stream?.session;
    if (session && !session.destroyed && !widened.has(session)) {
      widened.add(session);
      session.settings({ initialWindowSize: bytes });
      session.setLocalWindowSize(bytes);
    }
    return new ServerInterceptingCall(call);
  };
}
