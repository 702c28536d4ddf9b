import type { PublicKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  type BlockSection,
  type Evidence,
  MAX_BLOCK_EVIDENCE,
  verifyEvidence,
} from '@iroha-ts/model';
import type { Logger } from '@iroha-ts/platform';
import type { Chain } from '../chain/chain.js';
import type { Links } from '../network/links.js';
import { PeerFault } from '../network/peer-fault.js';

/** Proofs of double signing that wait for a block: at most one for each validator. */
export class EvidencePool {
  private readonly byOffender = new Map<PublicKey, Evidence>();
  /** The height of each validator's latest offence that reached a block. */
  private readonly recorded = new Map<PublicKey, number>();
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly log: Logger,
    private readonly links: Links,
    private readonly chain: Chain,
  ) {
    links.on('Evidence', (_from, evidence) => this.receive(evidence));
    links.onLinked((key) => {
      for (const value of this.pending()) links.send([key], { kind: 'Evidence', value });
    });
    chain.onBlock(({ sections }) => this.noteSections(sections));
  }

  get size(): number {
    return this.byOffender.size;
  }

  onArrival(listener: () => void): void {
    this.listeners.push(listener);
  }

  pending(): Evidence[] {
    return [...this.byOffender.values()].slice(0, MAX_BLOCK_EVIDENCE);
  }

  /** Takes evidence that is already verified, and passes it on. */
  add(evidence: Evidence): void {
    if (!this.isNews(evidence)) return;
    const { key } = evidence.value;
    this.byOffender.set(key, evidence);
    this.log.warn(
      { offender: key, kind: evidence.kind, height: heightOf(evidence) },
      'a validator signed twice',
    );
    this.links.send('everyone', { kind: 'Evidence', value: evidence });
    for (const listener of this.listeners) listener();
  }

  private receive(evidence: Evidence): void {
    if (!this.isNews(evidence)) return;
    if (!verifyEvidence(nativeCrypto, this.chain.context.genesis_hash, evidence)) {
      throw new PeerFault('bad_signature', 'evidence that proves nothing');
    }
    this.add(evidence);
  }

  private isNews(evidence: Evidence): boolean {
    const { key } = evidence.value;
    const height = heightOf(evidence);
    return (
      !this.byOffender.has(key) &&
      height > (this.recorded.get(key) ?? 0) &&
      height <= this.chain.context.height &&
      this.chain.context.peers.includes(key)
    );
  }

  private noteSections(sections: readonly BlockSection[]): void {
    for (const evidence of sections.flatMap((section) =>
      section.kind === 'Evidence' ? section.value : [],
    )) {
      const { key } = evidence.value;
      this.byOffender.delete(key);
      this.recorded.set(key, Math.max(heightOf(evidence), this.recorded.get(key) ?? 0));
    }
  }
}

function heightOf(evidence: Evidence): number {
  return evidence.kind === 'DoubleVote'
    ? evidence.value.first.subject.height
    : evidence.value.height;
}
