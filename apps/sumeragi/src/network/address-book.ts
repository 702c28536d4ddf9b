import { encodeUtf8, quote } from '@iroha-ts/codec';
import type { PublicKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { type Address, formatAddress, parseAddress } from '@iroha-ts/platform';
import type { LinkIdentity } from './handshake.js';
import { PeerFault } from './peer-fault.js';
import { type Advert, MAX_ADVERTS } from './peer-message.js';

export interface TrustedPeer {
  readonly key: PublicKey;
  readonly address: Address;
}

/** A peer cannot make everyone verify and pass on its adverts more often than this. */
const MIN_ADVERT_INTERVAL_MS = 1000;

/** Where peers can be dialled: what the operator configured, and what they advertise. */
export class AddressBook {
  private readonly adverts = new Map<PublicKey, { advert: Advert; learntAtMs: number }>();
  private readonly own: Advert;

  constructor(
    private readonly identity: LinkIdentity,
    publicAddress: Address,
    private readonly trusted: readonly TrustedPeer[],
  ) {
    const { signer } = identity;
    const claim = { address: formatAddress(publicAddress), issued_at_ms: Date.now() };
    this.own = { key: signer.publicKey, ...claim, signature: signer.sign(this.messageOf(claim)) };
  }

  trustedKeys(): PublicKey[] {
    return [...new Set(this.trusted.map(({ key }) => key))].filter((key) => key !== this.own.key);
  }

  /** The configured addresses come first, since an advertised one may not be routable from here. */
  addressesOf(key: PublicKey): Address[] {
    const addresses = this.trusted.filter((peer) => peer.key === key).map((peer) => peer.address);
    const advertised = this.advertisedBy(key);
    if (advertised !== undefined && !addresses.map(formatAddress).includes(advertised)) {
      addresses.push(parseAddress(advertised));
    }
    return addresses;
  }

  advertisedBy(key: PublicKey): string | undefined {
    return this.adverts.get(key)?.advert.address;
  }

  all(): Advert[] {
    return [this.own, ...[...this.adverts.values()].map(({ advert }) => advert)].slice(
      0,
      MAX_ADVERTS,
    );
  }

  /** Keeps an advert that is newer than the one held, and says whether it did. */
  learn(advert: Advert): boolean {
    const held = this.adverts.get(advert.key);
    if (advert.key === this.own.key) return false;
    if (held && advert.issued_at_ms <= held.advert.issued_at_ms) return false;
    if (held && performance.now() - held.learntAtMs < MIN_ADVERT_INTERVAL_MS) return false;
    if (!nativeCrypto.verify(advert.key, this.messageOf(advert), advert.signature)) {
      throw new PeerFault('bad_signature', `a forged advert for ${advert.key}`);
    }
    try {
      parseAddress(advert.address);
    } catch {
      throw new PeerFault('malformed', `an advert for the address ${quote(advert.address)}`);
    }
    const copy = { ...advert, signature: Uint8Array.from(advert.signature) };
    this.adverts.set(advert.key, { advert: copy, learntAtMs: performance.now() });
    return true;
  }

  retain(wanted: (key: PublicKey) => boolean): void {
    for (const key of this.adverts.keys()) if (!wanted(key)) this.adverts.delete(key);
  }

  private messageOf({
    address,
    issued_at_ms,
  }: Pick<Advert, 'address' | 'issued_at_ms'>): Uint8Array {
    const { genesisHash } = this.identity;
    return encodeUtf8(`iroha_ts::v1::advert\0${genesisHash}\0${issued_at_ms}\0${address}`);
  }
}
