import type { PublicKey } from '@iroha-ts/crypto';
import { placeShards, type PreparedBlob } from '@iroha-ts/da';
import type { DaBlob } from '@iroha-ts/model';
import type { KeyLocks } from '@iroha-ts/planes';
import type { BlobReader, OpenBlob } from './blob-reader.js';
import type { HeavyWork } from './heavy-work.js';
import type { DaMetrics } from './metrics.js';
import type { Records } from './records.js';
import { PEER_CALL, type Ring } from './ring.js';
import type { ShardStore } from './shard-store.js';

/** Long enough for a peer to fetch its share of the largest blob. */
const TEND_CALL = { timeoutMs: 30_000 };

export interface KeeperModules {
  readonly store: ShardStore;
  readonly records: Records;
  readonly ring: Ring;
  readonly reader: BlobReader;
  readonly heavy: HeavyWork;
  /** By ticket. Whatever changes a blob's files takes a turn. */
  readonly locks: KeyLocks;
  readonly metrics: DaMetrics;
}

export interface Spread {
  readonly peers_assigned: number;
  readonly peers_holding: number;
}

/** Brings this peer's files of a blob to what the placement asks for. */
export class Keeper {
  constructor(private readonly modules: KeeperModules) {}

  /**
   * Fetches or rebuilds the shards of this peer's share that it lacks, and drops the others once
   * their own peers have them. True if nothing is left to do. A scrub reads every held shard too.
   */
  tend(record: DaBlob, isScrub = false): Promise<boolean> {
    const { store, ring, reader, locks } = this.modules;
    const hash = record.manifest_hash;
    return locks.with([record.storage_ticket], async () => {
      const blob = await this.adopt(record);
      const held = await store.indices(hash);
      for (const index of isScrub ? [...held] : []) {
        if (await reader.localShard(blob, index)) continue;
        await store.dropShards(hash, [index]);
        held.delete(index);
      }
      if (isScrub) reader.suspects.delete(hash);
      const { self, members } = await ring.view();
      const shares = placeShards(blob.manifest, members);
      const share = shares.get(self) ?? [];
      const lacking = share.filter((index) => !held.has(index));
      if (lacking.length > 0) await this.restore(blob, lacking);
      for (const index of share) held.delete(index);
      return this.shed(record, held, shares);
    });
  }

  /** The shards that this peer holds and will not drop. */
  async kept(record: DaBlob): Promise<number[]> {
    const { store, ring, reader } = this.modules;
    const blob = await reader.openLocal(record);
    if (!blob) return [];
    const { self, members } = await ring.view();
    const held = await store.indices(record.manifest_hash);
    return (placeShards(blob.manifest, members).get(self) ?? []).filter((at) => held.has(at));
  }

  /** Has every peer take its share now. This peer goes on holding the share of any that fails. */
  async spread(record: DaBlob): Promise<Spread> {
    const { ring, reader } = this.modules;
    const { self, members } = await ring.view();
    const shares = placeShards((await reader.open(record)).manifest, members);
    const name = { ticket: record.storage_ticket };
    const assigned = [...shares].filter(([, share]) => share.length > 0);
    const holding = await Promise.all(
      assigned.map(async ([peer, share]) => {
        if (peer === self) return true;
        const kept = new Set((await ring.ask(peer, (rpc) => rpc.tend(name, TEND_CALL)))?.indices);
        return share.every((index) => kept.has(index));
      }),
    );
    await this.tend(record);
    return { peers_assigned: assigned.length, peers_holding: holding.filter(Boolean).length };
  }

  /** Stores all of a recorded blob again, for the other peers to take their shares from. */
  refill(record: DaBlob, { descriptor, shards }: PreparedBlob): Promise<void> {
    const { store, locks } = this.modules;
    return locks.with([record.storage_ticket], async () => {
      await this.mark(record);
      await store.putDescriptor(record.manifest_hash, descriptor);
      await store.putShards(record.manifest_hash, [...shards.entries()]);
    });
  }

  private async mark({ manifest_hash: hash, storage_ticket: ticket }: DaBlob): Promise<void> {
    const { store, records } = this.modules;
    const [mark, timeMs] = await Promise.all([store.markOf(hash), records.blockTimeMs()]);
    if (!mark || mark.judged_from_ms > timeMs) {
      await store.mark(hash, { ticket, judged_from_ms: timeMs });
    }
  }

  /** Every peer keeps the manifest, which is small beside the shards. */
  private async adopt(record: DaBlob): Promise<OpenBlob> {
    const { store, reader } = this.modules;
    await this.mark(record);
    const local = await reader.openLocal(record);
    if (local) return local;
    const blob = await reader.open(record);
    await store.putDescriptor(record.manifest_hash, blob.descriptor);
    return blob;
  }

  private async restore(blob: OpenBlob, wanted: readonly number[]): Promise<void> {
    const { store, reader, heavy, metrics } = this.modules;
    const keep = async (source: string, indices: number[], shards: Uint8Array[]): Promise<void> => {
      const pairs = indices.map((index, at) => [index, shards[at] as Uint8Array] as const);
      await store.putShards(blob.record.manifest_hash, pairs);
      metrics.storedShards.inc({ source }, pairs.length);
    };
    const { shards } = await reader.gather(blob, wanted);
    const found = wanted.filter((index) => shards[index]);
    const lost = wanted.filter((index) => !shards[index]);
    await keep(
      'copied',
      found,
      found.map((index) => shards[index] as Uint8Array),
    );
    if (lost.length === 0) return;
    await keep('rebuilt', lost, await heavy.run('rebuildShards', blob.manifest, shards, lost));
  }

  /** A peer vouches only for its own share, so two that disagree never both drop a shard. */
  private async shed(
    record: DaBlob,
    surplus: ReadonlySet<number>,
    shares: ReadonlyMap<PublicKey, readonly number[]>,
  ): Promise<boolean> {
    const { store, ring } = this.modules;
    if (shares.size === 0) return surplus.size === 0;
    const name = { ticket: record.storage_ticket };
    const spare = new Set(surplus);
    await Promise.all(
      [...shares].map(async ([peer, share]) => {
        const theirs = share.filter((index) => surplus.has(index));
        if (theirs.length === 0) return;
        const kept = new Set(
          (await ring.ask(peer, (rpc) => rpc.getKept(name, PEER_CALL)))?.indices,
        );
        for (const index of theirs) if (!kept.has(index)) spare.delete(index);
      }),
    );
    await store.dropShards(record.manifest_hash, spare);
    return spare.size === surplus.size;
  }
}
