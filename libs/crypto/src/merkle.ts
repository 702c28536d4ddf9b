import { type Hash, HASH_BYTES, hashFromBytes, type HashFunction, writeHash } from './hash.js';

/**
 * A Merkle tree over a list. A leaf is H(00 hash), a node is H(01 left right), a node without a
 * neighbour rises unchanged, and the empty list is H(02).
 */
const LEAF = 0;
const NODE = 1;
const EMPTY = 2;

/** The root does not fix `count`: take it from the header that holds the root. */
export interface MerkleProof {
  readonly index: number;
  readonly count: number;
  /** From the leaf upwards. */
  readonly siblings: readonly Hash[];
}

const preimage = new Uint8Array(new ArrayBuffer(1 + 2 * HASH_BYTES));
const leafPreimage = preimage.subarray(0, 1 + HASH_BYTES);
const digest = new Uint8Array(new ArrayBuffer(HASH_BYTES));

export function merkleRoot(hasher: HashFunction, leaves: readonly Hash[]): Hash {
  if (leaves.length === 0) return hasher.hash(Uint8Array.of(EMPTY));
  const level = leafLevel(hasher, leaves);
  for (let width = leaves.length; width > 1;) width = rise(hasher, level, width);
  return nodeAt(level, 0);
}

export function merkleProof(
  hasher: HashFunction,
  leaves: readonly Hash[],
  index: number,
): MerkleProof {
  if (leaves[index] === undefined) {
    throw new RangeError(`there is no leaf ${index} among ${leaves.length}`);
  }
  const level = leafLevel(hasher, leaves);
  const siblings: Hash[] = [];
  for (let width = leaves.length, at = index; width > 1; at >>= 1) {
    if ((at ^ 1) < width) siblings.push(nodeAt(level, at ^ 1));
    width = rise(hasher, level, width);
  }
  return { index, count: leaves.length, siblings };
}

export function verifyMerkleProof(
  hasher: HashFunction,
  root: Hash,
  leaf: Hash,
  { index, count, siblings }: MerkleProof,
): boolean {
  if (index !== index >>> 0 || count !== count >>> 0 || index >= count) return false;
  let node = nodeAt(leafLevel(hasher, [leaf]), 0);
  let used = 0;
  for (let width = count, at = index; width > 1; width = Math.ceil(width / 2), at >>>= 1) {
    const isLeft = at % 2 === 0;
    if (isLeft && at + 1 === width) continue;
    const sibling = siblings[used++];
    if (sibling === undefined) return false;
    preimage[0] = NODE;
    writeHash(preimage, 1, isLeft ? node : sibling);
    writeHash(preimage, 1 + HASH_BYTES, isLeft ? sibling : node);
    node = hasher.hash(preimage);
  }
  return used === siblings.length && node === root;
}

function leafLevel(hasher: HashFunction, leaves: readonly Hash[]): Uint8Array {
  const level = new Uint8Array(leaves.length * HASH_BYTES);
  preimage[0] = LEAF;
  leaves.forEach((leaf, index) => {
    writeHash(preimage, 1, leaf);
    hasher.hashInto(digest, leafPreimage);
    level.set(digest, index * HASH_BYTES);
  });
  return level;
}

/** Replaces the first `width` nodes by their parents, and returns how many those are. */
function rise(hasher: HashFunction, level: Uint8Array, width: number): number {
  preimage[0] = NODE;
  for (let left = 0; left < width; left += 2) {
    const [from, to] = [left * HASH_BYTES, (left / 2) * HASH_BYTES];
    if (left + 1 === width) {
      level.copyWithin(to, from, from + HASH_BYTES);
    } else {
      preimage.set(level.subarray(from, from + 2 * HASH_BYTES), 1);
      hasher.hashInto(digest, preimage);
      level.set(digest, to);
    }
  }
  return Math.ceil(width / 2);
}

function nodeAt(level: Uint8Array, index: number): Hash {
  return hashFromBytes(level.subarray(index * HASH_BYTES, (index + 1) * HASH_BYTES));
}
