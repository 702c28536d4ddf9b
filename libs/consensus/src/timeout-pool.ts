import { type Certificate, signerBitmap } from '@iroha-ts/model';
import type { TimeoutCertificate, TimeoutGroup, TimeoutVote } from './message.js';
import type { HeightScope, Verdict } from './scope.js';
import { timeoutMessage } from './timeout-message.js';
import type { Share } from './verifier.js';

interface Timeout extends Share {
  readonly view: number;
  readonly lockView: number | null;
}

/** Rule B1: the latest timeout vote of each validator. */
export class TimeoutPool {
  /**
   * Rule V3: the highest view that f+1 validators have given up, or -1. Senders are authenticated,
   * so this needs no signature.
   */
  abandonedView = -1;
  readonly #scope: HeightScope;
  readonly #timeouts = new Map<number, Timeout>();

  constructor(scope: HeightScope) {
    this.#scope = scope;
  }

  /** The caller must already hold a certificate that covers the vote's `lock_view`. */
  add(signer: number, { view, lock_view, signature }: TimeoutVote, verified: boolean): Verdict {
    if ((this.#timeouts.get(signer)?.view ?? -1) >= view) return 'duplicate';
    this.#timeouts.set(signer, { signer, view, lockView: lock_view, signature, verified });

    const ahead = [...this.#timeouts.values()]
      .filter((timeout) => timeout.view > this.abandonedView)
      .sort((a, b) => b.view - a.view);
    const signers = ahead.map((timeout) => timeout.signer);
    const { committee } = this.#scope;
    if (committee.includesHonest(signers)) {
      const last = ahead.find((_, index) => committee.includesHonest(signers.slice(0, index + 1)));
      this.abandonedView = last?.view ?? this.abandonedView;
    }
    return undefined;
  }

  /** A verified certificate, if a quorum has given up exactly this view. */
  certify(view: number, highest: Certificate | null): TimeoutCertificate | undefined {
    const { committee, context, verifier } = this.#scope;
    const timeouts = [...this.#timeouts.values()].filter((timeout) => timeout.view === view);
    if (!committee.isQuorum(timeouts.map(({ signer }) => signer))) return undefined;

    const groups: TimeoutGroup[] = [];
    for (const lockView of new Set(timeouts.map((timeout) => timeout.lockView))) {
      const shares = timeouts.filter((timeout) => timeout.lockView === lockView);
      const message = timeoutMessage(context.genesis_hash, context.height, view, lockView);
      const signature = verifier.aggregate(shares, message);
      if (!signature) {
        const lies = shares.filter(({ verified }) => !verified);
        for (const { signer } of lies) {
          this.#timeouts.delete(signer);
          this.#scope.drop(signer, 'bad_signature');
        }
        return lies.length > 0 ? this.certify(view, highest) : undefined;
      }
      const signers = shares.map(({ signer }) => signer);
      groups.push({
        lock_view: lockView,
        signers: signerBitmap(committee.size, signers),
        signature,
      });
    }
    return { height: context.height, view, groups, highest };
  }
}
