import { type Hash, HASH_BYTES } from '@iroha-ts/crypto';
import { type BlockManifest, MAX_BLOCK_BYTES, type TransactionEnvelope } from '@iroha-ts/model';
import type { HeldBlock } from '../action.js';
import type { TransactionLookup } from '../options.js';

/** One block's payload, as far as this peer has it, and who else is thought to hold it. */
export class Session {
  readonly height: number;
  readonly hash: Hash;
  /** Checked against `hash` by whoever sets it. */
  manifest: BlockManifest | null = null;
  /** The indexes of the transactions still to be found. */
  readonly missing = new Set<number>();
  /** Set once the payload is whole. */
  held: HeldBlock | null = null;
  /** Validators that have proposed the block, voted for it or sent READY, in that order. */
  readonly ready = new Set<number>();
  /** Validators that have sent DELIVER. */
  readonly deliverers = new Set<number>();
  /** Whether any transaction came from a peer rather than from the queue. */
  recovered = false;
  /** Whether this peer has announced that it holds the payload, and that a quorum does. */
  signalled: 'nothing' | 'ready' | 'delivered' = 'nothing';
  /** Rule S10: the latest view in which this peer backed the block, while that binds it to keep it. */
  pinnedInView: number | null = null;
  payloadBytes = 0;
  #envelopes: (TransactionEnvelope | undefined)[] = [];

  constructor(height: number, hash: Hash) {
    this.height = height;
    this.hash = hash;
  }

  get bytes(): number {
    return this.payloadBytes + this.#envelopes.length * HASH_BYTES;
  }

  /** No valid block is this large, so nothing more is fetched for it. */
  get isOversized(): boolean {
    return this.payloadBytes > MAX_BLOCK_BYTES;
  }

  setManifest(manifest: BlockManifest): void {
    if (this.manifest) return;
    this.manifest = manifest;
    this.#envelopes = manifest.transaction_hashes.map((_, index) => {
      this.missing.add(index);
      return undefined;
    });
    this.#finish();
  }

  envelope(index: number): TransactionEnvelope | undefined {
    return this.#envelopes[index];
  }

  /** The envelope must have the hash that the manifest gives for this index. */
  put(index: number, envelope: TransactionEnvelope): void {
    if (this.isOversized || !this.missing.delete(index)) return;
    this.#envelopes[index] = envelope;
    this.payloadBytes += envelope.length;
    this.#finish();
  }

  fillFrom(lookup: TransactionLookup): void {
    for (const index of this.missing) {
      const hash = this.manifest?.transaction_hashes[index];
      const envelope = hash && lookup(hash);
      if (envelope) this.put(index, envelope);
    }
  }

  #finish(): void {
    if (!this.manifest || this.missing.size > 0 || this.isOversized) return;
    const { header, sections, transaction_hashes } = this.manifest;
    const transactions = this.#envelopes.filter((envelope) => envelope !== undefined);
    const block = { header, body: { transactions, sections } };
    this.held = { hash: this.hash, block, transactionHashes: transaction_hashes };
  }
}
