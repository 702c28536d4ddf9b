import type { Hash, PublicKey } from '@iroha-ts/crypto';
import type { TransactionEnvelope } from '@iroha-ts/model';
import { lingerMs, type ServiceContext } from '@iroha-ts/platform';
import { every } from '../background.js';
import type { Links } from '../network/links.js';
import {
  MAX_ANNOUNCED_PAYLOADS,
  MAX_GOSSIP_TRANSACTIONS,
  type MessageOf,
} from '../network/peer-message.js';
import type { Backlog } from './backlog.js';
import type { QueuedTransaction, TransactionQueue } from './transaction-queue.js';

export const ANNOUNCE_INTERVAL_MS = 1000;
/** While the queue moves, its oldest are about to be committed, and few of them are missing anywhere. */
const ANNOUNCED_WHILE_MOVING = 256;
const MESSAGE_BYTES = 256 * 1024;
const MAX_WANTED_BYTES = 8 * 1024 * 1024;

/**
 * The peer that accepts a transaction sends it to everyone. Whoever still holds it a while later
 * announces it, which repairs lost messages and full queues and reaches peers with no direct link.
 */
export class Gossip {
  private fresh: QueuedTransaction[] = [];
  private lingering: NodeJS.Timeout | undefined;
  private lastOldest: Hash | undefined;
  private readonly servedAtMs = new Map<PublicKey, number>();

  constructor(
    context: ServiceContext,
    private readonly links: Links,
    private readonly queue: TransactionQueue,
    private readonly backlog: Backlog,
  ) {
    links.on('Announce', (from, payloads) => this.want(from, payloads));
    links.on('Want', (from, digests) => this.serve(from, digests));
    every(context, ANNOUNCE_INTERVAL_MS, () => this.announce());
  }

  spread(transaction: QueuedTransaction): void {
    this.fresh.push(transaction);
    // A message costs more than its bytes, so new transactions wait a little for company.
    this.lingering ??= setTimeout(() => this.flush(), lingerMs(5, 40));
  }

  /** Sends what lingers now, so that it arrives no later than a proposal that names it. */
  flush(): void {
    clearTimeout(this.lingering);
    this.lingering = undefined;
    this.send('everyone', this.fresh);
    this.fresh = [];
  }

  private send(
    to: readonly PublicKey[] | 'everyone',
    transactions: readonly QueuedTransaction[],
  ): void {
    let value: TransactionEnvelope[] = [];
    let bytes = 0;
    for (const [index, { envelope }] of transactions.entries()) {
      value.push(envelope);
      bytes += envelope.length;
      const isFull = value.length === MAX_GOSSIP_TRANSACTIONS || bytes >= MESSAGE_BYTES;
      if (!isFull && index < transactions.length - 1) continue;
      this.links.send(to, { kind: 'Transactions', value });
      value = [];
      bytes = 0;
    }
  }

  private announce(): void {
    const waitedSinceMs = Date.now() - ANNOUNCE_INTERVAL_MS;
    const [oldest] = this.queue.values();
    const most = oldest?.hash === this.lastOldest ? MAX_ANNOUNCED_PAYLOADS : ANNOUNCED_WHILE_MOVING;
    this.lastOldest = oldest?.hash;
    const value = [];
    for (const { payloadDigest, expiresAtMs, queuedAtMs } of this.queue.values()) {
      if (value.length === most) break;
      if (queuedAtMs < waitedSinceMs)
        value.push({ payload_digest: payloadDigest, expires_at_ms: expiresAtMs });
    }
    if (value.length > 0) this.links.send('everyone', { kind: 'Announce', value });
  }

  private want(from: PublicKey, payloads: MessageOf<'Announce'>): void {
    // What is announced may well be in the backlog, which is not indexed by payload.
    if (this.backlog.bytesFrom(from) > MESSAGE_BYTES) return;
    const { queue } = this;
    const value = payloads
      .filter((payload) => !queue.refusalOfPayload(payload.payload_digest, payload.expires_at_ms))
      .slice(0, queue.room)
      .map((payload) => payload.payload_digest);
    if (value.length > 0) this.links.send([from], { kind: 'Want', value });
  }

  /** A request is small and its answer large, so each peer is served once for each announcement. */
  private serve(from: PublicKey, digests: readonly Hash[]): void {
    const nowMs = performance.now();
    if (nowMs - (this.servedAtMs.get(from) ?? -Infinity) < ANNOUNCE_INTERVAL_MS / 2) return;
    this.servedAtMs.set(from, nowMs);
    const wanted: QueuedTransaction[] = [];
    let bytes = 0;
    for (const digest of digests) {
      const transaction = this.queue.withPayload(digest);
      if (transaction === undefined || bytes >= MAX_WANTED_BYTES) continue;
      wanted.push(transaction);
      bytes += transaction.envelope.length;
    }
    this.send([from], wanted);
  }
}
