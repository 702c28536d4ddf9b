import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { type Hash, type HashFunction, hashToBytes } from './hash.js';

/**
 * The first byte of each preimage in the state tree, a binary trie over hashed keys:
 * - path   = H(10, table as u16 BE, key as UTF-8)
 * - leaf   = H(11, path, H(value))
 * - branch = H(12, bit, left, right), where `bit` is the first at which the paths below differ,
 *   counted from the top bit of the first byte
 * - the empty tree is H(13)
 */
export const STATE_TREE_TAGS = { path: 0x10, leaf: 0x11, branch: 0x12, empty: 0x13 } as const;

/** Where the look-up of one key ends. It shows the key's value, or that the key is absent. */
export interface StateProof {
  /** From the root downwards. */
  readonly branches: readonly { readonly bit: number; readonly sibling: Hash }[];
  /** Null only in the empty tree. For an absent key it is another key's leaf. */
  readonly leaf: { readonly path: Hash; readonly value_hash: Hash } | null;
}

/** A null value claims that the key is absent. */
export interface StateClaim {
  readonly table: number;
  readonly key: string;
  readonly value: Uint8Array | null;
}

const PATH_BITS = 256;

export function statePath(hasher: HashFunction, table: number, key: string): Hash {
  const prefix = Uint8Array.of(STATE_TREE_TAGS.path, table >> 8, table & 0xff);
  return hasher.hash(concatBytes(prefix, utf8ToBytes(key)));
}

export function verifyStateProof(
  hasher: HashFunction,
  stateRoot: Hash,
  { table, key, value }: StateClaim,
  { branches, leaf }: StateProof,
): boolean {
  if (table !== (table & 0xffff) || !key.isWellFormed()) return false;
  if (leaf === null) {
    const emptyRoot = hasher.hash(Uint8Array.of(STATE_TREE_TAGS.empty));
    return value === null && branches.length === 0 && stateRoot === emptyRoot;
  }
  if (branches.length > PATH_BITS || branches.some(({ bit }) => bit !== (bit & 0xff))) return false;
  // Checked because a proof comes from a stranger: another spelling or length of a hash would let
  // the key's own leaf pass for another's.
  const hashes = [leaf.path, leaf.value_hash, ...branches.map(({ sibling }) => sibling)];
  if (!hashes.every((hash) => /^[0-9a-f]{64}$/.test(hash))) return false;

  const path = statePath(hasher, table, key);
  const agrees =
    value === null
      ? leaf.path !== path
      : leaf.path === path && leaf.value_hash === hasher.hash(value);
  if (!agrees) return false;

  // The turns come from the claimed key, so the proof cannot lead anywhere else.
  const turns = hashToBytes(path);
  let node = hashNode(hasher, [STATE_TREE_TAGS.leaf], leaf.path, leaf.value_hash);
  for (const { bit, sibling } of branches.toReversed()) {
    const prefix = [STATE_TREE_TAGS.branch, bit];
    const isRight = (((turns[bit >> 3] ?? 0) >> (7 - (bit & 7))) & 1) === 1;
    node = isRight
      ? hashNode(hasher, prefix, sibling, node)
      : hashNode(hasher, prefix, node, sibling);
  }
  return node === stateRoot;
}

function hashNode(hasher: HashFunction, prefix: number[], first: Hash, second: Hash): Hash {
  return hasher.hash(concatBytes(Uint8Array.from(prefix), hashToBytes(first), hashToBytes(second)));
}
