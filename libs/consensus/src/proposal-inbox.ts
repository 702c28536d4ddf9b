import type { Hash } from '@iroha-ts/crypto';
import { blockHash, checkManifest, proposalMessage } from '@iroha-ts/model';
import { isFreshHeader } from './fresh-header.js';
import type { Proposal, ProposalWitness, TimeoutCertificate } from './message.js';
import type { Progress } from './progress.js';
import type { Rbc } from './rbc/rbc.js';
import type { HeightScope, Verdict } from './scope.js';

/** A proposal that is signed by its view's leader and justified. */
export interface AcceptedProposal {
  readonly witness: ProposalWitness;
  /** Rule S13: the earliest wall-clock time at which it may be voted for. */
  readonly notBeforeMs: number;
  /** Validators that have been sent the witness. */
  readonly shownTo: Set<number>;
}

/** Checks proposals, keeps the first of each view, and exposes a leader that signs two. */
export class ProposalInbox {
  readonly #scope: HeightScope;
  readonly #progress: Progress;
  readonly #rbc: Rbc;
  #latest: AcceptedProposal | null = null;

  constructor(progress: Progress, rbc: Rbc) {
    this.#scope = progress.scope;
    this.#progress = progress;
    this.#rbc = rbc;
  }

  get current(): AcceptedProposal | null {
    return this.#latest?.witness.view === this.#progress.view ? this.#latest : null;
  }

  accept(witness: ProposalWitness, notBeforeMs: number): void {
    this.#latest = { witness, notBeforeMs, shownTo: new Set() };
    this.#scope.node.phases.mark('proposed');
  }

  /** The checks run from the cheapest to the dearest. */
  receive(sender: number, { view, manifest, justification, signature }: Proposal): Verdict {
    const { committee, context, hasher, node } = this.#scope;
    if (sender !== committee.leaderOf(view)) return 'invalid';
    const { decision, prepared } = this.#progress;
    const block_hash = blockHash(hasher, manifest.header);
    // Rule B3: once a quorum has voted, the proposal is only a source of the manifest.
    if (
      decision ||
      (prepared?.subject.view === view && prepared.subject.block_hash === block_hash)
    ) {
      return this.#rbc.receiveManifest(manifest);
    }
    if (view < this.#progress.view) return 'stale_view';
    const witness = { height: context.height, view, block_hash, signature };
    if (this.#latest?.witness.view === view) return this.receiveWitness(witness);

    // Rule S7: after view 0, a leader must repeat the highest block that a quorum reported.
    if ((justification?.view ?? -1) !== view - 1) return 'invalid';
    const certified = justification?.highest?.subject.block_hash;
    if (certified !== undefined && certified !== block_hash) {
      node.counters.proposalsDroppedByLock++;
      return 'invalid';
    }
    if (certified === undefined && !isFreshHeader(this.#scope, manifest.header, view)) {
      node.counters.proposalsHeaderMismatch++;
      return 'invalid';
    }
    // Rule S14: the block hash must fix the transactions.
    if (checkManifest(hasher, manifest) !== undefined) return 'invalid';
    if (!this.#isSigned(witness)) return 'bad_signature';
    if (justification && !this.#isJustified(justification)) return 'bad_signature';

    const driftMs = context.parameters.sumeragi.max_clock_drift_ms;
    this.accept(witness, certified === undefined ? manifest.header.creation_time_ms - driftMs : 0);
    this.#rbc.offer(block_hash, manifest, sender);
    return undefined;
  }

  /** Rule B4: a second block signed for the view of the accepted proposal is evidence. */
  receiveWitness(second: ProposalWitness): Verdict {
    const { committee, node } = this.#scope;
    const first = this.#latest?.witness;
    if (first?.view !== second.view) return 'unknown_block';
    const leader = committee.leaderOf(first.view);
    if (first.block_hash === second.block_hash || this.#scope.isAccused(leader)) return 'duplicate';
    if (!this.#isSigned(second)) return 'bad_signature';
    node.counters.proposalsConflicting++;
    this.#scope.accuse(leader, {
      kind: 'DoubleProposal',
      value: {
        key: committee.keyOf(leader),
        height: first.height,
        view: first.view,
        first: { block_hash: first.block_hash, signature: first.signature },
        second: { block_hash: second.block_hash, signature: second.signature },
      },
    });
    return undefined;
  }

  /** Validators that back another block in this proposal's view hold the other half of a proof. */
  showWitness(validators: readonly number[], view: number, backed: Hash): void {
    if (this.#latest?.witness.view !== view || this.#latest.witness.block_hash === backed) return;
    const { witness, shownTo } = this.#latest;
    const unaware = validators.filter((index) => !shownTo.has(index));
    for (const index of unaware) shownTo.add(index);
    this.#scope.send(unaware, { kind: 'Witness', value: witness });
  }

  #isSigned({ height, view, block_hash, signature }: ProposalWitness): boolean {
    const { committee, context, verifier } = this.#scope;
    const message = proposalMessage(context.genesis_hash, height, view, block_hash);
    return verifier.signature(committee.leaderOf(view), message, signature);
  }

  #isJustified(given: TimeoutCertificate): boolean {
    // Rule B3: a certificate already held for that view will do, if it allows the same block.
    const own = this.#progress.justification;
    const allowed = own?.highest?.subject.block_hash;
    if (own?.view === given.view && allowed === given.highest?.subject.block_hash) return true;
    const verified = this.#scope.verifier.timeoutCertificate(given);
    if (verified) this.#progress.adoptTimeout(verified);
    return verified !== undefined;
  }
}
