import { blake3Hex } from '@iroha-ts/crypto';
import { cidBytes } from '../cid.js';
import type { Chunk, Plan } from '../plan/plan.js';
import type { Path } from '../plan/path.js';
import { type Cbor, encodeCbor } from './cbor.js';

const MAX_LINKS = 128;

export interface Node {
  readonly bytes: Uint8Array;
  readonly digest: string;
  /** Of the content below it. */
  readonly size: number;
}

interface Placed {
  readonly path: Path;
  readonly node: Node;
}

/** Each file's nodes, then the folders' with children before parents. The last is the root. */
export function buildNodes({ files, chunks }: Plan): { nodes: Node[]; root: Node } {
  const nodes: Node[] = [];
  const placed = files.map(({ path, firstChunk, chunkCount }) => ({
    path,
    node: addFile(nodes, chunks.slice(firstChunk, firstChunk + chunkCount)),
  }));
  const [first] = placed;
  return { nodes, root: first?.path.length === 0 ? first.node : addDirectory(nodes, placed, 0) };
}

function addFile(nodes: Node[], chunks: readonly Chunk[]): Node {
  let level = groups(chunks).map((group) => {
    const links = group.map(({ digest, length }) => [cidBytes('raw', digest), length]);
    const size = group.reduce((sum, { length }) => sum + length, 0);
    return add(nodes, 'sorafs.file.leaf.v1', { chunks: links, size });
  });
  while (level.length > 1) {
    level = groups(level).map((group) => {
      const children = group.map(({ digest, size }) => [cidBytes('node', digest), size]);
      return add(nodes, 'sorafs.file.branch.v1', { children, size: totalSize(group) });
    });
  }
  return level.reduce((only) => only);
}

/** `files` are those below one folder, whose own path has `depth` names. */
function addDirectory(nodes: Node[], files: readonly Placed[], depth: number): Node {
  const byName = new Map<string, [Placed, ...Placed[]]>();
  for (const file of files) {
    const name = file.path[depth] ?? '';
    const below = byName.get(name);
    if (below) below.push(file);
    else byName.set(name, [file]);
  }
  const entries = [...byName].map(([name, below]) => {
    const isFile = below[0].path.length === depth + 1;
    const { digest, size } = isFile ? below[0].node : addDirectory(nodes, below, depth + 1);
    return { name, cid: cidBytes('node', digest), kind: isFile ? 'file' : 'dir', size };
  });
  return add(nodes, 'sorafs.dir.node.v1', { entries, size: totalSize(entries) });
}

function add(nodes: Node[], type: string, fields: Record<string, Cbor> & { size: number }): Node {
  const bytes = encodeCbor({ ...fields, type, version: 1 });
  const node = { bytes, digest: blake3Hex(bytes), size: fields.size };
  nodes.push(node);
  return node;
}

function groups<T>(items: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / MAX_LINKS) }, (_, index) =>
    items.slice(index * MAX_LINKS, (index + 1) * MAX_LINKS),
  );
}

function totalSize(items: readonly { readonly size: number }[]): number {
  return items.reduce((sum, { size }) => sum + size, 0);
}
