import type { PublicKey } from '@iroha-ts/crypto';
import {
  type Address,
  errorMessage,
  formatAddress,
  type ServiceContext,
  sleep,
} from '@iroha-ts/platform';
import { AddressBook, type TrustedPeer } from './address-book.js';
import { dial } from './dial.js';
import type { FrameStream } from './frame-stream.js';
import { greetDialler, greetListener, type LinkIdentity, NetworkMismatch } from './handshake.js';
import { HandshakeBudget } from './handshake-budget.js';
import type { Links } from './links.js';
import { listen } from './listener.js';
import { PeerFault } from './peer-fault.js';
import type { Advert } from './peer-message.js';
import { createTlsIdentity } from './tls-identity.js';

export interface ConnectorOptions {
  readonly identity: LinkIdentity;
  readonly address: Address;
  readonly publicAddress: Address;
  readonly trusted: readonly TrustedPeer[];
  readonly allowedObservers: readonly PublicKey[];
  /** The peers that the ledger has registered, as far as this peer's chain has come. */
  readonly members: () => readonly PublicKey[];
  /** Most of the trusted peers proved that they are on another chain or genesis. */
  readonly onOutvoted: (peer: string, mismatch: NetworkMismatch) => void;
}

const BEAT_MS = 1000;
const BEATS_PER_ADVERT = 30;
const MAX_PENDING_HANDSHAKES = 128;
/** An unregistered peer keeps its link for this many beats, to learn of the block that removed it. */
const FAREWELL_BEATS = 3;

/** Decides whom this peer is linked with: it listens, dials, and follows the membership. */
export class Connector {
  readonly addresses: AddressBook;
  /** Set while the membership is known to be out of date, and so is no reason to leave a peer. */
  keepsTrusted = false;
  private running: Promise<void> | undefined;
  private readonly streams = new Set<FrameStream>();
  private readonly unproved = new Set<FrameStream>();
  private readonly dialling = new Set<PublicKey>();
  private readonly attempts = new Map<PublicKey, number>();
  private readonly unwelcomeBeats = new Map<PublicKey, number>();
  private readonly mismatched = new Set<PublicKey>();
  private readonly budget = new HandshakeBudget();

  constructor(
    private readonly context: ServiceContext,
    private readonly links: Links,
    private readonly options: ConnectorOptions,
  ) {
    this.addresses = new AddressBook(options.identity, options.publicAddress, options.trusted);
    links.onLinked((key) => links.send([key], { kind: 'Adverts', value: this.addresses.all() }));
    links.on('Adverts', (_from, adverts) => this.learn(adverts));
  }

  /** Keeps the links up until the service stops. A second call joins the first. */
  run(): Promise<void> {
    return (this.running ??= this.keepLinked());
  }

  private async keepLinked(): Promise<void> {
    const { signal } = this.context;
    const tls = await createTlsIdentity();
    const stopListening = await listen(this.options.address, tls, {
      onStream: (stream, remote) => void this.accept(stream, remote, tls.fingerprint),
      onOversized: (fault, remote) => this.links.record(fault, remote),
    });
    for (let beat = 1; !signal.aborted; beat += 1) {
      this.dialMissing();
      this.dropUnwelcome();
      this.links.beat();
      if (beat % BEATS_PER_ADVERT === 0) {
        this.links.send('everyone', { kind: 'Adverts', value: this.addresses.all() });
      }
      await sleep(BEAT_MS, signal);
    }
    for (const stream of this.streams) stream.close(new Error('this peer is stopping'));
    stopListening();
  }

  private admits(key: string): key is PublicKey {
    const { identity, members, allowedObservers } = this.options;
    const admitted: readonly string[] = [...members(), ...allowedObservers];
    return key !== identity.signer.publicKey && admitted.includes(key);
  }

  /**
   * Members, and the trusted peers for as long as this one needs a way in. A member that has its
   * links stops trusting a peer that the ledger has removed.
   */
  private sought(): Set<PublicKey> {
    const own = this.options.identity.signer.publicKey;
    const members = this.options.members();
    const settled =
      !this.keepsTrusted && members.includes(own) && members.some((key) => this.links.has(key));
    const trusted = this.addresses.trustedKeys().filter((key) => !settled || this.admits(key));
    return new Set([...members.filter((key) => key !== own), ...trusted]);
  }

  private dialMissing(): void {
    for (const key of this.sought()) {
      if (this.links.has(key) || this.dialling.has(key)) continue;
      const addresses = this.addresses.addressesOf(key);
      const attempt = this.attempts.get(key) ?? 0;
      const address = addresses[attempt % addresses.length];
      if (address === undefined) continue;
      this.attempts.set(key, attempt + 1);
      void this.connect(key, address);
    }
  }

  private dropUnwelcome(): void {
    const sought = this.sought();
    for (const key of this.links.keys()) {
      const beats = (this.unwelcomeBeats.get(key) ?? 0) + 1;
      const welcome = sought.has(key) || this.admits(key);
      if (welcome || beats > FAREWELL_BEATS) this.unwelcomeBeats.delete(key);
      else this.unwelcomeBeats.set(key, beats);
      if (!welcome && beats > FAREWELL_BEATS)
        this.links.drop(key, new Error('it is not registered'));
    }
    this.addresses.retain((key) => sought.has(key) || this.admits(key));
  }

  private learn(adverts: readonly Advert[]): void {
    const sought = this.sought();
    const news = adverts.filter(
      (advert) =>
        (sought.has(advert.key) || this.admits(advert.key)) && this.addresses.learn(advert),
    );
    if (news.length > 0) this.links.send('everyone', { kind: 'Adverts', value: news });
  }

  private async connect(key: PublicKey, address: Address): Promise<void> {
    const remote = `${key}@${formatAddress(address)}`;
    this.dialling.add(key);
    const cause = await dial(address, this.context.signal).then(
      ({ stream, fingerprint }) =>
        this.attend(stream, remote, async () => {
          await greetListener(stream, this.options.identity, key, fingerprint);
          this.attempts.delete(key);
          this.mismatched.delete(key);
          return key;
        }),
      (error: unknown) => error,
    );
    this.dialling.delete(key);
    if (cause instanceof NetworkMismatch && cause.subject !== 'protocol') {
      this.mismatched.add(key);
      const trusted = this.addresses.trustedKeys();
      const against = trusted.filter((other) => this.mismatched.has(other));
      if (against.length * 2 > trusted.length) this.options.onOutvoted(remote, cause);
    } else if (!(cause instanceof PeerFault) && (this.attempts.get(key) ?? 0) % 30 === 5) {
      // Peers start seconds apart, so the first failures are no news, and nor is every later one.
      this.context.log.warn({ remote, cause: errorMessage(cause) }, 'cannot link with a peer');
    }
  }

  private async accept(
    stream: FrameStream,
    remote: string,
    fingerprint: Uint8Array,
  ): Promise<void> {
    this.unproved.add(stream);
    if (this.unproved.size > MAX_PENDING_HANDSHAKES) {
      // The oldest makes way, so idle strangers cannot keep a real peer out.
      const [oldest = stream] = this.unproved;
      this.unproved.delete(oldest);
      oldest.close(new PeerFault('rate_limited', 'too many handshakes are under way'));
    }
    await this.attend(stream, remote, async () => {
      const key = await greetDialler(stream, this.options.identity, fingerprint, {
        admits: (claimed): claimed is PublicKey => this.admits(claimed),
        affordsProof: () => this.budget.take(remote),
      }).finally(() => this.unproved.delete(stream));
      this.budget.noteProved(remote);
      return key;
    });
  }

  /** Sees a stream through its handshake and its life, and gives the cause of its end. */
  private async attend(
    stream: FrameStream,
    remote: string,
    greet: () => Promise<PublicKey>,
  ): Promise<Error> {
    this.streams.add(stream);
    const cause = await greet()
      .then((key) => this.links.serve(key, stream))
      .catch((error: unknown) => error as Error);
    this.streams.delete(stream);
    stream.close(cause);
    if (cause instanceof PeerFault) this.links.record(cause, remote);
    return cause;
  }
}
