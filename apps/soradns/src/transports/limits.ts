import type { Server, Socket } from 'node:net';
import { addressMatcher, subscriberOf, TokenBuckets } from '@iroha-ts/platform';
import type { Counter } from 'prom-client';
import type { ResolverSettings } from '../config.js';

/** A connection that brings no whole query for this long is closed, as RFC 7766 advises. */
export const IDLE_TIMEOUT_MS = 10_000;
/** So that a busy client does not keep a place for ever. */
const MAX_CONNECTION_AGE_MS = 5 * 60_000;
const CONNECTIONS_FOR_ONE_CLIENT = 16;

export type DropReason = 'rate' | 'connections' | 'malformed';
type LimitSettings = Pick<ResolverSettings, 'rate_limit' | 'max_connections'>;

/** How much one client, and all of them, may ask of the resolver. */
export class ClientLimits {
  private readonly isExempt: (address: string) => boolean;
  /** Anyone can forge a datagram's source, so a victim's own connections are counted apart. */
  private readonly buckets: Readonly<Record<'datagram' | 'stream', TokenBuckets>> | undefined;
  private readonly sockets = new Set<Socket>();
  private readonly socketsByClient = new Map<string, number>();

  constructor(
    private readonly settings: LimitSettings,
    private readonly dropped: Counter<'reason'>,
  ) {
    const { per_second, burst, exempt } = settings.rate_limit;
    const buckets = (): TokenBuckets => new TokenBuckets(per_second, burst);
    this.isExempt = addressMatcher(exempt);
    this.buckets = per_second > 0 ? { datagram: buckets(), stream: buckets() } : undefined;
  }

  get connections(): number {
    return this.sockets.size;
  }

  drop(reason: DropReason): void {
    this.dropped.inc({ reason });
  }

  /** Datagrams count against the whole /24, which is what a flood of replies would hit. */
  admits(kind: 'datagram' | 'stream', address: string): boolean {
    if (!this.buckets || this.isExempt(address)) return true;
    const client = subscriberOf(address);
    const key = kind === 'datagram' ? client.replace(/\.\d+$/, '') : client;
    const isAdmitted = this.buckets[kind].take(key, 1, performance.now()) === 0;
    if (!isAdmitted) this.drop('rate');
    return isAdmitted;
  }

  /** Closes the server's connections that are too many, or too old. */
  guard(server: Server): void {
    server.prependListener('connection', (socket: Socket) => {
      socket.on('error', () => socket.destroy());
      const address = socket.remoteAddress ?? '';
      const client = subscriberOf(address);
      const held = this.socketsByClient.get(client) ?? 0;
      const hasEnough = held >= CONNECTIONS_FOR_ONE_CLIENT && !this.isExempt(address);
      if (hasEnough || this.sockets.size >= this.settings.max_connections) {
        this.drop('connections');
        socket.destroy();
      } else this.hold(socket, client);
    });
  }

  closeConnections(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  private hold(socket: Socket, client: string): void {
    const count = (change: number): void => {
      const held = (this.socketsByClient.get(client) ?? 0) + change;
      if (held === 0) this.socketsByClient.delete(client);
      else this.socketsByClient.set(client, held);
    };
    const ageLimit = setTimeout(() => socket.destroy(), MAX_CONNECTION_AGE_MS).unref();
    this.sockets.add(socket);
    count(1);
    socket.once('close', () => {
      clearTimeout(ageLimit);
      this.sockets.delete(socket);
      count(-1);
    });
  }
}
