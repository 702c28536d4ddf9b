// From a payload to its shards and manifest, and back.
import { concatBytes } from '@iroha-ts/codec';
import { blake3Hex } from '@iroha-ts/crypto';
import { DA_ZERO_DIGEST, type DaChunk, type DaManifest, daTicketOf } from '@iroha-ts/model';
import { PorBuilder, type PorTree } from '@iroha-ts/sorafs';
import { DaError } from './errors.js';
import { cellsOf, fillGrid, type Shards, stripeCount } from './grid.js';
import { ipaCommitment } from './ipa.js';

const MANIFEST_VERSION = 1;

/** The fields of a manifest that do not follow from the payload. */
export type BlobTerms = Pick<
  DaManifest,
  | 'client_blob_id'
  | 'lane_id'
  | 'epoch'
  | 'blob_class'
  | 'codec'
  | 'chunk_size'
  | 'erasure_profile'
  | 'retention_policy'
  | 'rent_quote'
  | 'metadata'
  | 'issued_at_unix'
>;

export interface EncodedBlob {
  readonly manifest: DaManifest;
  readonly shards: readonly Uint8Array[];
  readonly tree: PorTree;
}

export function retrievabilityTree(payload: Uint8Array, chunkSize: number): PorTree {
  const builder = new PorBuilder();
  for (let at = 0; at < payload.length; at += chunkSize) {
    builder.add(payload.subarray(at, at + chunkSize));
  }
  return builder.finish();
}

/** The data shards are views of the payload. */
export function encodeBlob(payload: Uint8Array, terms: BlobTerms): EncodedBlob {
  const geometry = { ...terms, total_size: payload.length };
  const { data_shards, parity_shards, row_parity_stripes } = terms.erasure_profile;
  const cells = cellsOf(geometry);
  const data = cells.map(({ parity, offset, length }) =>
    parity ? undefined : payload.subarray(offset, offset + length),
  );
  const shards = fillGrid(geometry, data) as Uint8Array[];
  const chunks = cells.map(({ index, offset, length, parity, role, group_id }) => {
    const commitment = blake3Hex(shards[index] as Uint8Array);
    return { index, offset, length, commitment, parity, role, group_id };
  });
  const tree = retrievabilityTree(payload, terms.chunk_size);
  const template: DaManifest = {
    ...geometry,
    version: MANIFEST_VERSION,
    blob_hash: blake3Hex(payload),
    chunk_root: tree.root,
    storage_ticket: DA_ZERO_DIGEST,
    total_stripes: stripeCount(geometry) + row_parity_stripes,
    shards_per_stripe: data_shards + parity_shards,
    chunks,
    ipa_commitment: ipaCommitment(chunks),
  };
  return { manifest: { ...template, storage_ticket: daTicketOf(template) }, shards, tree };
}

export function isShardOf(chunk: DaChunk | undefined, bytes: Uint8Array): boolean {
  return bytes.length === chunk?.length && blake3Hex(bytes) === chunk.commitment;
}

/** The wanted shards. The caller has checked those that it gives, and this checks the others. */
export function rebuildShards(
  manifest: DaManifest,
  given: Shards,
  wanted: readonly number[],
): Uint8Array[] {
  const shards = wanted.every((index) => given[index]) ? given : fillGrid(manifest, given);
  return wanted.map((index) => {
    const shard = shards[index];
    if (!shard) {
      const left = `${given.filter(Boolean).length} of ${manifest.chunks.length} shards are left`;
      throw new DaError('too_few_shards', `${left}, and those do not give shard ${index}`);
    }
    if (given[index] || isShardOf(manifest.chunks[index], shard)) return shard;
    throw new DaError('inconsistent_blob', `the parity does not give the listed shard ${index}`);
  });
}

export function dataIndices({ chunks }: DaManifest): number[] {
  return chunks.flatMap(({ parity }, index) => (parity ? [] : index));
}

export function rebuildPayload(manifest: DaManifest, given: Shards): Uint8Array {
  const payload = concatBytes(...rebuildShards(manifest, given, dataIndices(manifest)));
  if (blake3Hex(payload) === manifest.blob_hash) return payload;
  throw new DaError('inconsistent_blob', "the shards do not give the manifest's blob_hash");
}
