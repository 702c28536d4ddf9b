import {
  type Metadata,
  ServerCredentials,
  ServerInterceptingCall,
  type ServerInterceptor,
  status,
} from '@grpc/grpc-js';
import type { PublicKey } from '@iroha-ts/crypto';
import {
  receiveWindow,
  RpcError,
  type RpcListener,
  SERVER_OPTIONS,
  serveRpc,
  type ServiceContext,
  toGrpcStatus,
} from '@iroha-ts/platform';
import { Counter } from 'prom-client';
import type { Directory, Listing } from '../keys/directory.js';
import { PEER_MESSAGE_LIMITS, PEER_WINDOW_BYTES } from './peer-options.js';
import { type PlaneTls, serviceKeyIn } from './plane-tls.js';

export interface PeerListener extends Pick<RpcListener, 'address' | 'implementations'> {
  readonly context: Pick<ServiceContext, 'name' | 'log' | 'signal' | 'metrics'>;
  readonly tls: PlaneTls;
  readonly directory: Pick<Directory, 'until'>;
  readonly meter: ServerInterceptor;
}

const CALLER = 'iroha-caller';
/** On one connection. A client holds further calls back until one ends. */
const MAX_STREAMS = 32;
/** Of all of one peer's connections. */
const MAX_CALLS_PER_PEER = 128;
/** A caller that has just registered may be a block ahead of this peer. */
const NEWCOMER_WAIT_MS = 2000;
const MAX_WAITING_CALLS = 64;

/** Serves the same plane of other peers. Resolves with the function that stops it. */
export function listenToPeers(listener: PeerListener): Promise<() => Promise<void>> {
  const { context, tls, meter } = listener;
  const keyPair = { private_key: tls.privateKeyPem, cert_chain: tls.certificatePem };
  const doorkeeper = new Doorkeeper(listener);
  return serveRpc({
    ...listener,
    setting: `${context.name}.peer_address`,
    credentials: ServerCredentials.createSsl(tls.issuerPem, [keyPair], true),
    options: {
      ...SERVER_OPTIONS,
      ...PEER_MESSAGE_LIMITS,
      'grpc.max_concurrent_streams': MAX_STREAMS,
      'grpc.max_connection_idle_ms': 30_000,
      interceptors: [receiveWindow(PEER_WINDOW_BYTES), meter, doorkeeper.intercept],
    },
    peerOf: (metadata) => metadata.get(CALLER)[0] as PublicKey,
  });
}

/** Judges every call as its headers arrive, so a key that lapses is refused on an open connection. */
class Doorkeeper {
  private readonly calls = new Map<PublicKey, number>();
  private readonly refusals: Counter<'reason'>;
  private waiting = 0;

  constructor(private readonly listener: PeerListener) {
    this.refusals = new Counter({
      name: 'plane_calls_refused_total',
      help: 'Calls from other peers that were refused before their request was read',
      labelNames: ['reason'],
      registers: [listener.context.metrics],
    });
  }

  readonly intercept: ServerInterceptor = (_method, call) => {
    let hasEnded = false;
    let release = (): void => undefined;
    const admit = async (
      metadata: Metadata,
      proceed: (metadata: Metadata) => void,
    ): Promise<void> => {
      const peer = await this.peerBehind(call.getAuthContext().sslPeerCertificate?.raw);
      if (hasEnded) return;
      release = this.count(peer);
      metadata.set(CALLER, peer);
      proceed(metadata);
    };
    const refuse = (error: unknown): void => {
      const refusal = error instanceof RpcError ? error : unknownKey();
      this.refusals.inc({ reason: refusal.code });
      call.sendStatus(toGrpcStatus(refusal));
    };
    return new ServerInterceptingCall(call, {
      start: (listen) =>
        listen({
          onReceiveMetadata: (metadata, proceed) => void admit(metadata, proceed).catch(refuse),
          // Every call is cancelled in the end, also one that has had its answer.
          onCancel: () => {
            if (!hasEnded) release();
            hasEnded = true;
          },
        }),
    });
  };

  private async peerBehind(certificate: Buffer | undefined): Promise<PublicKey> {
    const key = certificate && serviceKeyIn(certificate);
    const peerIn = ({ services }: Listing): PublicKey | undefined =>
      services.find((service) => service.key === key)?.peer;
    const waitMs = key && this.waiting < MAX_WAITING_CALLS ? NEWCOMER_WAIT_MS : 0;
    this.waiting++;
    try {
      const isListed = (listing: Listing): boolean => peerIn(listing) !== undefined;
      const peer = peerIn(await this.listener.directory.until(isListed, waitMs));
      if (peer === undefined) throw unknownKey();
      return peer;
    } finally {
      this.waiting--;
    }
  }

  /** Gives the function that takes the call off the count. */
  private count(peer: PublicKey): () => void {
    const open = this.calls.get(peer) ?? 0;
    if (open >= MAX_CALLS_PER_PEER) {
      const message = `this peer has ${MAX_CALLS_PER_PEER} calls in progress already`;
      throw new RpcError(status.RESOURCE_EXHAUSTED, 'too_many_calls', message);
    }
    this.calls.set(peer, open + 1);
    return () => {
      const left = (this.calls.get(peer) ?? 1) - 1;
      if (left === 0) this.calls.delete(peer);
      else this.calls.set(peer, left);
    };
  }
}

function unknownKey(): RpcError {
  const message = "the caller's key is not in this peer's ledger as a service key of this plane";
  return new RpcError(status.UNAUTHENTICATED, 'unknown_service_key', message);
}
