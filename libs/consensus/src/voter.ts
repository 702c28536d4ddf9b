import type { Phase, VoteSubject } from '@iroha-ts/model';
import type { HeldBlock } from './action.js';
import type { Executions } from './executions.js';
import type { Progress } from './progress.js';
import type { AcceptedProposal } from './proposal-inbox.js';
import type { Rbc } from './rbc/rbc.js';
import type { Retransmitter } from './retransmitter.js';
import type { Safety } from './safety.js';
import type { HeightScope } from './scope.js';
import type { Tally } from './tally.js';

export interface VoterParts {
  readonly progress: Progress;
  readonly safety: Safety;
  readonly executions: Executions;
  readonly rbc: Rbc;
  readonly tally: Tally;
  readonly retransmitter: Retransmitter;
}

/** Casts this validator's votes and timeout votes. */
export class Voter {
  readonly #scope: HeightScope;
  readonly #parts: VoterParts;
  /** The latest view in which each phase's vote has been cast, or refused for good. */
  readonly #doneInView: Record<Phase, number> = { Prepare: -1, Commit: -1 };

  constructor(parts: VoterParts) {
    this.#scope = parts.progress.scope;
    this.#parts = parts;
  }

  /** Casts the vote that is due for the current view's block, if one is. Says whether it did. */
  vote(held: HeldBlock, proposal: AcceptedProposal | null): boolean {
    const { progress } = this.#parts;
    // The view cannot change between the decision to vote and the vote's last effect.
    const { current, expected, release } = progress.views.holdView();
    try {
      if (expected > current) return false;
      if (progress.prepared) return this.#commit(held, progress.prepared.subject);
      return proposal !== null && this.#prepare(held, proposal);
    } finally {
      release();
    }
  }

  /** Rule V3: gives up every view through this one. */
  giveUp(view: number): void {
    // This peer's own timeout vote may complete the certificate. The view then changes on release.
    this.#parts.progress.views.advanceExpectedView(view + 1, ({ ok, release }) => {
      if (ok) this.sendTimeout(view);
      release();
    });
  }

  sendTimeout(view: number): void {
    const { progress, safety, tally, retransmitter } = this.#parts;
    const { self, others } = this.#scope.committee;
    const timeout = safety.signTimeout(progress, view);
    if (!timeout || self === null) return;
    retransmitter.timeout = timeout;
    retransmitter.restart();
    this.#scope.send(others, { kind: 'Timeout', value: timeout });
    tally.receiveTimeout(self, timeout);
  }

  #prepare(held: HeldBlock, { witness, notBeforeMs }: AcceptedProposal): boolean {
    const { progress, safety, executions, rbc } = this.#parts;
    const { node } = this.#scope;
    const { height, view, block_hash } = witness;
    if (this.#doneInView.Prepare >= view || node.clock.wallMs < notBeforeMs) return false;
    if (!rbc.hasRoomFor(held)) {
      node.rbcCounters.backpressureDeferrals++;
      this.#doneInView.Prepare = view;
      return false;
    }
    const result_hash = executions.resultOf(held);
    if (result_hash === undefined) return false;
    const subject = { phase: 'Prepare', height, view, block_hash, result_hash } as const;
    return this.#cast(subject, safety.signPrepare(progress, subject, held));
  }

  #commit(held: HeldBlock, prepared: VoteSubject): boolean {
    const { progress, safety, executions } = this.#parts;
    if (this.#doneInView.Commit >= prepared.view) return false;
    // Rule S8: a certificate is no substitute for this peer's own execution.
    if (executions.resultOf(held) !== prepared.result_hash) return false;
    return this.#cast({ ...prepared, phase: 'Commit' }, safety.signCommit(progress, held));
  }

  #cast(subject: VoteSubject, signature: Uint8Array | undefined): boolean {
    const { rbc, tally, retransmitter } = this.#parts;
    const { committee, collectors } = this.#scope;
    this.#doneInView[subject.phase] = subject.view;
    if (!signature || committee.self === null) return false;
    const vote = { subject, signer: committee.self, signature };
    rbc.pin(subject.block_hash, subject.view);
    retransmitter.vote = vote;
    retransmitter.restart();
    this.#scope.send(collectors.targets(subject.view, 0), { kind: 'Vote', value: vote });
    tally.receiveVote(committee.self, vote);
    return true;
  }
}
