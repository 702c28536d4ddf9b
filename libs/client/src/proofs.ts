import { type CryptoSuite, type Hash, parseHash, portableCrypto } from '@iroha-ts/crypto';
import {
  Account,
  type AccountId,
  addressOfAccount,
  addressOfBalance,
  type AppRead,
  type AssetId,
  type BlockCommit,
  DaBundle,
  type DaProof,
  daProofFailure,
  decodeStateValue,
  followValidatorChange,
  Numeric,
  ProofError,
  type ProvenBlock,
  type ProvenEntry,
  type ProvenReads,
  type ProvenTransaction,
  type StateAddress,
  StateEntryProof,
  TransactionProof,
  TrustAnchor,
  ValidatorChanges,
  verifyCommit,
  verifyEntryProof,
  verifyReadProof,
  verifyTransactionProof,
  ZERO,
} from '@iroha-ts/model';
import type { ReadOptions, Transport } from './transport.js';

/** Fetches proofs without checking them, to keep or to pass on. `verifier` checks them. */
export class Proofs {
  constructor(private readonly transport: Transport) {}

  /** This is the peer's word. Take it once from one that you trust, and keep it. */
  anchor(options: ReadOptions = {}): Promise<TrustAnchor> {
    return this.transport.read('v1/proofs/anchor', TrustAnchor, options);
  }

  /** The next few, oldest first. */
  async validatorChanges(
    afterHeight: number,
    options: ReadOptions = {},
  ): Promise<readonly BlockCommit[]> {
    const request = { ...options, query: { after_height: afterHeight } };
    return (await this.transport.read('v1/proofs/validators', ValidatorChanges, request)).changes;
  }

  entry({ table, key }: StateAddress, options: ReadOptions = {}): Promise<StateEntryProof> {
    return this.transport.read('v1/proofs/state', StateEntryProof, {
      ...options,
      query: { table, key },
    });
  }

  transaction(hash: Hash, options: ReadOptions = {}): Promise<TransactionProof> {
    return this.transport.read(
      `v1/proofs/transactions/${encodeURIComponent(hash)}`,
      TransactionProof,
      options,
    );
  }

  /** A block's DA section, with its header and certificate. */
  daBundle(height: number, options: ReadOptions = {}): Promise<DaBundle> {
    return this.transport.read(`v1/da/bundles/${height}`, DaBundle, options);
  }

  verifier(anchor: TrustAnchor, crypto: CryptoSuite = portableCrypto): Verifier {
    return new Verifier(this, anchor, crypto, () => this.transport.height);
  }
}

/** Reads that trust only an anchor. Each throws a ProofError unless its proof holds. */
export class Verifier {
  /** Those that have followed the first one, oldest first. */
  private readonly later: TrustAnchor[] = [];
  /** Kept here, since the height that the client has seen is only the peer's word. */
  private provenHeight = 0;

  constructor(
    private readonly proofs: Proofs,
    private readonly first: TrustAnchor,
    private readonly crypto: CryptoSuite,
    private readonly seenHeight: () => number,
  ) {}

  /** The newest validators that have been proved. Keep it in place of the first anchor. */
  get anchor(): TrustAnchor {
    return this.later.at(-1) ?? this.first;
  }

  /** The value is null if there is no such entry. A proof from before `minHeight` is refused. */
  async entry(address: StateAddress, options: ReadOptions = {}): Promise<ProvenEntry> {
    const minHeight = options.minHeight ?? Math.max(this.seenHeight(), this.provenHeight);
    const proof = await this.proofs.entry(address, { ...options, minHeight });
    const anchor = await this.stateAnchorAt(proof.commit.header.height, minHeight, options);
    return this.note(verifyEntryProof(this.crypto, anchor, address, proof));
  }

  async balance(asset: AssetId, options: ReadOptions = {}): Promise<ProvenEntry<Numeric>> {
    const { value, ...block } = await this.entry(addressOfBalance(asset, this.crypto), options);
    return { ...block, value: value ? decodeStateValue(Numeric, value) : ZERO };
  }

  async account(id: AccountId, options: ReadOptions = {}): Promise<ProvenEntry<Account | null>> {
    const { value, ...block } = await this.entry(addressOfAccount(id, this.crypto), options);
    return { ...block, value: value && decodeStateValue(Account, value) };
  }

  /**
   * Proves the entries that a view says it read, at the height that it ran at: one of
   * `contracts.provenView`, or of `apps.read`. Its `result` remains the peer's word.
   */
  async reads(
    { height, proof }: Pick<AppRead, 'height' | 'proof'>,
    options: ReadOptions = {},
  ): Promise<ProvenReads> {
    if (!proof) throw new ProofError('not_certified', 'the answer has no proof');
    // The client may have seen later blocks since it asked for this one.
    const anchor = await this.stateAnchorAt(height, options.minHeight ?? 0, options);
    return this.note(verifyReadProof(this.crypto, anchor, height, proof));
  }

  async transaction(hash: Hash, options: ReadOptions = {}): Promise<ProvenTransaction> {
    const proof = await this.proofs.transaction(hash, options);
    const anchor = await this.anchorAt(proof.commit.header.height, options);
    return this.note(verifyTransactionProof(this.crypto, anchor, parseHash(hash), proof));
  }

  /** Makes the six checks of a commitment's or a pin intent's proof, against a certified header. */
  async daProof(proof: DaProof, options: ReadOptions = {}): Promise<ProvenBlock> {
    const { commit, section } = await this.proofs.daBundle(proof.location.block_height, options);
    const anchor = await this.anchorAt(commit.header.height, options);
    const block = verifyCommit(this.crypto, anchor, commit);
    const hasher = this.crypto.hashFunction(anchor.default_hash);
    const failure = daProofFailure(hasher, proof, { header: commit.header, section });
    if (failure) throw new ProofError('mismatch', failure.message, { check: failure.check });
    return this.note(block);
  }

  private note<Proven extends ProvenBlock>(proven: Proven): Proven {
    this.provenHeight = Math.max(this.provenHeight, proven.height);
    return proven;
  }

  private stateAnchorAt(
    height: number,
    minHeight: number,
    options: ReadOptions,
  ): Promise<TrustAnchor> {
    // Validators who have left may have sold their keys, so they vouch for no state.
    const oldest = Math.max(minHeight, this.anchor.height - 1);
    if (height >= oldest) return this.anchorAt(height, options);
    throw new ProofError('stale', `the proof is of block ${height}, and block ${oldest} is known`);
  }

  private async anchorAt(height: number, options: ReadOptions): Promise<TrustAnchor> {
    while (this.anchor.height < height) {
      const after = this.anchor.height - 1;
      const changes = await this.proofs.validatorChanges(after, { ...options, minHeight: height });
      for (const commit of changes) {
        // Another call may have got there first.
        if (commit.header.height < this.anchor.height) continue;
        this.later.push(followValidatorChange(this.crypto, this.anchor, commit));
      }
      if (this.anchor.height - 1 === after) break;
    }
    // An anchor also answers for the block that appointed its validators.
    return this.later.findLast((anchor) => anchor.height - 1 <= height) ?? this.first;
  }
}
