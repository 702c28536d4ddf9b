// A block's DA section follows from the state before it, and never from its own transactions. So a
// leader has nothing to choose, and no transaction can make its section wrong.
import type { HashFunction } from '@iroha-ts/crypto';
import {
  type BlockHeader,
  type ChainContext,
  compareDaSlots,
  type DaBlob,
  daCommitmentOf,
  daHashes,
  daPinIntentOf,
  daProofPolicies,
  type DaSection,
  DEFAULT_CATALOG,
  MAX_BLOCK_DA_COMMITMENTS,
  sameDaHashes,
} from '@iroha-ts/model';
import { InvalidBlockError } from '../errors.js';
import type { Overlay } from '../state/overlay.js';
import { SOLE_KEY, tables } from '../state/tables.js';
import type { World } from '../state/world.js';
import { NO_DA_COUNTS } from './tables.js';

/** The oldest of the queue, as the next block must carry them. Null if none waits. */
export function dueDaSection(state: Overlay, hasher: HashFunction): DaSection | null {
  const { first_queued, next_queued } = state.cell(tables.daCounts, NO_DA_COUNTS).get();
  const length = Math.min(next_queued - first_queued, MAX_BLOCK_DA_COMMITMENTS);
  if (length === 0) return null;
  const blobs = Array.from({ length }, (_, at) => {
    const ticket = state.rows(tables.daQueue).known(String(first_queued + at));
    return state.rows(tables.daBlobs).known(ticket);
  }).sort(compareDaSlots);
  return {
    proof_policies: daProofPolicies(state.cell(tables.catalog, DEFAULT_CATALOG).get()),
    commitments: blobs.map((blob) => daCommitmentOf(hasher, blob)),
    pin_intents: blobs.map(daPinIntentOf),
  };
}

/** Before the transactions. The header has been checked against the body. */
export function applyDaSection(world: World, header: BlockHeader, { da }: ChainContext): void {
  if (!sameDaHashes(header.da, da && daHashes(world.hasher, da))) {
    const count = da?.commitments.length ?? 0;
    const message = `the block must carry exactly the ${count} DA commitments that are due`;
    throw new InvalidBlockError('sections', message);
  }
  if (!da) return;
  const blobs = world.rows(tables.daBlobs);
  const counts = world.rows(tables.daCounts).known(SOLE_KEY);
  da.commitments.forEach(({ storage_ticket }, index) => {
    const location = { block_height: world.height, index_in_bundle: index };
    const blob = { ...blobs.known(storage_ticket), location };
    blobs.set(storage_ticket, blob);
    world.rows(tables.daQueue).delete(String(counts.first_queued + index));
    emitBlobEvent(world, 'Bundled', blob);
  });
  const first_queued = counts.first_queued + da.commitments.length;
  world.rows(tables.daCounts).set(SOLE_KEY, { ...counts, first_queued });
}

export function enqueue(world: World, ticket: string): void {
  const counts = world.rows(tables.daCounts).get(SOLE_KEY) ?? NO_DA_COUNTS;
  world.rows(tables.daQueue).set(String(counts.next_queued), ticket);
  world.rows(tables.daCounts).set(SOLE_KEY, { ...counts, next_queued: counts.next_queued + 1 });
}

export function emitBlobEvent(
  world: World,
  kind: 'Recorded' | 'Bundled' | 'Retired',
  { storage_ticket, lane_id, epoch, sequence, owner }: DaBlob,
): void {
  const value = { storage_ticket, lane_id, epoch, sequence, owner };
  world.emit({ kind: 'Da', value: { kind, value } });
}
