import {
  type Metadata,
  ServerInterceptingCall,
  type ServerInterceptor,
  status,
} from '@grpc/grpc-js';
import type { PublicKey } from '@iroha-ts/crypto';
import { type Caller, RpcError, toGrpcStatus, startAtZero } from '@iroha-ts/platform';
import { Counter, type Registry } from 'prom-client';
import type { Directory, Listing } from '../keys/directory.js';
import type { ObserverCheck } from '../keys/observer-pass.js';
import { CERTIFICATE_HEADER } from './peer-options.js';
import { serviceKeyIn } from './plane-tls.js';

export interface GuestList {
  readonly directory: Pick<Directory, 'until'>;
  readonly observers: Pick<ObserverCheck, 'observerBehind'>;
}

/** The doorkeeper sets both on every call, over whatever the caller wrote. */
const PEER_HEADER = 'iroha-caller';
const ROLE_HEADER = 'iroha-caller-role';
/** A caller that has just registered may be a block ahead of this peer. */
const NEWCOMER_WAIT_MS = 2000;
const MAX_WAITING_CALLS = 64;

export function callerOf(metadata: Metadata): Caller {
  const peer = metadata.get(PEER_HEADER)[0] as PublicKey;
  return { peer, isObserver: metadata.get(ROLE_HEADER)[0] === 'observer' };
}

/** Judges every call as its headers arrive, so a key that lapses is refused on an open connection. */
export class Doorkeeper {
  private readonly calls = new Map<PublicKey, number>();
  private readonly refusals: Counter<'reason'>;
  private waiting = 0;

  constructor(
    private readonly guests: GuestList,
    metrics: Registry,
    private readonly callsPerPeer: number,
  ) {
    this.refusals = new Counter({
      name: 'plane_calls_refused_total',
      help: 'Calls from other peers that were refused before their request was read',
      labelNames: ['reason'],
      registers: [metrics],
    });
    startAtZero(this.refusals, 'reason', ['unknown_service_key', 'too_many_calls']);
  }

  readonly intercept: ServerInterceptor = (_method, call) => {
    let hasEnded = false;
    let release = (): void => undefined;
    const admit = async (
      metadata: Metadata,
      proceed: (metadata: Metadata) => void,
    ): Promise<void> => {
      const tlsCertificate = call.getAuthContext().sslPeerCertificate?.raw;
      const key = tlsCertificate && serviceKeyIn(tlsCertificate);
      if (!key) throw unknownKey();
      const observer = this.observerBehind(key, metadata);
      const peer = observer ?? (await this.peerBehind(key));
      if (hasEnded) return;
      release = this.count(peer);
      metadata.set(PEER_HEADER, peer);
      metadata.set(ROLE_HEADER, observer ? 'observer' : 'peer');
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

  private observerBehind(key: PublicKey, metadata: Metadata): PublicKey | undefined {
    const [shown] = metadata.get(CERTIFICATE_HEADER);
    return Buffer.isBuffer(shown) ? this.guests.observers.observerBehind(key, shown) : undefined;
  }

  private async peerBehind(key: PublicKey): Promise<PublicKey> {
    const peerIn = ({ services }: Listing): PublicKey | undefined =>
      services.find((service) => service.key === key)?.peer;
    const waitMs = this.waiting < MAX_WAITING_CALLS ? NEWCOMER_WAIT_MS : 0;
    this.waiting++;
    try {
      const isListed = (listing: Listing): boolean => peerIn(listing) !== undefined;
      const peer = peerIn(await this.guests.directory.until(isListed, waitMs));
      if (peer === undefined) throw unknownKey();
      return peer;
    } finally {
      this.waiting--;
    }
  }

  /** Gives the function that takes the call off the count. */
  private count(peer: PublicKey): () => void {
    const open = this.calls.get(peer) ?? 0;
    if (open >= this.callsPerPeer) {
      const message = `this peer has ${this.callsPerPeer} calls in progress already`;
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
  const message =
    "the caller's key is neither a service key of this plane in the ledger nor an allowed observer's";
  return new RpcError(status.UNAUTHENTICATED, 'unknown_service_key', message);
}
