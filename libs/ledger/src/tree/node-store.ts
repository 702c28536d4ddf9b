import {
  type Hash,
  HASH_BYTES,
  hashFromBytes,
  type HashFunction,
  STATE_TREE_TAGS,
} from '@iroha-ts/crypto';
import { NodeArena } from './node-arena.js';

/** Twice the slot for a branch, and one more than that for a leaf. */
export type NodeRef = number;
export type Side = 0 | 1;

export const NO_NODE: NodeRef = -2;

// Both kinds of node start with their hash.
const LEAF_PATH = HASH_BYTES;
const LEAF_VALUE = 2 * HASH_BYTES;
const LEAF_BYTES = 3 * HASH_BYTES;
const BRANCH_CHILDREN = HASH_BYTES;
const BRANCH_BIT = HASH_BYTES + 8;
const BRANCH_BYTES = HASH_BYTES + 12;
const MARK = HASH_BYTES - 1;

/** Bytes for the hash function, with a view for copying them a word at a time. */
export class Scratch {
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(length: number) {
    this.view = new DataView(new ArrayBuffer(length));
    this.bytes = new Uint8Array(this.view.buffer);
  }
}

export const isLeaf = (node: NodeRef): boolean => (node & 1) === 1;

export const sideOf = (path: DataView, bit: number): Side =>
  ((path.getUint8(bit >> 3) >> (7 - (bit & 7))) & 1) as Side;

function copyHash(from: DataView, fromOffset: number, to: DataView, toOffset: number): void {
  for (let at = 0; at < HASH_BYTES; at += 4) {
    to.setInt32(toOffset + at, from.getInt32(fromOffset + at, true), true);
  }
}

/**
 * The layout and hashing of the state tree's nodes. A node starts unsealed and may be changed;
 * sealing hashes it, and from then on it is shared and immutable. Every real hash has its last bit
 * set, so a clear bit marks an unsealed node.
 */
export class NodeStore {
  private readonly leaves = new NodeArena(LEAF_BYTES);
  private readonly branches = new NodeArena(BRANCH_BYTES);
  private readonly leafPreimage = new Scratch(1 + 2 * HASH_BYTES);
  private readonly branchPreimage = new Scratch(2 + 2 * HASH_BYTES);
  private readonly digest = new Scratch(HASH_BYTES);

  constructor(readonly hasher: HashFunction) {
    this.leafPreimage.bytes[0] = STATE_TREE_TAGS.leaf;
    this.branchPreimage.bytes[0] = STATE_TREE_TAGS.branch;
  }

  get liveNodes(): number {
    return this.leaves.live + this.branches.live;
  }

  get reservedBytes(): number {
    return this.leaves.reservedBytes + this.branches.reservedBytes;
  }

  newLeaf(path: DataView, value: Uint8Array): NodeRef {
    const slot = this.leaves.allocate();
    const page = this.leaves.page(slot);
    const offset = this.leaves.offset(slot);
    page.setUint8(offset + MARK, 0);
    copyHash(path, 0, page, offset + LEAF_PATH);
    this.hasher.hashInto(this.digest.bytes, value);
    copyHash(this.digest.view, 0, page, offset + LEAF_VALUE);
    return 2 * slot + 1;
  }

  newBranch(bit: number, left: NodeRef, right: NodeRef): NodeRef {
    const slot = this.branches.allocate();
    const page = this.branches.page(slot);
    const offset = this.branches.offset(slot);
    page.setUint8(offset + MARK, 0);
    page.setInt32(offset + BRANCH_CHILDREN, left, true);
    page.setInt32(offset + BRANCH_CHILDREN + 4, right, true);
    page.setUint8(offset + BRANCH_BIT, bit);
    return 2 * slot;
  }

  free(node: NodeRef): void {
    this.arena(node).free(node >> 1);
  }

  isSealed(node: NodeRef): boolean {
    return (this.page(node).getUint8(this.offset(node) + MARK) & 1) === 1;
  }

  bit(branch: NodeRef): number {
    return this.page(branch).getUint8(this.offset(branch) + BRANCH_BIT);
  }

  child(branch: NodeRef, side: number): NodeRef {
    return this.page(branch).getInt32(this.offset(branch) + BRANCH_CHILDREN + 4 * side, true);
  }

  setChild(branch: NodeRef, side: Side, child: NodeRef): void {
    this.page(branch).setInt32(this.offset(branch) + BRANCH_CHILDREN + 4 * side, child, true);
  }

  /** The leaf at which a look-up of `path` ends, whether or not it has that path. */
  descend(root: NodeRef, path: DataView): NodeRef {
    let node = root;
    while (!isLeaf(node)) node = this.child(node, sideOf(path, this.bit(node)));
    return node;
  }

  /** The first bit at which the leaf's path differs from `path`, or undefined if they are equal. */
  firstDifference(leaf: NodeRef, path: DataView): number | undefined {
    const page = this.page(leaf);
    const offset = this.offset(leaf) + LEAF_PATH;
    for (let at = 0; at < HASH_BYTES; at += 4) {
      const difference = page.getInt32(offset + at) ^ path.getInt32(at);
      if (difference !== 0) return 8 * at + Math.clz32(difference);
    }
    return undefined;
  }

  /** Hashes every unsealed node at or under `node`, once each, and lists them in `sealed`. */
  seal(node: NodeRef, sealed?: NodeRef[]): void {
    if (this.isSealed(node)) return;
    const page = this.page(node);
    const offset = this.offset(node);
    if (isLeaf(node)) {
      copyHash(page, offset + LEAF_PATH, this.leafPreimage.view, 1);
      copyHash(page, offset + LEAF_VALUE, this.leafPreimage.view, 1 + HASH_BYTES);
      this.hasher.hashInto(this.digest.bytes, this.leafPreimage.bytes);
    } else {
      const left = this.child(node, 0);
      const right = this.child(node, 1);
      this.seal(left, sealed);
      this.seal(right, sealed);
      const { view, bytes } = this.branchPreimage;
      view.setUint8(1, this.bit(node));
      copyHash(this.page(left), this.offset(left), view, 2);
      copyHash(this.page(right), this.offset(right), view, 2 + HASH_BYTES);
      this.hasher.hashInto(this.digest.bytes, bytes);
    }
    copyHash(this.digest.view, 0, page, offset);
    sealed?.push(node);
  }

  hash(node: NodeRef): Hash {
    if (node === NO_NODE) return this.hasher.hash(Uint8Array.of(STATE_TREE_TAGS.empty));
    return this.hashAt(node, 0);
  }

  leafContents(leaf: NodeRef): { path: Hash; value_hash: Hash } {
    return { path: this.hashAt(leaf, LEAF_PATH), value_hash: this.hashAt(leaf, LEAF_VALUE) };
  }

  private hashAt(node: NodeRef, field: number): Hash {
    copyHash(this.page(node), this.offset(node) + field, this.digest.view, 0);
    return hashFromBytes(this.digest.bytes);
  }

  private arena(node: NodeRef): NodeArena {
    return isLeaf(node) ? this.leaves : this.branches;
  }

  private page(node: NodeRef): DataView {
    return this.arena(node).page(node >> 1);
  }

  private offset(node: NodeRef): number {
    return this.arena(node).offset(node >> 1);
  }
}
