import {
  type Hash,
  HASH_BYTES,
  type HashFunction,
  STATE_TREE_TAGS,
  type StateProof,
} from '@iroha-ts/crypto';
import { MAX_STATE_KEY_BYTES, type StateChange, type StateEntry } from '../state/state-entry.js';
import { isLeaf, NO_NODE, type NodeRef, NodeStore, Scratch, sideOf } from './node-store.js';
import { TreeEditor } from './tree-editor.js';

/** A possible next tree. It holds memory until it is discarded or any draft is committed. */
export interface TreeDraft {
  readonly rootHash: Hash;
}

interface DraftNodes {
  readonly root: NodeRef;
  readonly created: readonly NodeRef[];
  readonly superseded: readonly NodeRef[];
}

export interface TreeLoader {
  add(entry: StateEntry): void;
  finish(): StateTree;
}

const PATH_PREFIX_BYTES = 3;
const encoder = new TextEncoder();

/** The Merkle trie of `STATE_TREE_TAGS`. Its shape depends on its entries alone. */
export class StateTree {
  private readonly nodes: NodeStore;
  private readonly drafts = new Map<TreeDraft, DraftNodes>();
  private root = NO_NODE;

  private readonly path = new Scratch(HASH_BYTES);
  private readonly pathPreimage = new Scratch(PATH_PREFIX_BYTES + MAX_STATE_KEY_BYTES);
  private readonly keyBytes = this.pathPreimage.bytes.subarray(PATH_PREFIX_BYTES);

  constructor(hasher: HashFunction) {
    this.nodes = new NodeStore(hasher);
    this.pathPreimage.bytes[0] = STATE_TREE_TAGS.path;
  }

  /** Builds a tree from entries in any order, hashing each node once, at the end. */
  static load(hasher: HashFunction): TreeLoader {
    const tree = new StateTree(hasher);
    const editor = new TreeEditor(tree.nodes, NO_NODE);
    return {
      add: ({ table, key, value }) => editor.set(tree.pathOf(table, key), value),
      finish() {
        if (editor.root !== NO_NODE) tree.nodes.seal(editor.root);
        tree.root = editor.root;
        return tree;
      },
    };
  }

  get rootHash(): Hash {
    return this.nodes.hash(this.root);
  }

  /** Drafts included. */
  get footprint(): { nodes: number; bytes: number } {
    return { nodes: this.nodes.liveNodes, bytes: this.nodes.reservedBytes };
  }

  draft(changes: readonly StateChange[]): TreeDraft {
    const editor = new TreeEditor(this.nodes, this.root);
    for (const { table, key, value } of changes) {
      if (value === null) editor.delete(this.pathOf(table, key));
      else editor.set(this.pathOf(table, key), value);
    }
    const { root, superseded } = editor;
    const created: NodeRef[] = [];
    if (root !== NO_NODE) this.nodes.seal(root, created);
    const draft = { rootHash: this.nodes.hash(root) };
    this.drafts.set(draft, { root, created, superseded });
    return draft;
  }

  /** Makes the draft the tree, and discards every other. */
  commit(draft: TreeDraft): void {
    const chosen = this.drafts.get(draft);
    if (!chosen) throw new Error('the draft was discarded, or belongs to an earlier tree');
    this.drafts.delete(draft);
    for (const rival of this.drafts.keys()) this.discard(rival);
    for (const node of chosen.superseded) this.nodes.free(node);
    this.root = chosen.root;
  }

  /** Does nothing for a draft that is already committed or discarded. */
  discard(draft: TreeDraft): void {
    for (const node of this.drafts.get(draft)?.created ?? []) this.nodes.free(node);
    this.drafts.delete(draft);
  }

  prove(table: number, key: string): StateProof {
    const { nodes } = this;
    const path = this.pathOf(table, key);
    if (this.root === NO_NODE) return { branches: [], leaf: null };
    const branches: { bit: number; sibling: Hash }[] = [];
    let node = this.root;
    while (!isLeaf(node)) {
      const bit = nodes.bit(node);
      const side = sideOf(path, bit);
      branches.push({ bit, sibling: nodes.hash(nodes.child(node, 1 - side)) });
      node = nodes.child(node, side);
    }
    return { branches, leaf: nodes.leafContents(node) };
  }

  /** The result is overwritten by the next call. */
  private pathOf(table: number, key: string): DataView {
    const { read, written } = encoder.encodeInto(key, this.keyBytes);
    if (read < key.length || !key.isWellFormed()) {
      throw new RangeError(`a state key is Unicode text of at most ${MAX_STATE_KEY_BYTES} bytes`);
    }
    this.pathPreimage.view.setUint16(1, table);
    const preimage = this.pathPreimage.bytes.subarray(0, PATH_PREFIX_BYTES + written);
    this.nodes.hasher.hashInto(this.path.bytes, preimage);
    return this.path.view;
  }
}
