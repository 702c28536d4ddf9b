import { isLeaf, NO_NODE, type NodeRef, type NodeStore, sideOf } from './node-store.js';

/**
 * Edits a trie without changing the sealed nodes it started from: each is copied the first time
 * that it lies on an edited path, and the copy is edited in place afterwards. Nothing is hashed
 * until the caller seals the root, so edits share the hashing of their common ancestors.
 */
export class TreeEditor {
  /** Sealed nodes that the edited trie no longer uses. */
  readonly superseded: NodeRef[] = [];

  constructor(
    private readonly nodes: NodeStore,
    public root: NodeRef,
  ) {}

  set(path: DataView, value: Uint8Array): void {
    const { nodes } = this;
    const leaf = nodes.newLeaf(path, value);
    if (this.root === NO_NODE) {
      this.root = leaf;
      return;
    }
    const bit = nodes.firstDifference(nodes.descend(this.root, path), path);
    const parent = this.unsealAbove(path, bit ?? Infinity);
    const present = this.below(parent, path);
    if (bit === undefined) {
      this.link(parent, path, leaf);
      this.drop(present);
      return;
    }
    const branch =
      sideOf(path, bit) === 0
        ? nodes.newBranch(bit, leaf, present)
        : nodes.newBranch(bit, present, leaf);
    this.link(parent, path, branch);
  }

  delete(path: DataView): void {
    const { nodes } = this;
    if (this.root === NO_NODE) return;
    let branch = NO_NODE;
    let leaf = this.root;
    while (!isLeaf(leaf)) [branch, leaf] = [leaf, this.below(leaf, path)];
    if (nodes.firstDifference(leaf, path) !== undefined) return;
    if (branch === NO_NODE) {
      this.root = NO_NODE;
    } else {
      const bit = nodes.bit(branch);
      this.link(this.unsealAbove(path, bit), path, nodes.child(branch, 1 - sideOf(path, bit)));
      this.drop(branch);
    }
    this.drop(leaf);
  }

  /** Makes the path's branches before `bit` editable. Returns the lowest, or NO_NODE if none. */
  private unsealAbove(path: DataView, bit: number): NodeRef {
    const { nodes } = this;
    let parent = NO_NODE;
    let node = this.root;
    while (!isLeaf(node) && nodes.bit(node) < bit) {
      if (nodes.isSealed(node)) {
        this.superseded.push(node);
        node = nodes.newBranch(nodes.bit(node), nodes.child(node, 0), nodes.child(node, 1));
        this.link(parent, path, node);
      }
      parent = node;
      node = this.below(parent, path);
    }
    return parent;
  }

  private below(parent: NodeRef, path: DataView): NodeRef {
    if (parent === NO_NODE) return this.root;
    return this.nodes.child(parent, sideOf(path, this.nodes.bit(parent)));
  }

  private link(parent: NodeRef, path: DataView, node: NodeRef): void {
    if (parent === NO_NODE) this.root = node;
    else this.nodes.setChild(parent, sideOf(path, this.nodes.bit(parent)), node);
  }

  private drop(node: NodeRef): void {
    if (this.nodes.isSealed(node)) this.superseded.push(node);
    else this.nodes.free(node);
  }
}
