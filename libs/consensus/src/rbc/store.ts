import type { Hash } from '@iroha-ts/crypto';
import type { Node } from '../node.js';
import type { RbcStatus } from '../status.js';
import { Session } from './session.js';

const RECENT_EVICTIONS = 8;

/**
 * Rule R4: the payloads of this height, and the block committed at the last one. Past its limits it
 * evicts all but the pinned sessions and the one in use. Once the pinned ones alone reach a limit,
 * the pressure is hard and only blocks without transactions are proposed or backed.
 */
export class SessionStore {
  readonly recentEvictions: { readonly height: number; readonly blockHash: Hash }[] = [];
  readonly #node: Node;
  /** Oldest first. Replaced at each height: see "Garbage" in docs/performance.md. */
  #sessions = new Map<Hash, Session>();

  constructor(node: Node) {
    this.#node = node;
  }

  get size(): number {
    return this.#sessions.size;
  }

  get bytes(): number {
    return totalBytes([...this.#sessions.values()]);
  }

  get pressureLevel(): RbcStatus['pressureLevel'] {
    const sessions = [...this.#sessions.values()];
    if (this.#fill(sessions.filter(({ pinnedInView }) => pinnedInView !== null)) >= 1) return 2;
    return this.#fill(sessions) > 0.5 ? 1 : 0;
  }

  get(hash: Hash): Session | undefined {
    return this.#sessions.get(hash);
  }

  /** Only a signed proposal, a certificate or this peer itself may open a session. */
  open(height: number, hash: Hash): Session {
    const session = this.#sessions.get(hash) ?? new Session(height, hash);
    this.#sessions.set(hash, session);
    return session;
  }

  /** A block backed before the latest prepare certificate's view can only return as its block. */
  unpinBefore(view: number, certified: Hash): void {
    for (const session of this.#sessions.values()) {
      if (session.hash === certified || session.pinnedInView === null) continue;
      if (session.pinnedInView < view) session.pinnedInView = null;
    }
  }

  /** Keeps only the committed block, for validators that are still recovering it. */
  nextHeight(committed: Hash | null): void {
    const kept = new Map<Hash, Session>();
    for (const session of this.#sessions.values()) {
      session.pinnedInView = null;
      if (session.hash === committed) kept.set(session.hash, session);
      else this.#node.rbcCounters.sessionsPruned++;
    }
    this.#sessions = kept;
  }

  trim(inUse: Session | null): void {
    for (const session of this.#sessions.values()) {
      if (this.#fill([...this.#sessions.values()]) <= 1) return;
      if (session === inUse || session.pinnedInView !== null) continue;
      this.#sessions.delete(session.hash);
      this.#node.rbcCounters.evictions++;
      this.recentEvictions.push({ height: session.height, blockHash: session.hash });
      if (this.recentEvictions.length > RECENT_EVICTIONS) this.recentEvictions.shift();
    }
  }

  /** How full these sessions would make the store, where 1 is at a limit. */
  #fill(sessions: readonly Session[]): number {
    const { storeMaxSessions, storeMaxBytes } = this.#node.tuning;
    return Math.max(sessions.length / storeMaxSessions, totalBytes(sessions) / storeMaxBytes);
  }
}

function totalBytes(sessions: readonly Session[]): number {
  return sessions.reduce((sum, { bytes }) => sum + bytes, 0);
}
