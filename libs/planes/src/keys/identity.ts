import {
  type Hash,
  parsePublicKey,
  PrivateKey,
  type PublicKey,
  type Signer,
} from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import type { ChainConstants, Plane } from '@iroha-ts/model';
import {
  errorMessage,
  requireSameChain,
  retry,
  type ServiceContext,
  unavailable,
} from '@iroha-ts/platform';
import type { PlaneLedger } from '../ledger/plane-ledger.js';
import type { Neighbours } from '../neighbours.js';
import { type PlaneTls, planeTls } from '../transport/plane-tls.js';

export interface PlaneIdentity {
  /** It names a provider or a host, because the service key can be replaced. */
  readonly peer: PublicKey;
  /** The service key. */
  readonly signer: Signer;
  readonly genesisHash: Hash;
  readonly constants: ChainConstants;
  readonly tls: PlaneTls;
}

/** Learns from the peer's own services who a plane is, and on which chain. */
export class IdentitySource {
  private known: PlaneIdentity | undefined;
  private problem = 'starting';

  constructor(
    private readonly context: ServiceContext,
    private readonly keys: Neighbours['keys'],
    private readonly ledger: PlaneLedger,
  ) {
    context.readiness.add('service key', () => (this.known ? undefined : this.problem));
  }

  get(): Promise<PlaneIdentity> {
    if (this.known) return Promise.resolve(this.known);
    return Promise.reject(unavailable(this.context.name, 'it is starting'));
  }

  /** Waits for Sumeragi and the executor. */
  async open(plane: Plane, chain: string, ownKey: PrivateKey | undefined): Promise<PlaneIdentity> {
    const { signal, log } = this.context;
    const [derived, { constants, genesis_hash: genesisHash }] = await retry(
      () => Promise.all([this.keys.deriveServiceKey({ plane }, { signal }), this.ledger.context()]),
      { signal, onFailure: (error) => (this.problem = errorMessage(error)) },
    );
    requireSameChain(chain, constants.chain, 'the executor');
    const key = ownKey ?? new PrivateKey('ed25519', derived.seed);
    const signer = nativeCrypto.signer(key);
    const tls = await planeTls(key);
    this.known = { peer: parsePublicKey(derived.peer), signer, genesisHash, constants, tls };
    log.info({ service_key: signer.publicKey }, 'plane started');
    return this.known;
  }
}
