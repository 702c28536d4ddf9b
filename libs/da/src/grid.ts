// A blob's shards form a grid. Each row is a stripe with its parity, and the last rows hold the
// parity of each column. The last stripe is padded with zeros, which are neither listed nor stored.
import type { DaChunk, DaGeometry } from '@iroha-ts/model';
import { recoverShards } from './rs16/code.js';

export interface Cell extends Omit<DaChunk, 'commitment'> {
  readonly row: number;
  readonly column: number;
}

/** By the index in the manifest. Undefined for one that is missing. */
export type Shards = readonly (Uint8Array | undefined)[];

const PADDING = new Uint8Array();

export function stripeCount({ total_size, chunk_size, erasure_profile }: DaGeometry): number {
  return Math.ceil(Math.ceil(total_size / chunk_size) / erasure_profile.data_shards);
}

/** In the manifest's order. Offsets of parity go on from the end of the payload. */
export function cellsOf(geometry: DaGeometry): Cell[] {
  const { total_size: size, chunk_size: chunkSize, erasure_profile: profile } = geometry;
  const { data_shards: k, parity_shards: m } = profile;
  const stripes = stripeCount(geometry);
  const cells: Cell[] = [];
  const add = (role: Cell['role'], row: number, column: number, offset: number): void => {
    const parity = role !== 'Data';
    const length = parity ? chunkSize : Math.min(chunkSize, size - offset);
    const group_id = role === 'StripeParity' ? column : row;
    if (length > 0) {
      cells.push({ index: cells.length, offset, length, parity, role, group_id, row, column });
    }
  };
  for (let row = 0; row < stripes; row++) {
    for (let at = 0; at < k; at++) add('Data', row, at, (row * k + at) * chunkSize);
    for (let at = 0; at < m; at++) {
      add('GlobalParity', row, k + at, size + (row * m + at) * chunkSize);
    }
  }
  for (let column = 0; column < k + m; column++) {
    for (let at = 0; at < profile.row_parity_stripes; at++) {
      const place = stripes * m + at * (k + m) + column;
      add('StripeParity', stripes + at, column, size + place * chunkSize);
    }
  }
  return cells;
}

/** Works out every shard that follows from those given, by rows and columns in turn. */
export function fillGrid(geometry: DaGeometry, given: Shards): Shards {
  const cells = cellsOf(geometry);
  const lines = linesOf(geometry, cells);
  const shards = cells.map(({ index }) => given[index]);
  for (let isGrowing = true; isGrowing;) {
    isGrowing = false;
    for (const { members, dataCount } of lines) {
      const line = members.map((cell) => (cell ? shards[cell.index] : PADDING));
      const count = line.filter(Boolean).length;
      if (count === line.length || count < dataCount) continue;
      recoverShards(line, dataCount, geometry.chunk_size).forEach((shard, at) => {
        const cell = members[at];
        if (cell) shards[cell.index] ??= shard.subarray(0, cell.length);
      });
      isGrowing = true;
    }
  }
  return shards;
}

interface Line {
  /** Undefined is padding. */
  readonly members: readonly (Cell | undefined)[];
  readonly dataCount: number;
}

/** The code is linear, so a row of column parity is a codeword like any other row. */
function linesOf(geometry: DaGeometry, cells: readonly Cell[]): Line[] {
  const { data_shards, parity_shards, row_parity_stripes } = geometry.erasure_profile;
  const stripes = stripeCount(geometry);
  const width = data_shards + parity_shards;
  const byPlace = new Map(cells.map((cell) => [cell.row * width + cell.column, cell]));
  const rows = Array.from({ length: stripes + row_parity_stripes }, (_, row) =>
    Array.from({ length: width }, (_, column) => byPlace.get(row * width + column)),
  );
  const columns = Array.from({ length: row_parity_stripes > 0 ? width : 0 }, (_, column) =>
    rows.map((row) => row[column]),
  );
  return [
    ...rows.map((members) => ({ members, dataCount: data_shards })),
    ...columns.map((members) => ({ members, dataCount: stripes })),
  ];
}
