import type { Hash } from '@iroha-ts/crypto';
import { blockHash, type BlockManifest, checkManifest, transactionHash } from '@iroha-ts/model';
import type { HeldBlock } from '../action.js';
import type { Chunk, SessionId } from '../message.js';
import type { HeightScope, Verdict } from '../scope.js';
import { Fetcher } from './fetcher.js';
import type { Session } from './session.js';
import type { SessionStore } from './store.js';

/**
 * Reliable broadcast of one height's payloads. Agreement names the one block that it needs, and
 * this finds it in the queue or recovers it from other validators. READY and DELIVER only steer
 * that recovery; finality never depends on them.
 */
export class Rbc {
  readonly #scope: HeightScope;
  readonly #store: SessionStore;
  #needed: Session | null = null;
  #fetcher: Fetcher | null = null;

  constructor(scope: HeightScope, store: SessionStore) {
    this.#scope = scope;
    this.#store = store;
  }

  get isMissingData(): boolean {
    return this.#fetcher !== null;
  }

  get wakeAtMs(): number {
    return this.#fetcher?.requestAtMs ?? Infinity;
  }

  /** Takes a checked manifest from the validator that proposes it. */
  offer(hash: Hash, manifest: BlockManifest, proposer: number): void {
    const session = this.#open(hash);
    session.ready.add(proposer);
    if (session.manifest) return;
    session.setManifest(manifest);
    if (session === this.#needed) this.lookUpMissing();
  }

  /** Takes a whole block that this peer built or stored. */
  hold({ hash, block, transactionHashes }: HeldBlock): void {
    const session = this.#open(hash);
    const { transactions, sections } = block.body;
    session.setManifest({ header: block.header, transaction_hashes: transactionHashes, sections });
    transactions.forEach((envelope, index) => session.put(index, envelope));
  }

  /** A certificate's signers hold its block. They are rotated so that requests spread over them. */
  certified(hash: Hash, signers: readonly number[]): void {
    const session = this.#open(hash);
    const start = this.#scope.committee.self ?? 0;
    for (const index of signers) if (index > start) session.ready.add(index);
    for (const index of signers) session.ready.add(index);
  }

  /** Whether this peer has room to keep a block until the height ends. */
  hasRoomFor({ hash, transactionHashes }: HeldBlock): boolean {
    if (transactionHashes.length === 0 || this.#store.pressureLevel < 2) return true;
    return this.#open(hash).pinnedInView !== null;
  }

  pin(hash: Hash, view: number): void {
    this.#open(hash).pinnedInView = view;
  }

  /** Makes this the block to find, and returns it if it is whole. */
  need(hash: Hash | null): HeldBlock | null {
    if (hash !== (this.#needed?.hash ?? null)) {
      this.#needed = hash === null ? null : this.#open(hash);
      this.#fetcher = null;
      this.lookUpMissing();
    }
    const session = this.#needed;
    this.#store.trim(session);
    if (!session || session.held || session.isOversized) this.#fetcher = null;
    else (this.#fetcher ??= new Fetcher(this.#scope, session)).poll();
    if (session?.held) this.#signal(session);
    return session?.held ?? null;
  }

  /** Rule R1: the queue is tried first, and again whenever it grows. */
  lookUpMissing(): void {
    this.#needed?.fillFrom(this.#scope.node.lookup);
  }

  /** Rule S14: a manifest is taken only if it matches the header of a block in the store. */
  receiveManifest(manifest: BlockManifest): Verdict {
    const { hasher } = this.#scope;
    const session = this.#store.get(blockHash(hasher, manifest.header));
    if (!session) return 'unknown_block';
    if (session.manifest) return 'duplicate';
    if (checkManifest(hasher, manifest) !== undefined) return 'invalid';
    session.setManifest(manifest);
    session.fillFrom(this.#scope.node.lookup);
    if (this.#fetcher?.session === session) this.#fetcher.restart();
    return undefined;
  }

  /** Rule S14: a transaction is taken only if it has the hash that the manifest gives for it. */
  receiveChunk({ block_hash, transactions }: Chunk): Verdict {
    const { crypto, rbcCounters } = this.#scope.node;
    const session = this.#store.get(block_hash);
    if (!session?.manifest) return 'unknown_block';
    const bytesBefore = session.payloadBytes;
    for (const { index, envelope } of transactions) {
      if (session.isOversized) break;
      if (!session.missing.has(index)) continue;
      const expected = session.manifest.transaction_hashes[index];
      if (hashOrNothing(() => transactionHash(envelope, crypto)) !== expected) return 'invalid';
      // A copy, so that a few bytes cannot keep a large message in memory.
      session.put(index, new Uint8Array(envelope));
      session.recovered = true;
      rbcCounters.recoveredTransactions++;
    }
    if (session.payloadBytes === bytesBefore) return 'duplicate';
    rbcCounters.chunksReceived++;
    if (this.#fetcher?.session === session)
      this.#fetcher.progressed(session.payloadBytes - bytesBefore);
    return undefined;
  }

  /** A READY message, or a Prepare vote, which says as much. */
  receiveReady(sender: number, { block_hash }: Pick<SessionId, 'block_hash'>): Verdict {
    const session = this.#store.get(block_hash);
    if (!session) return 'unknown_block';
    if (session.ready.has(sender)) return 'duplicate';
    session.ready.add(sender);
    return undefined;
  }

  receiveDeliver(sender: number, { block_hash }: SessionId): Verdict {
    const session = this.#store.get(block_hash);
    if (!session) return 'unknown_block';
    if (session.deliverers.has(sender)) return 'duplicate';
    session.deliverers.add(sender);
    session.ready.add(sender);
    if (this.#fetcher?.session === session) this.#fetcher.askNow(sender);
    return undefined;
  }

  /**
   * Rule R6: a payload that gossip brought needs no signal beyond the votes. One that had to be
   * recovered is probably missing elsewhere too, so its new holder sends READY, and DELIVER once it
   * knows of a quorum of holders.
   */
  #signal(session: Session): void {
    const { committee, context, node } = this.#scope;
    if (session.signalled === 'delivered' || committee.self === null) return;
    const isAnnounced = session.recovered && context.parameters.sumeragi.da_enabled;
    const value = { height: session.height, block_hash: session.hash };
    if (session.signalled === 'nothing') {
      session.signalled = 'ready';
      session.ready.add(committee.self);
      node.rbcCounters[isAnnounced ? 'readyBroadcasts' : 'readyBroadcastsSkipped']++;
      if (isAnnounced) this.#scope.send(committee.others, { kind: 'Ready', value });
    }
    if (!committee.isQuorum([...session.ready])) return;
    session.signalled = 'delivered';
    node.rbcCounters.payloadBytesDelivered += session.payloadBytes;
    const lacking = committee.others.filter((index) => !session.ready.has(index));
    if (!isAnnounced || lacking.length === 0) return;
    node.rbcCounters.deliverBroadcasts++;
    this.#scope.send(lacking, { kind: 'Deliver', value });
  }

  #open(hash: Hash): Session {
    return this.#store.open(this.#scope.context.height, hash);
  }
}

/** An envelope of an unknown dialect has no hash. */
function hashOrNothing(hash: () => Hash): Hash | null {
  try {
    return hash();
  } catch {
    return null;
  }
}
