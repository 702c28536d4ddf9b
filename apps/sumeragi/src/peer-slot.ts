import { type ServiceContext, unavailable } from '@iroha-ts/platform';
import type { Peer } from './peer.js';

/** The gRPC listener is up before the peer has recovered its queue, and must not answer for it. */
export class PeerSlot {
  private peer: Peer | undefined;

  constructor(context: ServiceContext) {
    context.readiness.add('peer', () => (this.peer ? undefined : 'starting'));
  }

  fill(peer: Peer): void {
    this.peer = peer;
  }

  get(): Peer {
    if (this.peer === undefined) throw unavailable('sumeragi', 'it is starting');
    return this.peer;
  }
}
