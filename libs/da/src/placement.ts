// Which peer keeps which shard. Every peer works this out alike from the manifest and the peers.
import type { DaManifest } from '@iroha-ts/model';
import { cellsOf } from './grid.js';

export type Placed = Pick<
  DaManifest,
  'storage_ticket' | 'total_size' | 'chunk_size' | 'erasure_profile' | 'retention_policy'
>;

/**
 * The fewest copies of each shard with which the blob outlives `required_replicas - 1` peers, or all
 * but one if there are fewer. Copies lie on neighbours in a ring, so losing L peers loses the first
 * shares of at most `L - copies + 1` of them, and a stripe's parity has to make up for those.
 */
export function copiesOfShard(
  { erasure_profile, retention_policy }: Placed,
  peers: number,
): number {
  const { data_shards, parity_shards } = erasure_profile;
  const losses = Math.min(retention_policy.required_replicas, peers) - 1;
  const share = Math.ceil((data_shards + parity_shards) / peers);
  return Math.max(1, losses + 1 - Math.floor(parity_shards / share));
}

/** The indices of the shards that each of the peers keeps. They are given in their agreed order. */
export function placeShards<Peer>(blob: Placed, peers: readonly Peer[]): Map<Peer, number[]> {
  const shares = peers.map((): number[] => []);
  const copies = copiesOfShard(blob, peers.length);
  const turn = parseInt(blob.storage_ticket.slice(0, 8), 16);
  for (const { index, row, column } of cellsOf(blob)) {
    for (let copy = 0; copy < copies; copy++) {
      shares[(turn + row + column + copy) % peers.length]?.push(index);
    }
  }
  return new Map(peers.map((peer, at) => [peer, shares[at] ?? []]));
}
