import { ServerCredentials, type ServerInterceptor } from '@grpc/grpc-js';
import {
  receiveWindow,
  type RpcListener,
  SERVER_OPTIONS,
  serveRpc,
  type ServiceContext,
} from '@iroha-ts/platform';
import { callerOf, Doorkeeper, type GuestList } from './doorkeeper.js';
import { PEER_MESSAGE_LIMITS, type StreamLimits } from './peer-options.js';
import type { PlaneTls } from './plane-tls.js';

export interface PeerListener extends Pick<RpcListener, 'address' | 'implementations'>, GuestList {
  readonly context: Pick<ServiceContext, 'name' | 'log' | 'signal' | 'metrics'>;
  readonly tls: PlaneTls;
  readonly meter: ServerInterceptor;
  readonly streams: StreamLimits;
}

/** Serves the same plane of other peers. Resolves with the function that stops it. */
export function listenToPeers(listener: PeerListener): Promise<() => Promise<void>> {
  const { context, tls, meter, streams } = listener;
  const keyPair = { private_key: tls.privateKeyPem, cert_chain: tls.certificatePem };
  const doorkeeper = new Doorkeeper(listener, context.metrics, streams.callsPerPeer);
  return serveRpc({
    ...listener,
    setting: `${context.name}.peer_address`,
    credentials: ServerCredentials.createSsl(tls.issuerPem, [keyPair], true),
    options: {
      ...SERVER_OPTIONS,
      ...PEER_MESSAGE_LIMITS,
      'grpc.max_concurrent_streams': streams.callsPerConnection,
      'grpc.max_connection_idle_ms': 30_000,
      interceptors: [receiveWindow(streams.windowBytes), meter, doorkeeper.intercept],
    },
    callerOf,
  });
}
