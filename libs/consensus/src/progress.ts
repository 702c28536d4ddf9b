import type { Certificate, VoteSubject } from '@iroha-ts/model';
import type { ConsensusMessage, TimeoutCertificate } from './message.js';
import type { SafetyRecord } from './safety-record.js';
import type { HeightScope } from './scope.js';
import { ViewState } from './view-state.js';

export interface ProgressListener {
  certified(certificate: Certificate): void;
  enteredView(view: number): void;
}

/** The best verified certificates of a height, and the view that they lead to. */
export class Progress {
  readonly scope: HeightScope;
  readonly views = new ViewState();
  /** The prepare certificate of the latest view. */
  highest: Certificate | null = null;
  /** The timeout certificate of the latest view. */
  justification: TimeoutCertificate | null = null;
  decision: Certificate | null = null;
  readonly #listener: ProgressListener;

  constructor(scope: HeightScope, listener: ProgressListener) {
    this.scope = scope;
    this.#listener = listener;
  }

  get view(): number {
    return this.views.current;
  }

  /** The current view's prepare certificate. */
  get prepared(): Certificate | null {
    return this.highest?.subject.view === this.view ? this.highest : null;
  }

  /** The certificate that brings a lagging validator into the current view. */
  get proofOfView(): ConsensusMessage | undefined {
    if (this.prepared) return { kind: 'Certificate', value: this.prepared };
    return this.justification
      ? { kind: 'TimeoutCertificate', value: this.justification }
      : undefined;
  }

  /** Resumes from the record. Its certificates were verified before they were stored. */
  restore({ lock, justification, timeout }: SafetyRecord): void {
    for (const certificate of [justification?.highest, lock]) {
      if (certificate) this.scope.verifier.trust(certificate);
    }
    if (lock) this.adopt(lock);
    if (justification) this.adoptTimeout(justification);
    if (timeout) this.views.advanceExpectedView(timeout.view + 1, ({ release }) => release());
  }

  /** Rule B3: whether a certificate for this subject would change anything. */
  wants({ phase, view }: VoteSubject): boolean {
    if (this.decision) return false;
    return phase === 'Commit' || view > (this.highest?.subject.view ?? -1);
  }

  adopt(certificate: Certificate): void {
    const { subject } = certificate;
    if (this.wants(subject)) {
      if (subject.phase === 'Commit') this.decision = certificate;
      else {
        this.highest = certificate;
        this.#enter(subject.view);
      }
    }
    this.#listener.certified(certificate);
  }

  adoptTimeout(certificate: TimeoutCertificate): void {
    if (certificate.highest) this.adopt(certificate.highest);
    if (certificate.view < this.view) return;
    this.justification = certificate;
    this.#enter(certificate.view + 1);
  }

  /** Rule V2: only a certificate moves the current view. */
  #enter(view: number): void {
    this.views.advanceExpectedView(view, ({ release }) => release());
    this.views.advanceCurrentView(view, ({ ok, release }) => {
      if (ok) this.#listener.enteredView(view);
      release();
    });
  }
}
