import type { PublicKey } from '@iroha-ts/crypto';
import type { Links } from './links.js';
import type { PeerMessage } from './peer-message.js';

const POLL_MS = 100;
const FIRST_TIMEOUT_MS = 3000;
const MAX_TIMEOUT_MS = 120_000;

/** One request at a time, matched to its answer by a tag. Answers nobody asked for are ignored. */
export class Requests<Tag, Answer> {
  private open: { peer: PublicKey; tag: Tag; settle: (answer?: Answer) => void } | undefined;
  /** Doubles after each timeout, so that a large answer gets through a slow link in the end. */
  private timeoutMs = FIRST_TIMEOUT_MS;

  constructor(
    private readonly links: Links,
    private readonly signal: AbortSignal,
  ) {}

  /** Undefined if the peer is too slow or goes away. */
  ask(peer: PublicKey, tag: Tag, request: PeerMessage): Promise<Answer | undefined> {
    const startedMs = performance.now();
    return new Promise((resolve) => {
      const settle = (answer?: Answer): void => {
        clearInterval(timer);
        this.open = undefined;
        const tookMs = performance.now() - startedMs;
        this.timeoutMs = Math.min(MAX_TIMEOUT_MS, Math.max(FIRST_TIMEOUT_MS, 2 * tookMs));
        resolve(answer);
      };
      const timer = setInterval(() => {
        const late = performance.now() - startedMs > this.timeoutMs;
        if (late || this.signal.aborted || !this.links.has(peer)) settle();
      }, POLL_MS);
      this.open = { peer, tag, settle };
      this.links.send([peer], request);
    });
  }

  answer(from: PublicKey, tag: Tag, answer: Answer): void {
    if (this.open?.peer === from && this.open.tag === tag) this.open.settle(answer);
  }
}
