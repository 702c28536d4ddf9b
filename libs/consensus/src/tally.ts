import type { Certificate, Vote } from '@iroha-ts/model';
import { Cooldown } from './clock.js';
import type { TimeoutCertificate, TimeoutVote } from './message.js';
import type { Progress } from './progress.js';
import type { HeightScope, Verdict } from './scope.js';
import { TimeoutPool } from './timeout-pool.js';
import { VotePool } from './vote-pool.js';

/** Turns votes and timeout votes into certificates, and checks the certificates of others. */
export class Tally {
  readonly votes: VotePool;
  readonly timeouts: TimeoutPool;
  readonly #scope: HeightScope;
  readonly #progress: Progress;
  readonly #helped: Cooldown;

  constructor(progress: Progress) {
    const { scope } = progress;
    this.#scope = scope;
    this.#progress = progress;
    this.votes = new VotePool(scope);
    this.timeouts = new TimeoutPool(scope);
    this.#helped = new Cooldown(scope.node.clock, scope.timing.resendIntervalMs / 2);
  }

  /** Rule C1: whoever receives a quorum of votes acts as a collector. */
  receiveVote(sender: number, vote: Vote): Verdict {
    const { committee, node } = this.#scope;
    const { subject } = vote;
    if (vote.signer !== sender) return 'invalid';
    if (subject.phase === 'Prepare' && subject.view < this.#progress.view) return 'stale_view';
    const verdict = this.votes.add(vote, sender === committee.self);
    if (verdict || !this.#progress.wants(subject)) return verdict;

    const certificate = this.votes.certify(subject);
    if (!certificate) return undefined;
    const message = { kind: 'Certificate', value: certificate } as const;
    if (subject.phase === 'Commit') node.actions.push({ kind: 'send', to: 'everyone', message });
    else this.#scope.send(committee.others, message);
    this.#progress.adopt(certificate);
    return undefined;
  }

  receiveCertificate(certificate: Certificate): Verdict {
    if (!this.#progress.wants(certificate.subject)) return 'duplicate';
    const verified = this.#scope.verifier.certificate(certificate);
    if (!verified) return 'bad_signature';
    this.#progress.adopt(verified);
    return undefined;
  }

  receiveTimeout(sender: number, timeout: TimeoutVote): Verdict {
    const { committee } = this.#scope;
    const { view, lock_view, highest } = timeout;
    if (highest && highest.subject.phase !== 'Prepare') return 'invalid';
    // A lock that is claimed but not shown would leave the next leader with nothing to propose.
    if ((lock_view ?? -1) > Math.min(view, highest?.subject.view ?? -1)) return 'invalid';
    if (highest && this.receiveCertificate(highest) === 'bad_signature') return 'bad_signature';
    if (view < this.#progress.view) {
      this.#helpCatchUp(sender);
      return 'stale_view';
    }
    const verdict = this.timeouts.add(sender, timeout, sender === committee.self);
    if (verdict) return verdict;

    const certificate = this.timeouts.certify(view, this.#progress.highest);
    if (!certificate) return undefined;
    const nextLeader = committee.leaderOf(view + 1);
    this.#scope.send([nextLeader], { kind: 'TimeoutCertificate', value: certificate });
    this.#progress.adoptTimeout(certificate);
    return undefined;
  }

  receiveTimeoutCertificate(certificate: TimeoutCertificate): Verdict {
    if (certificate.view < this.#progress.view) return 'stale_view';
    const verified = this.#scope.verifier.timeoutCertificate(certificate);
    if (!verified) return 'bad_signature';
    this.#progress.adoptTimeout(verified);
    return undefined;
  }

  /** Rule V4: a validator still giving up an old view is shown the certificate of this one. */
  #helpCatchUp(validator: number): void {
    const proof = this.#progress.proofOfView;
    if (proof && this.#helped.take(validator)) this.#scope.send([validator], proof);
  }
}
