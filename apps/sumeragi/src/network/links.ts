import type { PublicKey } from '@iroha-ts/crypto';
import { errorMessage, type ServiceContext } from '@iroha-ts/platform';
import { Counter, Gauge } from 'prom-client';
import { ClockSamples } from './clock-samples.js';
import type { FrameStream } from './frame-stream.js';
import type { Lane } from './framing.js';
import { encodeMessage, Link } from './link.js';
import { FAULTS, PeerFault } from './peer-fault.js';
import type { MessageKind, MessageOf, PeerMessage } from './peer-message.js';
import { TokenBucket } from './token-bucket.js';

/** Two peers that dial each other at once have two links, and a restart adds one for a while. */
const MAX_LINKS_PER_PEER = 3;
const BULK: ReadonlySet<MessageKind> = new Set([
  'Transactions',
  'Announce',
  'Blocks',
  'SnapshotAnswer',
]);

/** A handler may throw a `PeerFault`, which ends the link. */
type Handler<Kind extends MessageKind> = (from: PublicKey, value: MessageOf<Kind>) => void;

/** The peers that are connected now, and the messages to and from them. Sending is best effort. */
export class Links {
  readonly clocks = new ClockSamples();
  /** Newest first. Only the newest is sent on, since an older one may lead to a dead process. */
  private readonly byKey = new Map<PublicKey, Link[]>();
  private readonly handlers = new Map<MessageKind, ((from: PublicKey, value: never) => void)[]>();
  private readonly linkedListeners: ((key: PublicKey) => void)[] = [];
  private readonly faultLogs = new TokenBucket(10, 0.2);
  private readonly faults: Counter<'reason'>;
  private readonly unsent: Counter<'lane'>;

  constructor(
    private readonly context: ServiceContext,
    private readonly committedHeight: () => number,
  ) {
    const registers = [context.metrics];
    this.faults = new Counter({
      name: 'p2p_dropped_connections_total',
      help: 'Peer connections refused or ended for a fault',
      labelNames: ['reason'],
      registers,
    });
    for (const reason of FAULTS) this.faults.inc({ reason }, 0);
    this.unsent = new Counter({
      name: 'p2p_unsent_messages_total',
      help: 'Messages dropped because a peer read too slowly',
      labelNames: ['lane'],
      registers,
    });
    const connected: Gauge = new Gauge({
      name: 'p2p_connected_peers',
      help: 'Peers with an authenticated link',
      collect: () => connected.set(this.byKey.size),
      registers,
    });
  }

  keys(): PublicKey[] {
    return [...this.byKey.keys()];
  }

  has(key: PublicKey): boolean {
    return this.byKey.has(key);
  }

  on<Kind extends MessageKind>(kind: Kind, handler: Handler<Kind>): void {
    this.handlers.set(kind, [...(this.handlers.get(kind) ?? []), handler]);
  }

  /** Called for each new link, also one to a peer that already had one. */
  onLinked(listener: (key: PublicKey) => void): void {
    this.linkedListeners.push(listener);
  }

  send(to: readonly PublicKey[] | 'everyone', message: PeerMessage): void {
    const lane: Lane = BULK.has(message.kind) ? 'bulk' : 'urgent';
    let encoded: Uint8Array | undefined;
    for (const key of to === 'everyone' ? this.byKey.keys() : to) {
      const link = this.byKey.get(key)?.[0];
      if (link?.send(lane, (encoded ??= encodeMessage(message))) === false)
        this.unsent.inc({ lane });
    }
  }

  /** Serves an authenticated stream until it ends, and then rejects with the cause. */
  async serve(key: PublicKey, stream: FrameStream): Promise<never> {
    const link = new Link(key, stream);
    const links = [link, ...(this.byKey.get(key) ?? [])];
    this.byKey.set(key, links);
    links[MAX_LINKS_PER_PEER]?.close(new Error('newer links replaced it'));
    if (links.length === 1) this.context.log.info({ peer: key }, 'peer connected');
    link.beat(this.committedHeight());
    for (const listener of this.linkedListeners) listener(key);
    try {
      return await link.run({
        onMessage: (message) => this.dispatch(key, message),
        onClockSample: (sample) => this.clocks.add(key, sample),
      });
    } catch (error) {
      this.remove(link, error);
      throw error;
    }
  }

  beat(): void {
    const height = this.committedHeight();
    for (const links of this.byKey.values()) for (const link of links) link.beat(height);
  }

  drop(key: PublicKey, cause: Error): void {
    for (const link of this.byKey.get(key) ?? []) link.close(cause);
  }

  /** Drops a peer for a fault that was found some time after its message, when it may have left. */
  condemn(key: PublicKey, fault: PeerFault): void {
    if (this.has(key)) this.drop(key, fault);
    else this.record(fault, key);
  }

  /** Counts a fault, and logs it unless there is a flood of them. */
  record(fault: PeerFault, remote: string): void {
    this.faults.inc({ reason: fault.fault });
    if (!this.faultLogs.take()) return;
    const fields = { remote, reason: fault.fault, cause: fault.message };
    this.context.log.warn(fields, 'dropped a peer connection');
  }

  private dispatch(from: PublicKey, message: PeerMessage): void {
    try {
      for (const handler of this.handlers.get(message.kind) ?? []) {
        handler(from, message.value as never);
      }
    } catch (error) {
      if (!(error instanceof PeerFault)) {
        this.context.log.error({ err: error, peer: from, kind: message.kind }, 'a handler failed');
      }
      throw error;
    }
  }

  private remove(link: Link, cause: unknown): void {
    const rest = (this.byKey.get(link.key) ?? []).filter((other) => other !== link);
    if (rest.length > 0) {
      this.byKey.set(link.key, rest);
      return;
    }
    this.byKey.delete(link.key);
    this.clocks.forget(link.key);
    this.context.log.info({ peer: link.key, cause: errorMessage(cause) }, 'peer disconnected');
  }
}
