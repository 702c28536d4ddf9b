import type { Vote } from '@iroha-ts/model';
import type { Proposal, TimeoutVote } from './message.js';
import type { Progress } from './progress.js';
import type { HeightScope } from './scope.js';
import type { VotePool } from './vote-pool.js';

const MAX_BACKOFF = 4;

/** Rule C3: until a height is decided, repeats whatever the others may be waiting for. */
export class Retransmitter {
  /** This peer's latest vote and timeout vote. */
  vote: Vote | null = null;
  timeout: TimeoutVote | null = null;
  atMs = Infinity;
  readonly #scope: HeightScope;
  readonly #progress: Progress;
  readonly #votes: VotePool;
  #attempt = 0;

  constructor(progress: Progress, votes: VotePool) {
    this.#scope = progress.scope;
    this.#progress = progress;
    this.#votes = votes;
  }

  /** Something new has just been sent, so the wait starts again. */
  restart(): void {
    this.#attempt = 0;
    this.#schedule();
  }

  resend(proposal: Proposal | null): void {
    const { committee, collectors, node } = this.#scope;
    const { view, prepared, highest } = this.#progress;
    const isLastResort = collectors.isLastResort(++this.#attempt);
    this.#schedule();

    if (proposal && !prepared) {
      const silent = committee.others.filter(
        (index) => !this.#votes.hasVoted(index, 'Prepare', view),
      );
      this.#scope.send(silent, { kind: 'Proposal', value: proposal });
    }
    const isCollector = collectors.collectors(view).some((index) => index === committee.self);
    if (prepared && (isCollector || isLastResort)) {
      const silent = committee.others.filter(
        (index) => !this.#votes.hasVoted(index, 'Commit', view),
      );
      this.#scope.send(silent, { kind: 'Certificate', value: prepared });
    }
    if (this.vote?.subject.view === view) {
      node.counters[isLastResort ? 'collectorGossip' : 'redundantSends']++;
      this.#scope.send(collectors.targets(view, this.#attempt), { kind: 'Vote', value: this.vote });
    }
    if (this.timeout && this.timeout.view >= view) {
      this.#scope.send(committee.others, { kind: 'Timeout', value: { ...this.timeout, highest } });
    }
  }

  #schedule(): void {
    const { node, timing } = this.#scope;
    const backoff = Math.min(Math.max(1, this.#attempt), MAX_BACKOFF);
    this.atMs = node.clock.nowMs + timing.resendIntervalMs * backoff;
  }
}
