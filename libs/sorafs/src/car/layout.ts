// A CARv2 file: a header, the data (a CARv1 header and then sections), and an index of the sections.
import { concatBytes, fromHex, hexInto } from '@iroha-ts/codec';
import {
  BLAKE3_MULTIHASH,
  type Cid,
  CID_BYTES,
  cidBytes,
  cidFromBytes,
  type Codec,
} from '../cid.js';
import { u32le, u64le } from '../little-endian.js';
import type { Plan } from '../plan/plan.js';
import { encodeCbor } from './cbor.js';
import { buildNodes, type Node } from './nodes.js';

export const PRAGMA: Uint8Array = fromHex('0aa16776657273696f6e02');
export const HEADER_BYTES = 51;
export const DATA_SIZE_AT = 35;
export const ROOT_HEADER_BYTES = 56;
/** Where the root's CID starts in the CARv1 header. */
export const ROOT_CID_AT = 11;

const FULLY_INDEXED = 0x80;
const SORTED_MULTIHASH_INDEX = 0x0401;
const INDEX_ENTRY_BYTES = 40;

/** Every part of an archive but its chunks. */
export interface Layout {
  readonly root: Cid;
  readonly header: Uint8Array;
  readonly rootHeader: Uint8Array;
  readonly nodes: readonly Node[];
  readonly index: Uint8Array;
  readonly size: number;
}

export function layoutOf(plan: Plan): Layout {
  const { nodes, root } = buildNodes(plan);
  const rootCid = cidBytes('node', root.digest);
  const roots = encodeCbor({ roots: [rootCid], version: 1 });
  const rootHeader = concatBytes(varint(roots.length), roots);

  let dataSize = rootHeader.length;
  const nodeSections = nodes.map(({ digest, bytes }) => ({ digest, length: bytes.length }));
  const entries = [...plan.chunks, ...nodeSections].map(({ digest, length }) => {
    const offset = dataSize;
    dataSize += varint(CID_BYTES + length).length + CID_BYTES + length;
    return { digest, offset };
  });

  const header = carHeader(dataSize);
  const index = sortedIndex(entries);
  const size = header.length + dataSize + index.length;
  return { root: cidFromBytes(rootCid), header, rootHeader, nodes, index, size };
}

export function rootCid(plan: Plan): Cid {
  return cidFromBytes(cidBytes('node', buildNodes(plan).root.digest));
}

export function carSize(plan: Plan): number {
  return layoutOf(plan).size;
}

export function carHeader(dataSize: number): Uint8Array {
  const characteristics = new Uint8Array(16).fill(FULLY_INDEXED, 0, 1);
  const places = [HEADER_BYTES, dataSize, HEADER_BYTES + dataSize].map(u64le);
  return concatBytes(PRAGMA, characteristics, ...places);
}

export function sectionPrefix(codec: Codec, digest: string, length: number): Uint8Array {
  return concatBytes(varint(CID_BYTES + length), cidBytes(codec, digest));
}

function sortedIndex(entries: { digest: string; offset: number }[]): Uint8Array {
  entries.sort(({ digest: left }, { digest: right }) => (left < right ? -1 : Number(left > right)));
  const table = new Uint8Array(entries.length * INDEX_ENTRY_BYTES);
  entries.forEach(({ digest, offset }, row) => {
    hexInto(digest, table, row * INDEX_ENTRY_BYTES);
    table.set(u64le(offset), row * INDEX_ENTRY_BYTES + 32);
  });
  const bucket = [u64le(BLAKE3_MULTIHASH), u32le(32), u64le(entries.length)];
  return concatBytes(varint(SORTED_MULTIHASH_INDEX), ...bucket, table);
}

function varint(value: number): Uint8Array {
  const bytes: number[] = [];
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) bytes.push(rest | 0x80);
  return Uint8Array.of(...bytes, rest);
}
