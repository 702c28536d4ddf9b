import type { PublicKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import {
  type BlockSection,
  type Evidence,
  MAX_BLOCK_EVIDENCE,
  roundOfEvidence,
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
  /** The last height at which each key was seen to validate. One that has left can still be slashed. */
  private readonly validatedThrough = new Map<PublicKey, number>();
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
    chain.onBlock(({ header, sections }) => this.noteSections(sections, header.height));
    chain.onHeight(() => this.noteValidators());
    this.noteValidators();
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
    // A key that has left must not keep the chain busy with offences that it makes up.
    if (height > (this.validatedThrough.get(key) ?? 0)) return false;
    if (height <= (this.recorded.get(key) ?? 0)) return false;
    const waiting = this.byOffender.get(key);
    // A fresh offence takes the place of an older one, which may be too old to slash.
    return !waiting || (height > heightOf(waiting) && height >= this.chain.height);
  }

  private noteSections(sections: readonly BlockSection[], blockHeight: number): void {
    for (const evidence of sections.flatMap((section) =>
      section.kind === 'Evidence' ? section.value : [],
    )) {
      const { key } = evidence.value;
      // The ledger ignores an offence dated ahead, so it must not hide the real ones here.
      if (heightOf(evidence) > blockHeight || !this.validatedThrough.has(key)) continue;
      const latest = Math.max(heightOf(evidence), this.recorded.get(key) ?? 0);
      this.recorded.set(key, latest);
      const waiting = this.byOffender.get(key);
      if (waiting && heightOf(waiting) <= latest) this.byOffender.delete(key);
    }
  }

  private noteValidators(): void {
    const { validators, height } = this.chain.context;
    for (const { key } of validators) this.validatedThrough.set(key, height);
  }
}

function heightOf(evidence: Evidence): number {
  return roundOfEvidence(evidence).height;
}
