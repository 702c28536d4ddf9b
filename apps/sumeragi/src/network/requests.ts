import type { PublicKey } from '@iroha-ts/crypto';
import type { Links } from './links.js';
import type { PeerMessage } from './peer-message.js';

const POLL_MS = 100;
const FIRST_TIMEOUT_MS = 3000;
const MAX_TIMEOUT_MS = 120_000;

export interface RequestLimits {
  /** By default twice what this peer's last answer took, so a slow link gets through in the end. */
  readonly timeoutMs?: number;
  /** Polled. The request is given up once this is false. */
  readonly isWanted?: () => boolean;
}

/** One request at a time, matched to its answer by a tag. Answers nobody asked for are ignored. */
export class Requests<Tag, Answer> {
  private open: { peer: PublicKey; tag: Tag; settle: (answer?: Answer) => void } | undefined;
  private readonly lastTookMs = new Map<PublicKey, number>();

  constructor(
    private readonly links: Links,
    private readonly signal: AbortSignal,
  ) {}

  /** Undefined if the peer is too slow or goes away. */
  ask(
    peer: PublicKey,
    tag: Tag,
    request: PeerMessage,
    limits: RequestLimits = {},
  ): Promise<Answer | undefined> {
    const usualMs = Math.max(FIRST_TIMEOUT_MS, 2 * (this.lastTookMs.get(peer) ?? 0));
    const { timeoutMs = Math.min(usualMs, MAX_TIMEOUT_MS), isWanted } = limits;
    const startedMs = performance.now();
    return new Promise((resolve) => {
      const settle = (answer?: Answer): void => {
        clearInterval(timer);
        this.open = undefined;
        this.lastTookMs.set(peer, performance.now() - startedMs);
        resolve(answer);
      };
      const timer = setInterval(() => {
        const isOver = performance.now() - startedMs > timeoutMs || isWanted?.() === false;
        if (isOver || this.signal.aborted || !this.links.has(peer)) settle();
      }, POLL_MS);
      this.open = { peer, tag, settle };
      this.links.send([peer], request);
    });
  }

  answer(from: PublicKey, tag: Tag, answer: Answer): void {
    if (this.open?.peer === from && this.open.tag === tag) this.open.settle(answer);
  }
}
