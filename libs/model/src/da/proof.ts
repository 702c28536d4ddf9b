// Proofs that a commitment, or a pin intent, is in a block.
import { type Infer, named, struct, u32, unitEnum, vec } from '@iroha-ts/codec';
import { type Hash, HASH_BYTES, type HashFunction, writeHash } from '@iroha-ts/crypto';
import type { BlockHeader } from '../chain/block.js';
import { HashType } from '../ids/crypto-types.js';
import {
  DaCommitment,
  DaCommitmentFrame,
  daHashes,
  DaLocation,
  DaPinIntent,
  DaPinIntentFrame,
  daPolicyProblem,
  type DaSection,
  sameDaHashes,
} from './bundle.js';

/** `direction` is the side that the sibling is on. */
const PathItem = struct({ sibling: HashType, direction: unitEnum(['Left', 'Right']) });
type PathItem = Infer<typeof PathItem>;

const membership = {
  location: DaLocation,
  bundle_hash: HashType,
  bundle_len: u32,
  root: HashType,
  path: vec(PathItem, { max: 32 }),
};

export const DaCommitmentProof = named(
  'DaCommitmentProof',
  struct({ commitment: DaCommitment, ...membership }),
);
export type DaCommitmentProof = Infer<typeof DaCommitmentProof>;

export const DaPinIntentProof = named(
  'DaPinIntentProof',
  struct({ intent: DaPinIntent, ...membership }),
);
export type DaPinIntentProof = Infer<typeof DaPinIntentProof>;

export type DaProof = DaCommitmentProof | DaPinIntentProof;
type Membership = Omit<DaCommitmentProof, 'commitment'>;

/** In the order that they are made. */
export const DA_PROOF_CHECKS = [
  'bundle_hash',
  'block_height',
  'bundle_entry',
  'lane_policy',
  'path',
  'bundle_root',
] as const;

export interface DaProofFailure {
  readonly check: (typeof DA_PROOF_CHECKS)[number];
  readonly message: string;
}

/** The caller vouches for the header. The section is checked against it. */
export interface DaCarrier {
  readonly header: Pick<BlockHeader, 'height' | 'da'>;
  readonly section: DaSection | null;
}

export function proveDaCommitment(
  hasher: HashFunction,
  section: DaSection,
  location: DaLocation,
): DaCommitmentProof {
  return {
    commitment: entryAt(section.commitments, location),
    ...membershipOf(hasher, commitmentLeaves(hasher, section), location),
    bundle_hash: daHashes(hasher, section).commitments_hash,
  };
}

export function proveDaPinIntent(
  hasher: HashFunction,
  section: DaSection,
  location: DaLocation,
): DaPinIntentProof {
  return {
    intent: entryAt(section.pin_intents, location),
    ...membershipOf(hasher, intentLeaves(hasher, section), location),
    bundle_hash: daHashes(hasher, section).pin_intents_hash,
  };
}

/** The first of the six checks that the proof fails, or undefined if it holds. */
export function daProofFailure(
  hasher: HashFunction,
  proof: DaProof,
  { header, section }: DaCarrier,
): DaProofFailure | undefined {
  const { block_height: height, index_in_bundle: index } = proof.location;
  const isCommitment = 'commitment' in proof;
  const block = `block ${header.height}`;
  if (!section || !header.da) return { check: 'bundle_hash', message: `${block} has no DA bundle` };
  if (!sameDaHashes(header.da, daHashes(hasher, section))) {
    return { check: 'bundle_hash', message: `the bundle is not the one that ${block} hashes` };
  }
  if (proof.bundle_hash !== header.da[isCommitment ? 'commitments_hash' : 'pin_intents_hash']) {
    return { check: 'bundle_hash', message: `the bundle hash is not that of ${block}` };
  }
  if (height !== header.height) {
    return { check: 'block_height', message: `the proof is for block ${height}, not ${block}` };
  }
  const leaves = (isCommitment ? commitmentLeaves : intentLeaves)(hasher, section);
  const leaf = hasher.hash(
    isCommitment
      ? DaCommitmentFrame.encode(proof.commitment)
      : DaPinIntentFrame.encode(proof.intent),
  );
  const record = section.commitments[index];
  if (!record || proof.bundle_len !== leaves.length || leaves[index] !== leaf) {
    const message = `this is not entry ${index} of a bundle of ${leaves.length}`;
    return { check: 'bundle_entry', message };
  }
  const problem = daPolicyProblem(section.proof_policies, record);
  if (problem !== undefined) return { check: 'lane_policy', message: problem };
  if (fold(hasher, leaf, proof.path) !== proof.root) {
    return { check: 'path', message: "the path does not lead to the proof's root" };
  }
  if (proof.root !== membershipOf(hasher, leaves, proof.location).root) {
    return { check: 'bundle_root', message: "the proof's root is not the bundle's" };
  }
  return undefined;
}

function entryAt<Entry>(entries: readonly Entry[], location: DaLocation): Entry {
  const entry = entries[location.index_in_bundle];
  if (entry !== undefined) return entry;
  throw new RangeError(`the bundle has no entry ${location.index_in_bundle}`);
}

function commitmentLeaves(hasher: HashFunction, { commitments }: DaSection): Hash[] {
  return commitments.map((record) => hasher.hash(DaCommitmentFrame.encode(record)));
}

function intentLeaves(hasher: HashFunction, { pin_intents }: DaSection): Hash[] {
  return pin_intents.map((intent) => hasher.hash(DaPinIntentFrame.encode(intent)));
}

/** An odd node moves up unchanged. */
function membershipOf(
  hasher: HashFunction,
  leaves: readonly Hash[],
  location: DaLocation,
): Omit<Membership, 'bundle_hash'> {
  const path: PathItem[] = [];
  let level = leaves;
  for (let index = location.index_in_bundle; level.length > 1; index >>= 1) {
    const sibling = level[index ^ 1];
    if (sibling) path.push({ sibling, direction: index & 1 ? 'Left' : 'Right' });
    level = level.flatMap((left, at, nodes) => {
      if (at & 1) return [];
      const right = nodes[at + 1];
      return right ? parentOf(hasher, left, right) : left;
    });
  }
  return { location, bundle_len: leaves.length, root: level[0] as Hash, path };
}

function fold(hasher: HashFunction, leaf: Hash, path: readonly PathItem[]): Hash {
  return path.reduce(
    (node, { sibling, direction }) =>
      direction === 'Left' ? parentOf(hasher, sibling, node) : parentOf(hasher, node, sibling),
    leaf,
  );
}

function parentOf(hasher: HashFunction, left: Hash, right: Hash): Hash {
  const pair = new Uint8Array(2 * HASH_BYTES);
  writeHash(pair, 0, left);
  writeHash(pair, HASH_BYTES, right);
  return hasher.hash(pair);
}
