import type { PublicKey } from '@iroha-ts/crypto';
import { type Certificate, signerIndexes, validatorsHash } from '@iroha-ts/model';
import { Cooldown } from './clock.js';
import type { ConsensusMessage } from './message.js';
import type { HeightScope } from './scope.js';
import type { CertificateSummary, SumeragiStatus } from './status.js';

export function summarize(scope: HeightScope, certificate: Certificate): CertificateSummary {
  const { height, view, block_hash: blockHash } = certificate.subject;
  const signatures = signerIndexes(scope.committee.size, certificate.signers)?.length ?? 0;
  return { height, view, blockHash, signatures };
}

/** The latest commit certificate. It outlives its height, for validators that missed it. */
export class Decision {
  readonly certificate: Certificate;
  readonly #scope: HeightScope;
  readonly #votesPresent: number;
  readonly #atWallMs: number;
  readonly #quietUntilMs: number;
  readonly #reminded: Cooldown;

  constructor(scope: HeightScope, certificate: Certificate, votesPresent: number) {
    const { clock } = scope.node;
    const pauseMs = scope.timing.resendIntervalMs / 2;
    this.certificate = certificate;
    this.#scope = scope;
    this.#votesPresent = votesPresent;
    this.#atWallMs = clock.wallMs;
    // The votes that the quorum did not need arrive just after it, and call for no answer.
    this.#quietUntilMs = clock.nowMs + pauseMs;
    this.#reminded = new Cooldown(clock, pauseMs);
  }

  /** Rule C3: a validator that is still voting at the decided height is sent the certificate. */
  remind(from: PublicKey, message: ConsensusMessage): void {
    if (message.kind !== 'Vote' && message.kind !== 'Timeout' && message.kind !== 'Proposal')
      return;
    const sender = this.#scope.committee.indexOf(from);
    if (sender === undefined || this.#scope.node.clock.nowMs < this.#quietUntilMs) return;
    if (!this.#reminded.take(sender)) return;
    this.#scope.send([sender], { kind: 'Certificate', value: this.certificate });
  }

  status(): SumeragiStatus['commitCertificate'] {
    const { committee, context, hasher } = this.#scope;
    const summary = summarize(this.#scope, this.certificate);
    return {
      ...summary,
      epoch: context.epoch,
      validatorsHash: validatorsHash(hasher, context.validators),
      validatorCount: committee.size,
      quorumSize: committee.quorumSize(),
      signaturesPresent: Math.max(this.#votesPresent, summary.signatures),
      atMs: this.#atWallMs,
    };
  }
}
