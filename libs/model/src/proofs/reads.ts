// The proof of what a view read.
import { bytes, type Infer, named, option, string, struct, u16, vec } from '@iroha-ts/codec';
import { type CryptoSuite, verifyStateProof } from '@iroha-ts/crypto';
import { BlockCommit } from '../chain/commit.js';
import { ViewOutcome, viewOutcomeFields } from '../programs/view.js';
import { ownFrame } from '../versioned.js';
import { StatePath, type TrustAnchor } from './proofs.js';
import type { StateAddress } from './state-address.js';
import { ProofError, type ProvenBlock, verifyCommit } from './verify.js';

/** A view that reads more entries, or more bytes of values, gets no proof. */
export const MAX_PROVEN_READS = 256;
export const MAX_PROVEN_BYTES = 1024 * 1024;

const ReadEntry = named(
  'ReadEntry',
  struct({
    table: u16,
    key: string,
    /** Null if there is no such entry. */
    value: option(bytes),
    path: StatePath,
  }),
);
export type ReadEntry = Infer<typeof ReadEntry>;

const ReadEntries = vec(ReadEntry, { max: MAX_PROVEN_READS });

/** From the executor, which has no commits. The paths lead to the root at the outcome's height. */
export const TracedView = struct({ outcome: ViewOutcome, entries: ReadEntries });
export type TracedView = Infer<typeof TracedView>;
export const TracedViewFrame = ownFrame('TracedView', TracedView);

export const ReadProof = named('ReadProof', struct({ entries: ReadEntries, commit: BlockCommit }));
export type ReadProof = Infer<typeof ReadProof>;

export const ProvenView = named('ProvenView', struct({ ...viewOutcomeFields, proof: ReadProof }));
export type ProvenView = Infer<typeof ProvenView>;

export interface ProvenReads extends ProvenBlock {
  readonly entries: readonly Omit<ReadEntry, 'path'>[];
  /** Null if the entry is proved to be absent. Throws a ProofError if the proof leaves it out. */
  readonly valueAt: (address: StateAddress) => Uint8Array | null;
}

/**
 * Proves that these entries had these values in the certified block at `height`. It does not prove
 * that the view read them, or only them, or that its result follows from them.
 */
export function verifyReadProof(
  crypto: CryptoSuite,
  anchor: TrustAnchor,
  height: number,
  proof: ReadProof,
): ProvenReads {
  const block = verifyCommit(crypto, anchor, proof.commit);
  if (block.height !== height) {
    const message = `the view ran at height ${height}, and the proof is of block ${block.height}`;
    throw new ProofError('mismatch', message);
  }
  const hasher = crypto.hashFunction(anchor.default_hash);
  const entries = proof.entries.map(({ path, ...entry }) => {
    if (verifyStateProof(hasher, proof.commit.result.state_root, entry, path)) return entry;
    const message = `an entry of table ${entry.table} does not lead to the state root of block ${height}`;
    throw new ProofError('mismatch', message);
  });
  const valueAt = ({ table, key }: StateAddress): Uint8Array | null => {
    const entry = entries.find((each) => each.table === table && each.key === key);
    if (entry) return entry.value;
    throw new ProofError('mismatch', `the proof has no entry ${key} of table ${table}`);
  };
  return { ...block, entries, valueAt };
}
