import { status } from '@grpc/grpc-js';
import { InstructionFrame, type ServiceKey } from '@iroha-ts/model';
import { RpcError, type ServiceContext, unavailable } from '@iroha-ts/platform';
import { type Submitter, TransactionRejected } from '../ledger/submitter.js';
import type { Neighbours } from '../neighbours.js';
import type { Directory, Listing } from './directory.js';
import type { IdentitySource, PlaneIdentity } from './identity.js';
import { ObserverPass } from './observer-pass.js';

/** What a plane's settings say of it. */
export type Claim = Pick<ServiceKey, 'plane' | 'address' | 'gateway_url'>;

export interface RegistrationModules {
  readonly context: ServiceContext;
  readonly directory: Directory;
  readonly identity: IdentitySource;
  readonly submitter: Submitter;
  readonly keys: Neighbours['keys'];
}

/** Keeps a plane's own key in the ledger, from the moment that the chain has a use for it. */
export class Registration {
  private wasAnchored = false;
  private anchoring: Promise<void> | undefined;
  private readonly pass = new ObserverPass(async () =>
    this.certify(await this.modules.identity.get()),
  );

  constructor(
    private readonly claim: Claim,
    private readonly modules: RegistrationModules,
  ) {}

  async ensure(): Promise<void> {
    const { directory, identity } = this.modules;
    const self = await identity.get();
    if (this.isAnchored(await directory.current(), self)) return;
    await (this.anchoring ??= this.anchor(self).finally(() => (this.anchoring = undefined)));
  }

  /** Makes this plane known to those that it calls. An observer gets the certificate to show them. */
  async introduce(): Promise<Uint8Array | undefined> {
    const { directory, identity } = this.modules;
    const { peers } = await directory.current();
    if (!peers.includes((await identity.get()).peer)) return this.pass.get();
    await this.ensure();
    return undefined;
  }

  /** Follows any peer that has registered this plane. A chain where none has stays idle. */
  async keepUp(): Promise<void> {
    const { context, directory, identity } = this.modules;
    const { peers, services } = await directory.refresh();
    if (services.length === 0 || !peers.includes((await identity.get()).peer)) return;
    try {
      await this.ensure();
    } catch (error) {
      if (!(error instanceof RpcError) || error.code !== 'service_key_replaced') throw error;
      context.log.error({ reason: error.code }, error.message);
    }
  }

  private async anchor(self: PlaneIdentity): Promise<void> {
    const { context, directory, submitter } = this.modules;
    const listing = await directory.refresh();
    if (this.isAnchored(listing, self)) return;
    this.requireEntitled(listing, self);
    const instruction = await this.certify(self);
    let rejection: TransactionRejected | undefined;
    try {
      await submitter.submit([InstructionFrame.decode(instruction)]);
    } catch (error) {
      if (!(error instanceof TransactionRejected)) throw error;
      rejection = error;
    }
    // Another replica of this plane may have come first.
    if (!this.isAnchored(await directory.refresh(), self) && rejection) {
      // A later block has room for it, so the caller should try again.
      throw rejection.code === 'limit_exceeded'
        ? unavailable(this.claim.plane, rejection.message)
        : rejection;
    }
    context.log.info(
      { service_key: self.signer.publicKey, address: this.claim.address },
      'service key registered',
    );
  }

  private async certify({ signer }: PlaneIdentity): Promise<Uint8Array> {
    const { keys, context } = this.modules;
    const { plane, address, gateway_url } = this.claim;
    const request = {
      plane,
      key: signer.publicKey,
      address: address ?? '',
      gatewayUrl: gateway_url ?? '',
    };
    return (await keys.certifyServiceKey(request, { signal: context.signal })).instruction;
  }

  /** A process says its addresses once, so that two with different settings do not take turns. */
  private isAnchored({ services }: Listing, { peer, signer }: PlaneIdentity): boolean {
    const own = services.find((service) => service.peer === peer);
    if (own?.key !== signer.publicKey) return false;
    const { address, gateway_url } = this.claim;
    return (this.wasAnchored ||= own.address === address && own.gateway_url === gateway_url);
  }

  private requireEntitled({ peers, services }: Listing, { peer }: PlaneIdentity): void {
    const { plane } = this.claim;
    if (!peers.includes(peer)) {
      const message = `this peer is not registered, so its ${plane} service cannot write to the ledger`;
      throw new RpcError(status.FAILED_PRECONDITION, 'not_a_registered_peer', message);
    }
    const successor = this.wasAnchored && services.find((service) => service.peer === peer);
    if (successor) {
      const message = `the ${plane} service key of this peer has been replaced by ${successor.key}`;
      throw new RpcError(status.FAILED_PRECONDITION, 'service_key_replaced', message);
    }
  }
}
