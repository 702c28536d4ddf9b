import {
  type Certificate,
  type ChainContext,
  signerIndexes,
  verifyCertificate,
  type VoteSubject,
} from '@iroha-ts/model';
import type { Committee } from './committee.js';
import type { TimeoutCertificate } from './message.js';
import type { Node } from './node.js';
import { timeoutMessage } from './timeout-message.js';

/** A signature of the validator that sent it, which is checked only when it comes to matter. */
export interface Share {
  readonly signer: number;
  readonly signature: Uint8Array;
  verified: boolean;
}

/** Within one height, equal subjects have equal keys. */
export function subjectKey({ phase, view, block_hash, result_hash }: VoteSubject): string {
  return `${phase} ${view} ${block_hash} ${result_hash}`;
}

/** Every signature check of one height. Rule B3: nothing is verified twice. */
export class Verifier {
  readonly #node: Node;
  readonly #context: ChainContext;
  readonly #committee: Committee;
  /** Only a quorum can add to this, at most twice a view. */
  readonly #certified = new Map<string, Certificate>();

  constructor(node: Node, context: ChainContext, committee: Committee) {
    this.#node = node;
    this.#context = context;
    this.#committee = committee;
  }

  signature(signer: number, message: Uint8Array, signature: Uint8Array): boolean {
    this.#node.counters.signaturesVerified++;
    return this.#node.crypto.verify(this.#committee.keyOf(signer), message, signature);
  }

  share(share: Share, message: Uint8Array): boolean {
    return (share.verified ||= this.signature(share.signer, message, share.signature));
  }

  /**
   * Rule C2: aggregates first and verifies once. If that fails, it checks the shares singly and
   * returns undefined; those still not `verified` are the liars'.
   */
  aggregate(shares: readonly Share[], message: Uint8Array): Uint8Array | undefined {
    const signature = this.#combine(shares);
    if (signature && shares.every(({ verified }) => verified)) return signature;
    const signers = shares.map(({ signer }) => signer);
    if (signature && this.#isAggregateOf(signers, message, signature)) return signature;
    for (const share of shares) this.share(share, message);
    return undefined;
  }

  /** Remembers a certificate that this peer made or stored. */
  trust(certificate: Certificate): void {
    this.#certified.set(subjectKey(certificate.subject), certificate);
  }

  /**
   * Rule S1: returns a verified certificate with this one's subject. It may be an earlier copy, and
   * only that copy may be stored or passed on.
   */
  certificate(certificate: Certificate): Certificate | undefined {
    const { genesis_hash, height, validators } = this.#context;
    if (certificate.subject.height !== height) return undefined;
    const known = this.#certified.get(subjectKey(certificate.subject));
    if (known) return known;
    this.#node.counters.signaturesVerified++;
    if (!verifyCertificate(this.#node.crypto, genesis_hash, validators, certificate)) {
      return undefined;
    }
    this.trust(certificate);
    return certificate;
  }

  /** Rule S7: returns a verified copy, if a quorum signed and `highest` covers all their locks. */
  timeoutCertificate(given: TimeoutCertificate): TimeoutCertificate | undefined {
    const { genesis_hash, height } = this.#context;
    const { view, groups } = given;
    const subject = given.highest?.subject;
    if (given.height !== height) return undefined;
    if (subject && (subject.phase !== 'Prepare' || subject.view > view)) return undefined;

    const members = groups.map(({ signers }) => signerIndexes(this.#committee.size, signers) ?? []);
    const signers = members.flat();
    const lockViews = groups.map(({ lock_view }) => lock_view ?? -1);
    if (members.some((group) => group.length === 0)) return undefined;
    if (new Set(lockViews).size !== groups.length) return undefined;
    if (new Set(signers).size !== signers.length) return undefined;
    if (!this.#committee.isQuorum(signers)) return undefined;
    if (Math.max(...lockViews) > (subject?.view ?? -1)) return undefined;

    const isSigned = groups.every(({ lock_view, signature }, group) => {
      const message = timeoutMessage(genesis_hash, height, view, lock_view);
      return this.#isAggregateOf(members[group] ?? [], message, signature);
    });
    if (!isSigned) return undefined;
    const highest = given.highest && this.certificate(given.highest);
    return highest === undefined ? undefined : { ...given, highest };
  }

  #isAggregateOf(signers: readonly number[], message: Uint8Array, signature: Uint8Array): boolean {
    this.#node.counters.signaturesVerified++;
    const keys = signers.map((signer) => this.#committee.keyOf(signer));
    return this.#node.crypto.bls.verifyAggregate(keys, message, signature);
  }

  #combine(shares: readonly Share[]): Uint8Array | undefined {
    try {
      return this.#node.crypto.bls.aggregate(shares.map(({ signature }) => signature));
    } catch (error) {
      if ((error as { code?: unknown }).code === 'invalid_signature') return undefined;
      throw error;
    }
  }
}
