// Finds a blob's parts on this peer and others. Nothing is used before it matches the ledger's record.
import { CodedError } from '@iroha-ts/codec';
import { blake3Hex, type PublicKey } from '@iroha-ts/crypto';
import {
  type BlobDescriptor,
  dataIndices,
  isShardOf,
  manifestOf,
  pdpOf,
  placeShards,
  type Shards,
} from '@iroha-ts/da';
import { type DaBlob, type DaManifest } from '@iroha-ts/model';
import type { HeavyWork } from './heavy-work.js';
import type { DaMetrics } from './metrics.js';
import { refusal } from './refusals.js';
import { PEER_CALL, type Ring } from './ring.js';
import type { ShardStore } from './shard-store.js';

/** For all that one peer sends, so that it cannot hold a read by sending slowly. */
const MAX_TRANSFER_MS = 60_000;

export interface OpenBlob {
  readonly record: DaBlob;
  readonly descriptor: BlobDescriptor;
  readonly manifest: DaManifest;
}

export class BlobReader {
  /** The hashes of blobs in which a read has missed a shard, for the keeper to look at. */
  readonly suspects = new Set<string>();

  constructor(
    private readonly store: ShardStore,
    private readonly ring: Ring,
    private readonly heavy: HeavyWork,
    private readonly metrics: DaMetrics,
  ) {}

  async openLocal(record: DaBlob): Promise<OpenBlob | undefined> {
    return opened(record, await this.store.descriptor(record.manifest_hash));
  }

  async open(record: DaBlob): Promise<OpenBlob> {
    const local = await this.openLocal(record);
    if (local) return local;
    const { others } = await this.ring.view();
    const name = { ticket: record.storage_ticket };
    // The peer that took it in is the only one that has a new blob.
    const order = new Set([...others.filter((peer) => peer === record.operator), ...others]);
    for (const peer of order) {
      const sent = await this.ring.ask(peer, (rpc) => rpc.getDescriptor(name, PEER_CALL));
      const blob = opened(record, sent);
      if (blob) return blob;
    }
    throw refusal('blob_unavailable', 'no peer that answers has the manifest of this blob');
  }

  /** Undefined if it is missing or damaged. */
  async localShard({ record, manifest }: OpenBlob, index: number): Promise<Uint8Array | undefined> {
    const shard = await this.store.shard(record.manifest_hash, index);
    if (!shard || isShardOf(manifest.chunks[index], shard)) return shard;
    this.metrics.corruptShards.inc({ source: 'local' });
    this.suspects.add(record.manifest_hash);
    return undefined;
  }

  async payload(blob: OpenBlob): Promise<Uint8Array> {
    const { shards, isDirect } = await this.gather(blob, dataIndices(blob.manifest));
    const payload = await this.heavy.run('rebuildPayload', blob.manifest, shards);
    this.metrics.reads.inc({ source: isDirect ? 'data' : 'parity' });
    return payload;
  }

  /** The wanted shards if they can all be found, and otherwise every shard that can. */
  async gather(
    blob: OpenBlob,
    wanted: readonly number[],
  ): Promise<{ shards: Shards; isDirect: boolean }> {
    const shards = new Array<Uint8Array | undefined>(blob.manifest.chunks.length).fill(undefined);
    const { members, others } = await this.ring.view();
    const shares = placeShards(blob.manifest, members);
    const answering = new Set(others);
    const lacking = (indices: readonly number[]): number[] => indices.filter((at) => !shards[at]);
    const fetchFromEach = (listFor: (peer: PublicKey) => number[]): Promise<unknown> =>
      Promise.all(
        [...answering].map(async (peer) => {
          if (!(await this.fetch(peer, blob, listFor(peer), shards))) answering.delete(peer);
        }),
      );
    const find = async (indices: readonly number[]): Promise<void> => {
      for (const index of indices) shards[index] = await this.localShard(blob, index);
      const needed = new Set(lacking(indices));
      await fetchFromEach((peer) => shares.get(peer)?.filter((at) => needed.has(at)) ?? []);
      await fetchFromEach(() => lacking(indices));
    };
    await find(wanted);
    const isDirect = lacking(wanted).length === 0;
    if (!isDirect) this.suspects.add(blob.record.manifest_hash);
    const tried = new Set(wanted);
    if (!isDirect) await find([...shards.keys()].filter((index) => !tried.has(index)));
    return { shards, isDirect };
  }

  /** False if the peer failed, or sent what it should not have. */
  private async fetch(
    peer: PublicKey,
    { record, manifest }: OpenBlob,
    indices: number[],
    into: (Uint8Array | undefined)[],
  ): Promise<boolean> {
    if (indices.length === 0) return true;
    const awaited = new Set(indices);
    const options = { ...PEER_CALL, signal: AbortSignal.timeout(MAX_TRANSFER_MS) };
    const request = { ticket: record.storage_ticket, indices };
    const isSound = await this.ring.ask(peer, async (rpc) => {
      for await (const { index, content } of rpc.getShards(request, options)) {
        if (!awaited.delete(index) || !isShardOf(manifest.chunks[index], content)) {
          this.metrics.corruptShards.inc({ source: 'peer' });
          return false;
        }
        into[index] ??= content;
      }
      return true;
    });
    return isSound ?? false;
  }
}

function opened(record: DaBlob, descriptor: BlobDescriptor | undefined): OpenBlob | undefined {
  if (!descriptor || blake3Hex(descriptor.manifest) !== record.manifest_hash) return undefined;
  if (blake3Hex(descriptor.kzgSegments) !== pdpOf(record).kzg_segments_hash) return undefined;
  return { record, descriptor, manifest: checked(record, descriptor.manifest) };
}

/** The ledger never saw the manifest, so the peer that recorded its hash could have made it up. */
function checked(record: DaBlob, frame: Uint8Array): DaManifest {
  try {
    return manifestOf(record, frame);
  } catch (error) {
    if (!(error instanceof CodedError)) throw error;
    throw refusal('inconsistent_blob', error.message);
  }
}
