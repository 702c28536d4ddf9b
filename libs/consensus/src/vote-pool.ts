import {
  type Certificate,
  type Phase,
  signerBitmap,
  type Vote,
  voteMessage,
  type VoteSubject,
} from '@iroha-ts/model';
import type { HeightScope, Verdict } from './scope.js';
import { type Share, subjectKey } from './verifier.js';

interface Ballot extends Share {
  readonly subject: VoteSubject;
  readonly key: string;
  readonly receivedMs: number;
}

/** A collector's votes. Rule B1: it keeps one per validator and phase, that of the latest view. */
export class VotePool {
  readonly #scope: HeightScope;
  readonly #ballots: Record<Phase, Map<number, Ballot>> = { Prepare: new Map(), Commit: new Map() };

  constructor(scope: HeightScope) {
    this.#scope = scope;
  }

  /** Takes a vote from its own signer. Only this peer's votes come `verified`. */
  add({ subject, signer, signature }: Vote, verified: boolean): Verdict {
    const receivedMs = this.#scope.node.clock.nowMs;
    const ballot = { subject, signer, signature, verified, key: subjectKey(subject), receivedMs };
    const earlier = this.#ballots[subject.phase].get(signer);
    if (earlier && earlier.subject.view > subject.view) return 'stale_view';
    if (earlier?.key === ballot.key) return 'duplicate';
    if (earlier?.subject.view === subject.view) return this.#expose(earlier, ballot);
    this.#ballots[subject.phase].set(signer, ballot);
    return undefined;
  }

  hasVoted(validator: number, phase: Phase, view: number): boolean {
    return (this.#ballots[phase].get(validator)?.subject.view ?? -1) >= view;
  }

  count(subject: VoteSubject): number {
    return this.#votesFor(subject).length;
  }

  /** A verified certificate, if a quorum has voted for exactly this subject. */
  certify(subject: VoteSubject): Certificate | undefined {
    const { committee, context, verifier, node } = this.#scope;
    const ballots = this.#votesFor(subject);
    const signers = ballots.map(({ signer }) => signer);
    if (!committee.isQuorum(signers)) return undefined;

    const signature = verifier.aggregate(ballots, voteMessage(context.genesis_hash, subject));
    if (!signature) {
      const lies = ballots.filter(({ verified }) => !verified);
      for (const lie of lies) this.#discard(lie);
      return lies.length > 0 ? this.certify(subject) : undefined;
    }
    const certificate = { subject, signers: signerBitmap(committee.size, signers), signature };
    verifier.trust(certificate);
    node.phases.aggregated(Math.min(...ballots.map(({ receivedMs }) => receivedMs)));
    return certificate;
  }

  #votesFor(subject: VoteSubject): Ballot[] {
    const key = subjectKey(subject);
    return [...this.#ballots[subject.phase].values()].filter((ballot) => ballot.key === key);
  }

  #discard({ subject, signer }: Ballot): void {
    this.#ballots[subject.phase].delete(signer);
    this.#scope.drop(signer, 'bad_signature');
  }

  /** Rule B4: two votes in one phase of a view are evidence, if both are really signed. */
  #expose(first: Ballot, second: Ballot): Verdict {
    const { committee, context, verifier } = this.#scope;
    const isSigned = (ballot: Ballot): boolean =>
      verifier.share(ballot, voteMessage(context.genesis_hash, ballot.subject));
    if (this.#scope.isAccused(first.signer)) return 'duplicate';
    if (!isSigned(second)) return 'bad_signature';
    if (!isSigned(first)) {
      this.#ballots[first.subject.phase].delete(first.signer);
      return 'bad_signature';
    }
    this.#scope.accuse(first.signer, {
      kind: 'DoubleVote',
      value: {
        key: committee.keyOf(first.signer),
        first: { subject: first.subject, signature: first.signature },
        second: { subject: second.subject, signature: second.signature },
      },
    });
    return 'duplicate';
  }
}
