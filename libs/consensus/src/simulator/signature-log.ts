import type { Hash, PublicKey } from '@iroha-ts/crypto';
import { type ChainContext, hasQuorum, type VoteSubject } from '@iroha-ts/model';
import type { TimeoutVote } from '../message.js';
import { demand } from './violation.js';

interface HeightLog {
  readonly votes: (VoteSubject & { readonly key: PublicKey })[];
  readonly timeouts: (TimeoutVote & { readonly key: PublicKey })[];
}

/**
 * The signatures that have left honest validators. A fork needs a long run of bad luck, so this
 * checks each step of the safety argument, and a broken rule shows well before it causes one.
 */
export class SignatureLog {
  readonly #honest: Set<PublicKey>;
  readonly #signed = new Map<string, string>();
  readonly #heights = new Map<number, HeightLog>();
  readonly #lastHeight = new Map<PublicKey, number>();
  readonly #forgottenThrough = new Map<PublicKey, number>();

  constructor(honest: readonly PublicKey[]) {
    this.#honest = new Set(honest);
  }

  isHonest(key: PublicKey): boolean {
    return this.#honest.has(key);
  }

  /** A validator lost its record. One that is `exempt` from abstaining may now sign anything. */
  wiped(key: PublicKey, exempt: boolean): void {
    if (exempt) this.#honest.delete(key);
    this.#forgottenThrough.set(key, this.#lastHeight.get(key) ?? 0);
  }

  proposed(key: PublicKey, height: number, view: number, blockHash: Hash): void {
    this.#isNew(key, height, `proposal at ${height}/${view}`, blockHash);
  }

  timedOut(key: PublicKey, timeout: TimeoutVote): void {
    const { height, view, lock_view } = timeout;
    if (!this.#isNew(key, height, `timeout vote at ${height}/${view}`, String(lock_view))) return;
    const { votes, timeouts } = this.#logAt(height);
    timeouts.push({ ...timeout, key });
    for (const vote of votes) if (vote.key === key) checkReported(vote, timeout);
  }

  voted(key: PublicKey, subject: VoteSubject, context: ChainContext): void {
    const { phase, height, view, block_hash, result_hash } = subject;
    const slot = `${phase} vote at ${height}/${view}`;
    if (!this.#isNew(key, height, slot, block_hash + result_hash)) return;
    const { votes, timeouts } = this.#logAt(height);
    votes.push({ ...subject, key });
    for (const timeout of timeouts) if (timeout.key === key) checkReported(subject, timeout);
    this.#checkLocks(context);
  }

  /** Once the faulty could complete a commit certificate, no later view backs another block. */
  #checkLocks({ height, validators }: ChainContext): void {
    const { votes } = this.#logAt(height);
    for (const { phase, view, block_hash } of votes) {
      if (phase !== 'Commit') continue;
      const rival = votes.find((vote) => vote.view > view && vote.block_hash !== block_hash);
      if (!rival || !this.isHonest(rival.key)) continue;
      const committers = votes
        .filter((vote) => vote.phase === 'Commit' && vote.view === view)
        .map((vote) => vote.key);
      const signers = validators.flatMap(({ key }, index) =>
        committers.includes(key) || !this.isHonest(key) ? [index] : [],
      );
      const message = `view ${rival.view} of height ${height} defies the lock of view ${view}`;
      demand(!hasQuorum(validators, signers), 'lock', message);
    }
  }

  #isNew(key: PublicKey, height: number, slot: string, content: string): boolean {
    if (!this.isHonest(key)) return false;
    const isForgotten = height <= (this.#forgottenThrough.get(key) ?? 0);
    const earlier = this.#signed.get(slot + key);
    if (earlier !== undefined) {
      demand(
        earlier === content,
        'double_signature',
        `an honest validator signed a second ${slot}`,
      );
      return false;
    }
    demand(!isForgotten, 'abstention', `a wiped validator signed a ${slot}, where it had signed`);
    this.#signed.set(slot + key, content);
    this.#lastHeight.set(key, Math.max(height, this.#lastHeight.get(key) ?? 0));
    return true;
  }

  #logAt(height: number): HeightLog {
    const log = this.#heights.get(height) ?? { votes: [], timeouts: [] };
    this.#heights.set(height, log);
    return log;
  }
}

/** Whichever leaves first, a timeout vote reports its signer's Commit votes up to its view. */
function checkReported(vote: VoteSubject, { height, view, lock_view }: TimeoutVote): void {
  const isHidden = vote.phase === 'Commit' && vote.view <= view && vote.view > (lock_view ?? -1);
  demand(!isHidden, 'lock', `a timeout vote at ${height}/${view} hides its signer's Commit vote`);
}
